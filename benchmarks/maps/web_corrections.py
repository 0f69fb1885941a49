"""Corrects 1% of a web map's labels at random, and counts what stays with --previous and without it.

Usage: web_corrections.py MAPLABEL SEED LABEL_ARGUMENTS...
Needs npm, which installs the tests' reader of tiles.
"""
import json
import math
import random
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from running import load, run, save
from shapely.affinity import rotate, translate
from shapely.geometry import Polygon, box

Json = dict[str, Any]
READER = Path(__file__).resolve().parents[2] / "tests" / "Browser.Tests" / "WebMaps" / "Reader"
KINDS = ["move", "turn", "hide", "restyle", "reword"]
SAME_PLACE = 0.5  # px
SAME_ANGLE = 1  # degrees
NEAR = 8  # px: a corrected label touches those that come so near
LINE_HEIGHT = 1.25  # em
GLYPH_EM = 24  # px


class Label(NamedTuple):
    """At the last zoom, in px with y down. The angle is in radians clockwise."""
    properties: Json
    anchor: complex
    angle: float
    width: float

    @property
    def centre(self) -> complex:
        offset = complex(self.properties["dx"], self.properties["dy"]) * float(self.properties["font_size"])
        return self.anchor + offset * complex(math.cos(self.angle), math.sin(self.angle))

    def shapes(self, scale: float) -> list[Polygon]:
        """Its text as if it were straight, and its anchor, on a map that is smaller by some scale."""
        height = LINE_HEIGHT * self.properties["font_size"] * len(self.properties["lines"].split("\n"))
        text = rotate(box(-self.width / 2, -height / 2, self.width / 2, height / 2), self.angle, use_radians=True)
        anchor = scale * self.anchor
        centre = anchor + self.centre - self.anchor
        return [translate(text, centre.real, centre.imag), translate(box(-1, -1, 1, 1), anchor.real, anchor.imag)]


def width_of(properties: Json, advances: Json) -> float:
    font = advances[properties["font"]]
    spacing = properties.get("letter_spacing", 0)
    lines = properties.get("shaped", properties["lines"]).split("\n")
    widest = max(sum(font.get(str(ord(letter)), 0) / GLYPH_EM + spacing for letter in line) for line in lines)
    return float(widest * properties["font_size"])


def label_of(feature: Json, side: float, advances: Json) -> Label:
    properties = feature["properties"]
    width = width_of(properties, advances)
    path = [complex(x, y) * side for x, y in feature["path"]]
    segments = list(zip(path, path[1:]))
    left = sum(abs(end - start) for start, end in segments) / 2
    for start, end in segments:
        way = end - start
        if left <= abs(way):
            return Label(properties, start + way * left / abs(way), math.atan2(way.imag, way.real), width)
        left -= abs(way)
    return Label(properties, path[0], 0, width)


def degrees_of(spot: complex, side: float) -> Json:
    latitude = math.atan(math.sinh(math.pi * (1 - 2 * spot.imag / side)))
    return {"x": 360 * spot.real / side - 180, "y": math.degrees(latitude)}


def correction(label: Label, kind: str, side: float, chance: random.Random) -> tuple[Json, complex]:
    """The entry, and where it puts the label's centre."""
    entry = {name: label.properties.get(name) for name in ("layer", "feature_id", "text", "role")}
    entry["was"] = degrees_of(label.centre, side)
    right, down = (chance.choice([-1, 1]) * chance.randint(3, 25) for _ in range(2))
    moved = label.centre + complex(right, down)
    changes: dict[str, Json] = {
        "move": degrees_of(moved, side),
        "turn": {"angle": chance.randint(-60, 60)},
        "hide": {"hidden": True},
        "restyle": {"style": {"fontSize": 15, "color": "#aa0000"}},
        "reword": {"reword": "New name"},
    }
    return entry | changes[kind], moved if kind == "move" else label.centre


def is_as_given(entry: Json, centre: complex, was: Label, now: Label | None, labels: list[Label]) -> bool:
    if "hidden" in entry:
        return count_kept([was], labels) == 0
    if now is None:
        return False
    if "style" in entry:
        return (now.properties["font_size"], now.properties["color"]) == (15, "#aa0000")
    if "reword" in entry:
        return bool(now.properties["lines"].lower().split() == ["new", "name"])
    angle = entry.get("angle", -math.degrees(was.angle))
    return abs(now.centre - centre) <= SAME_PLACE and abs(math.degrees(now.angle) + angle) <= SAME_ANGLE


def count_kept(before: list[Label], after: list[Label]) -> int:
    """Those that have their anchor, their offset and their first zoom."""
    alike = defaultdict(list)
    for label in after:
        alike[label.properties["text"], label.properties["first_zoom"]].append(label)

    def is_kept(label: Label) -> bool:
        others = alike[label.properties["text"], label.properties["first_zoom"]]
        return any(max(abs(other.anchor - label.anchor), abs(other.centre - label.centre)) <= SAME_PLACE
                   for other in others)

    return sum(map(is_kept, before))


def touches(one: Label, other: Label, last: int) -> bool:
    """At any eighth of a zoom at which both are shown."""
    first = max(one.properties["first_zoom"], other.properties["first_zoom"])
    for eighth in range(round(8 * first), 8 * last + 1):
        scale = 2 ** (eighth / 8 - last)
        if scale * abs(one.anchor - other.anchor) > one.width + other.width + 100:
            return False
        if any(here.distance(there) <= NEAR for here in one.shapes(scale) for there in other.shapes(scale)):
            return True
    return False


def main(tool: str, seed: int, arguments: list[str], folder: Path) -> None:
    shutil.copytree(READER, folder / "reader")
    run("npm", "install", "--prefix", folder / "reader", "--ignore-scripts", "--no-audit", "--no-fund")

    def label(name: str, *more: str | Path) -> tuple[list[Label], int]:
        run(tool, "label", *arguments, "--labels-only", "--out", folder / name, *more)
        zoom = load(folder / name / "report.json")["zooms"][-1]["zoom"]
        archive = json.loads(subprocess.check_output(["node", folder / "reader" / "read.js", folder / name]))
        features = [each for each in archive["labels"] if each["tileZoom"] == zoom - 1]
        return [label_of(each, 256 * 2 ** zoom, archive["advances"]) for each in features], zoom

    before, last = label("first")
    side = 256 * 2 ** last
    same, _ = label("same", "--previous", folder / "first")
    print(f"Unchanged: {count_kept(before, same)} of {len(before)} stayed")

    chance = random.Random(seed)
    chosen = chance.sample(before, math.ceil(len(before) / 100))
    given = [correction(each, KINDS[number % len(KINDS)], side, chance) for number, each in enumerate(chosen)]
    pins = save(folder / "pins.json", {"formatVersion": 2, "corrections": [entry for entry, _ in given]})
    others = [each for each in before if each not in chosen]
    runs: dict[str, list[str]] = {"With --previous": ["--previous", str(folder / "first")], "Without": []}
    for name, more in runs.items():
        after, _ = label("corrected", "--pins", pins, *more)
        corrected = {each.properties["correction"]: each for each in after if "correction" in each.properties}
        untouched = [each for each in others if not any(touches(each, other, last) for other in corrected.values())]
        right = sum(is_as_given(entry, centre, chosen[number], corrected.get(number), after)
                    for number, (entry, centre) in enumerate(given))
        print(f"{name}: {right} of {len(given)} as given. {count_kept(others, after)} of {len(others)} others stayed, "
              f"and {count_kept(untouched, after)} of {len(untouched)} untouched ones.")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        raise SystemExit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], int(sys.argv[2]), sys.argv[3:], Path(scratch))
