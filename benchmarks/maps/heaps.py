#!/usr/bin/python3
"""Label features that lie on each other, as a sheet and as a web map, and print time and peak memory.

usage: heaps.py MAPLABEL
"""
import random
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable

from running import run, save
from scale import SYLLABLES

CORNERS = [[9.997, 47.998], [10.003, 47.998], [10.003, 48.002], [9.997, 48.002]]
HEAPS: dict[str, tuple[int, str, Callable[[random.Random], Any]]] = {
    "50,000 points on one spot": (50_000, "Point", lambda _: [10, 48]),
    "50,000 points in a crowd where two tiles meet": (
        50_000, "Point", lambda dice: [dice.gauss(10, 0.0003), dice.gauss(48.0194, 0.0015)]),
    "50,000 points in a crowd that fills four tiles": (
        50_000, "Point", lambda dice: [dice.gauss(10, 0.015), dice.gauss(48, 0.01)]),
    "10,000 lines on one course": (10_000, "LineString", lambda _: [[9.995, 48], [10.005, 48.001]]),
    "10,000 lines on a course of 6,000 px": (10_000, "LineString", lambda _: [[9.935, 48], [10.065, 48.001]]),
    "10,000 areas with one outline": (10_000, "Polygon", lambda _: [[*CORNERS, CORNERS[0]]]),
}


def feature(name: str, kind: str, coordinates: Any) -> dict[str, Any]:
    return {"type": "Feature", "properties": {"name": name}, "geometry": {"type": kind, "coordinates": coordinates}}


def main(maplabel: str, folder: Path) -> None:
    dice = random.Random(1)
    frame = [feature("West", "Point", [9.99, 47.99]), feature("East", "Point", [10.01, 48.01])]
    print("| Heap | Sheet | Web map |\n|---|--:|--:|")
    for title, (count, kind, coordinates) in HEAPS.items():
        names = ("".join(dice.choices(SYLLABLES, k=3)).title() for _ in range(count))
        features = frame + [feature(name, kind, coordinates(dice)) for name in names]
        save(folder / "heap.geojson", {"type": "FeatureCollection", "features": features})

        command = [maplabel, "label", str(folder / "heap.geojson"), "--formats", "geojson"]
        costs = [run(*command, "--zoom", zoom, "--out", folder / zoom) for zoom in ("16", "10-16")]
        cells = [f"{cost.seconds:.0f} s, {cost.megabytes:.0f} MB" for cost in costs]
        print(f"| {title} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
