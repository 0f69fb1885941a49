#!/usr/bin/python3
"""Label 100,000 and 1,000,000 made-up towns at the same density, and print time and peak memory.

usage: scale.py MAPLABEL [OPTION...]
"""
import json
import math
import random
import sys
import tempfile
from pathlib import Path

from running import label_packed, load

SYLLABLES = "al an ber bo ca del en fa gor ham is ka lin mar no or pe ri san ta ton ur vil wick".split()
PIXELS_PER_TOWN = 2400  # the names then cover about 40% of the frame
TOWNS_PER_CLUSTER = 200


def write_towns(path: Path, count: int) -> None:
    """Half of the towns lie in clusters, and half anywhere."""
    dice, side = random.Random(1), round(math.sqrt(count * PIXELS_PER_TOWN))
    centres = [(dice.uniform(0, side), dice.uniform(0, side)) for _ in range(count // 2 // TOWNS_PER_CLUSTER)]
    with path.open("w") as file:
        file.write(f'{{"type":"FeatureCollection","bbox":[0,0,{side},{side}],"features":[')
        for i in range(count):
            spot = [dice.gauss(at, 200) % side for at in dice.choice(centres)] if i % 2 else [dice.uniform(0, side) for _ in "xy"]
            name = "".join(dice.choices(SYLLABLES, k=dice.randint(2, 5))).title()
            town = {"type": "Feature", "id": i, "properties": {"name": name},
                    "geometry": {"type": "Point", "coordinates": [round(at, 2) for at in spot]}}
            file.write(("," if i else "") + json.dumps(town))
        file.write("]}")


def main(maplabel: str, *options: str) -> None:
    print("| Points | Labels | Seconds | Peak MB |\n|--:|--:|--:|--:|")
    for count in (100_000, 1_000_000):
        with tempfile.TemporaryDirectory() as folder:
            scene, out = Path(folder, "towns.geojson"), Path(folder, "out")
            write_towns(scene, count)
            cost = label_packed(maplabel, scene, out, *options)
            print(f"| {count:,} | {load(out / 'report.json')['placed']:,} | {cost.seconds:.1f} | {cost.megabytes:,.0f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
