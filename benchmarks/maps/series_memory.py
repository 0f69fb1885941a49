#!/usr/bin/python3
"""Make atlases of ever more pages from a made-up town with the same streets on each, and print time and peak memory.

usage: series_memory.py MAPLABEL [PAGES...]
"""
import json
import math
import random
import sys
import tempfile
from pathlib import Path

from running import load, run
from scale import SYLLABLES

PAGE = (570, 810)  # in metres: the step between A5 pages at 1:5,000
BLOCK = 90


def write_town(path: Path, side: int) -> None:
    """A square of pages. Each street runs for a few blocks, and each third block has a named place."""
    dice = random.Random(1)
    columns, rows = side * PAGE[0] // BLOCK - 1, side * PAGE[1] // BLOCK - 1
    with path.open("w") as file:
        def add(kind: str, coordinates: object, ending: str, **fields: str) -> None:
            name = "".join(dice.choices(SYLLABLES, k=dice.randint(2, 3))).title() + ending
            geometry = {"type": kind, "coordinates": coordinates}
            print(json.dumps({"type": "Feature", "properties": {"name": name, **fields}, "geometry": geometry}), file=file)

        for column in range(columns):
            for row in range(rows):
                x, y = 400_000 + column * BLOCK, 5_000_000 + row * BLOCK
                if column % 4 == 0:
                    add("LineString", [[x, y], [x + BLOCK * min(4, columns - column), y]], " Street", highway="residential")
                if row % 4 == 0:
                    add("LineString", [[x, y], [x, y + BLOCK * min(4, rows - row)]], " Road", highway="residential")
                if (row + column) % 3 == 0:
                    add("Point", [x + BLOCK / 2, y + BLOCK / 2], "", amenity="school")


def main(maplabel: str, *counts: str) -> None:
    print("| Pages | Labels | PDF, MB | Seconds | Peak MB |\n|--:|--:|--:|--:|--:|")
    for count in map(int, counts or ("9", "100", "400", "1600")):
        with tempfile.TemporaryDirectory() as folder:
            town, out = Path(folder, "town.geojsonl"), Path(folder, "out")
            write_town(town, round(math.sqrt(count)))
            cost = run(maplabel, "label", town, "--crs", "32632", "--paper", "A5", "--scale", "5000", "--series", "--index",
                       "--out", out)
            report, size = load(out / "report.json"), (out / "map.pdf").stat().st_size / 1e6
            print(f"| {len(report['pages']):,} | {report['labels']:,} | {size:.1f} | {cost.seconds:.1f} | {cost.megabytes:,.0f} |",
                  flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
