#!/usr/bin/python3
"""Draw the sample map, its web map, and each option of docs/fitting.md and docs/lettering.md without and with its style keys.

usage: make_pictures.py MAPLABEL
The web map needs chromium, and NODE_PATH with puppeteer-core.
"""
import json
import math
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

Json = dict[str, Any]
Spot = tuple[float, float]

HERE = Path(__file__).resolve().parent
SAMPLES = sorted((HERE.parent.parent / "samples").glob("*.geojson"))
WEB_VIEWS = {"web-map": ("760,640", "5.6/45.9/11.4"), "web-far": ("500,520", "5/46/11"), "web-near": ("500,520", "6/46/11")}
FRAME = [0, 0, 280, 140]
PLAIN = {"fitting": [], "fontSize": 13, "symbolRadius": 2.5, "distance": 5}


class Option(NamedTuple):
    features: list[Json]
    on: Json
    off: Json = {}


def feature(kind: str, coordinates: Any, name: str | None, **fields: Any) -> Json:
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": {"name": name, **fields}}


def town(name: str | None, x: float, y: float, **fields: Any) -> Json:
    return feature("Point", (x, y), name, **fields)


def road(name: str | None, *spots: Spot) -> Json:
    return feature("LineString", spots, name, **{"class": "highway", "type": "secondary"})


def river(name: str, *spots: Spot) -> Json:
    return feature("LineString", spots, name, **{"class": "waterway", "type": "river"})


def lake(name: str | None, *ring: Spot) -> Json:
    return feature("Polygon", [[*ring, ring[0]]], name, **{"class": "natural", "type": "water"})


def pond(name: str, width: float, height: float) -> Json:
    return lake(name, *[(140 + dx * width / 2, 70 + dy * height / 2) for dx, dy in ((-1, -1), (1, -1), (1, 1), (-1, 1))])


def wave(y: float, height: float) -> list[Spot]:
    return [(x, y + height * math.sin(x / 45)) for x in range(0, 281, 4)]


def arc(radius: float, first: int, last: int, step: int) -> list[Spot]:
    return [(140 + radius * math.cos(math.radians(a)), radius * math.sin(math.radians(a)) - 110) for a in range(first, last, step)]


def box(x: float, y: float, width: float, height: float) -> list[Spot]:
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]


def contour(step: int) -> Json:
    ring = [(140 + 22 * step * math.cos(i * math.tau / 72), 70 + 11 * step * math.sin(i * math.tau / 72)) for i in range(73)]
    return feature("LineString", ring[::1 if step % 2 else -1], str(1000 - 100 * step))


BESIDE = {"positions": ["R"], "fitting": ["shrink"], "minFontSize": 8}
UNWEIGHED = {"obstacleWeight": 0}
CAPITALS = {"uppercase": True, "fontSize": 22}
CONSTANCE = {"name": "Lake Constance", "short": "Const.", "class": "natural", "type": "water"}
CONTOURS = {"fontSize": 9, "repeat": 280, "padding": 0, "lineHeight": 10, "haloWidth": 0, "stroke": "#c9a882", "strokeWidth": 0.7}
FLAG = '<svg><path d="M0 0h1v12H0z"/><path d="M1 0l9 3-9 3z" fill="#c33"/></svg>'
HILL = [contour(step) for step in range(2, 7)]
ROUTE = feature("LineString", [(0, 30), (280, 110)], "Coast Road", ref="A 7", **{"class": "highway", "type": "primary"})
RING = [town(None, 140 + 13 * math.cos(i * math.tau / 6 + 0.5), 60 + 13 * math.sin(i * math.tau / 6 + 0.5)) for i in range(6)]
OPTIONS = {
    "wrap": Option([pond("Upper Thornbury Reservoir", 130, 60)], {"fitting": ["wrap"]}),
    "abbreviate": Option([road("Saint Andrew Boulevard", (85, 55), (195, 85))], {"fitting": ["abbreviate"]}, {"overrun": 0}),
    "shrink": Option([pond("Heron Mere", 64, 40)], {"fitting": ["shrink"]}),
    "rotate": Option([lake("Long Water", (85, 30), (100, 12), (200, 108), (185, 126))], {"fitting": ["rotate"]}),
    "outside": Option([pond("Duck Pond", 26, 14)], {"fitting": ["outside"]}),
    "callout": Option([town("Aston", 140, 60), *RING], {"fitting": ["callout"]}),
    "spread": Option([lake("CRESCENT", *arc(230, 55, 126, 5), *arc(180, 125, 54, -5))], {"spread": True}),
    "line-sides": Option([river("River Wye", *wave(65, 14))], {"lineSides": ["above"]}),
    "max-turn": Option([river("Winding Brook", *[(x, 100 - (x - 140) ** 2 / 70) for x in range(80, 201, 4)])], {}, {"maxTurn": 0}),
    "overrun": Option([road("Pepper Alley", (115, 62), (165, 78))], {"overrun": 0.5}),
    "merge-lines": Option([road("High Street", (x, y), (x + 35, y)) for x in range(0, 280, 35) for y in (67, 73)], {}, {"mergeLines": False}),
    "obstacle-weight": Option([town("Aston", 130, 60), road(None, (0, 66), (280, 78))], {}, {"obstacleWeight": 0}),
    "divides": Option([town("Aston", 136, 65), lake(None, (141, 0), (280, 0), (280, 140), (139, 140))], {"divides": True}),
    "duplicate-distance": Option([town("Newton", 90, 50), town("Newton", 150, 80)], {}, {"duplicateDistance": 0}),
    "text": Option([town("Wien", 120, 60, **{"name:en": "Vienna"})], {"text": "{name:en|name}"}),
    "short-text": Option([lake("Lake Constance", (115, 55), (165, 55), (165, 85), (115, 85)) | {"properties": CONSTANCE}],
                         {"fitting": ["abbreviate"], "shortText": "short"}),
    "key": Option([lake(name, *box(80 + 42 * i, 55, 34, 26)) for i, name in enumerate(["Upper Pond", "Mill Pond", "Duck Pond"])],
                  {"fitting": ["key"], "keyDigits": 1}),
    "symbol-yields": Option([town("Vaduz", 120, 70, priority=8), town("Museum", 152, 70)], {"symbolYields": True, **BESIDE}, BESIDE),
    "symbol-coverable": Option([town("Aston", 140, 60, priority=8), *RING], {"symbolCoverable": True}),
    "overhang": Option(
        [pond("Heron Mere", 50, 90)], {"fitting": ["outside"], "overhang": 0.4}, {"fitting": ["outside"]}),
    "off-streets": Option([town("Bakery", 20, 62), road("High Street", (0, 70), (280, 70))], {"offStreets": True, **UNWEIGHED}, UNWEIGHED),
    "max-font-size": Option([lake("Great", *box(10, 5, 200, 130)), lake("Less", *box(220, 50, 50, 40))],
                            {"fontSize": 9, "maxFontSize": 20}, {"fontSize": 9}),
    "max-labels": Option([town(name, 30 + 80 * i, 60, priority=i) for i, name in enumerate(["Aston", "Brill", "Corby"])], {"maxLabels": 2}),
    "icon": Option([town("Museum", 110, 70)], {"icon": "museum", "fill": "#9a6a3e"}),
    "icon-size": Option([town("Lodge", 110, 70)], {"icon": FLAG, "iconSize": 36}, {"icon": FLAG}),
    "shield": Option([ROUTE], {"shield": "ref"}),
    "shield-color": Option([ROUTE], {"shield": "ref", "shieldColor": "#2e7d4f"}, {"shield": "ref"}),
    "contour": Option(HILL, {"contour": "name", **CONTOURS}, CONTOURS),
    "orientation": Option([river("12 m³/s", *wave(65, 14))], {"orientation": "level"}),
    "side-texts": Option([feature("LineString", wave(65, 10), None, north="AUSTRIA", south="ITALY", **{"class": "boundary", "type": "country"})],
                         {"leftText": "north", "rightText": "south"}, {"text": "{north} – {south}", "lineSides": ["above"]}),
    "left-side": Option([road("East 20", (20, 70), (260, 70)), road("West 21", (260, 70), (20, 70))],
                        {"lineSides": ["left"], "lineOffset": 7}, {"lineSides": ["above"], "lineOffset": 7}),
    "angle": Option([town("Dip 35", 120, 50)], {"angle": 30}),
    "merge-areas": Option([lake("Mere", *box(x, 40, 110, 60)) for x in (30, 140)],
                          {"mergeAreas": True, "duplicateDistance": 0}, {"duplicateDistance": 0}),
    "keep-out": Option([town("Aston", 130, 60), feature("Polygon", [box(136, 20, 120, 100)], None)], {"keepOut": True}),
    "language": Option([town("Fatih", 50, 60), town("骨 直 海", 150, 60, han=1)],
                       {**CAPITALS, "language": "tr", "rules": [{"where": {"han": 1}, "language": "ja"}]}, CAPITALS),
    "missing-glyphs": Option([town("Llama Farm 🦙", 100, 60)], {"missingGlyphs": "drop-characters"}),
}


def draw(maplabel: str, picture: str, *arguments: str | Path) -> None:
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([maplabel, "label", *arguments, "--formats", "png", "--out", out], check=True)
        shutil.copyfile(Path(out, "map.png"), HERE / f"{picture}.png")


def draw_scene(maplabel: str, picture: str, features: list[Json], style: Json) -> None:
    with tempfile.TemporaryDirectory() as folder:
        scene, style_file = Path(folder, "scene.geojson"), Path(folder, "style.json")
        scene.write_text(json.dumps({"type": "FeatureCollection", "bbox": FRAME, "features": features}))
        style_file.write_text(json.dumps(PLAIN | style))
        draw(maplabel, picture, scene, "--crs", "pixels", "--guidelines", "none", "--style", style_file)


def draw_web_map(maplabel: str) -> None:
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([maplabel, "label", *SAMPLES, "--zoom", "4-9", "--out", out], check=True)
        with subprocess.Popen([maplabel, "view", out], stdout=subprocess.PIPE, text=True) as view:
            assert view.stdout
            address = view.stdout.readline().strip()
            try:
                for picture, (size, place) in WEB_VIEWS.items():
                    subprocess.run(["node", HERE / "screenshot.cjs", f"{address}#{place}", size, HERE / f"{picture}.png"], check=True)
            finally:
                view.terminate()


def main(maplabel: str) -> None:
    draw(maplabel, "sample", *SAMPLES)
    draw(maplabel, "paper", *SAMPLES, "--projection", "EPSG:3035", "--paper", "A4", "--title", "The Alps", "--scale-bar")
    draw_web_map(maplabel)
    for name, option in OPTIONS.items():
        draw_scene(maplabel, f"{name}-off", option.features, option.off)
        draw_scene(maplabel, f"{name}-on", option.features, option.on)
    draw_scene(maplabel, "pin-off", [town("Aston", 120, 60)], {})
    draw_scene(maplabel, "pin-on", [town("Aston", 120, 60, pin_x=190, pin_y=100, pin_angle=15)], {})


if __name__ == "__main__":
    main(sys.argv[1])
