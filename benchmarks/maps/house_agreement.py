#!/usr/bin/env python3
"""Say how many of a house's labels another labelling gives the same type, and the same side of their point.

usage: house_agreement.py HOUSE/labels.geojson OURS/labels.geojson
       house_agreement.py extracted.geojson OURS/labels.geojson city.gpkg      for labels that QGIS extracted

Type is size, weight, slant, colour and capitals. A side is one of the eight positions.
"""
import json
import sqlite3
import struct
import sys
from typing import Any, NamedTuple

Json = dict[str, Any]
SIDES = {(1, 1): "TR", (-1, 1): "TL", (1, -1): "BR", (-1, -1): "BL", (1, 0): "R", (-1, 0): "L", (0, 1): "T",
         (0, -1): "B", (0, 0): "C"}
COMPASS = ["R", "TR", "T", "TL", "L", "BL", "B", "BR"]


class Label(NamedTuple):
    size: float | None  # unknown if it was shrunk
    look: tuple[bool, bool, str, bool]
    side: str | None


def features_of(path: str) -> list[Json]:
    with open(path, encoding="utf-8") as file:
        return list(json.load(file)["features"])


def key_of(layer: str, feature_id: Any, text: str, is_line: bool) -> tuple[str, str]:
    """A street's name may stand on any of its pieces."""
    return layer, text.upper() if is_line else str(feature_id)


def ours(path: str) -> dict[tuple[str, str], Label]:
    labels = {}
    for p in (feature["properties"] for feature in features_of(path)):
        if "role" not in p:
            text = "".join(p.get("lines", p["text"]))
            size = None if "shrink" in p.get("fitting", []) else p["font_size"]
            look = (p.get("bold", False), p.get("italic", False), p["color"], text.isupper())
            side = p.get("position") if p["kind"] == "point" else None
            labels[key_of(p["layer"], p["feature_id"], p["text"], p["kind"] == "line")] = Label(size, look, side)
    return labels


def extracted(path: str, data: str) -> dict[tuple[str, str], Label]:
    rows = sqlite3.connect(data).execute("SELECT fid, geom FROM pois")
    points = {fid: struct.unpack("<dd", blob[-16:]) for fid, blob in rows}
    labels = {}
    for feature in features_of(path):
        p, (left, bottom) = feature["properties"], feature["geometry"]["coordinates"]
        if p["LabelUnplaced"]:
            continue
        side = None
        if p["Layer"] == "pois":
            x, y = points[p["FeatureID"]]
            across, up = (left - x) / p["LabelWidth"] + 0.5, (bottom - y) / p["LabelHeight"] + 0.5
            side = SIDES[(across > 0.25) - (across < -0.25), (up > 0.25) - (up < -0.25)]
        look = (p["Bold"], p["Italic"], p["Color"], p["LabelText"].isupper())
        key = key_of(p["Layer"], p["FeatureID"], p["LabelText"], p["Layer"] == "roads")
        labels[key] = Label(p["Size"] * 96 / 72, look, side)
    return labels


def has_type(house: Label, label: Label) -> bool:
    return house.look == label.look and (house.size is None or label.size is None or abs(house.size - label.size) < 0.1)


def is_near(side: str | None, other: str | None) -> bool:
    """The same position, or the next one round the point."""
    if side not in COMPASS or other not in COMPASS:
        return side == other
    return (COMPASS.index(side) - COMPASS.index(other)) % 8 in (0, 1, 7)


def main(house_path: str, our_path: str, data: str | None = None) -> None:
    house = extracted(house_path, data) if data else ours(house_path)
    labels = ours(our_path)
    both = [(house[key], labels[key]) for key in house if key in labels]
    points = [(first, second) for first, second in both if first.side]
    print(f"house {len(house)}, named {len(both) / len(house):.1%}, extra {len(labels.keys() - house.keys())}, "
          f"type {sum(has_type(*pair) for pair in both) / len(both):.1%}, "
          f"side {sum(first.side == second.side for first, second in points) / len(points):.1%} of {len(points)}, "
          f"or the next {sum(is_near(first.side, second.side) for first, second in points) / len(points):.1%}")


if __name__ == "__main__":
    main(*sys.argv[1:])
