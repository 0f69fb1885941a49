#!/usr/bin/python3
"""Label scenes with MapLabel, QGIS and vega-label, judge the labels, and print a table.

usage: compare.py MAPLABEL SCENE.geojson... [--runs N] [--without-qgis]
"""
import argparse
import statistics
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from judge import judge
from running import STYLE, Cost, label_packed, load, run

HERE = Path(__file__).resolve().parent


def engines(maplabel: str, scene: str, out: Path, with_qgis: bool) -> dict[str, Callable[[], Cost]]:
    found: dict[str, Callable[[], Cost]] = {
        f"MapLabel, {effort}": partial(label_packed, maplabel, scene, out, "--effort", effort) for effort in ("fast", "normal", "best")}
    if all(feature["geometry"]["type"] == "Point" for feature in load(scene)["features"]):
        found["vega-label"] = partial(run, "node", HERE / "vega_labels.cjs", scene, STYLE, out)
    if with_qgis:
        found["QGIS"] = partial(run, HERE / "qgis_labels.py", scene, STYLE, out)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maplabel")
    parser.add_argument("scenes", nargs="+")
    parser.add_argument("--runs", type=int, default=3, help="the time is the median of this many, for runs under 5 s")
    parser.add_argument("--without-qgis", action="store_true", help="QGIS takes minutes on 30,000 points")
    options = parser.parse_args()

    print("| Scene | Engine | Legal labels | Broken | Seconds |\n|---|---|--:|--:|--:|")
    for scene in options.scenes:
        with tempfile.TemporaryDirectory() as folder:
            for name, label in engines(options.maplabel, scene, Path(folder), not options.without_qgis).items():
                times = [label().seconds]
                times += [label().seconds for _ in range(options.runs - 1) if times[0] < 5]
                verdict = judge(load(scene), load(STYLE), load(Path(folder, "labels.geojson")))
                print(f"| {Path(scene).stem} | {name} | {verdict['legal']:,} | {sum(verdict['broken'].values()):,} "
                      f"| {statistics.median(times):.2f} |", flush=True)


if __name__ == "__main__":
    main()
