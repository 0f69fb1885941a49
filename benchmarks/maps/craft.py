#!/usr/bin/python3
"""Measure what counting labels misses, in the default style: the gain from fitting, overlaps, ambiguity and stability.

usage: craft.py MAPLABEL SCENE.geojson...
"""
import random
import sys
import tempfile
from pathlib import Path

from judge import OVERLAP, Grid, Json
from running import load, run, save
from shapely.geometry import shape


def label(maplabel: str, scene: str | Path, out: Path, *options: str | Path) -> list[Json]:
    run(maplabel, "label", scene, "--crs", "pixels", "--formats", "geojson", "--out", out, *options)
    labels: list[Json] = load(out / "labels.geojson")["features"]
    return labels


def overlaps(labels: list[Json]) -> int:
    placed, count = Grid(), 0
    for footprint in (shape(label["geometry"]).buffer(0) for label in labels):
        count += any(footprint.intersection(other).area > OVERLAP for other in placed.near(footprint))
        placed.add(footprint)
    return count


def ambiguous_share(scene: Json, labels: list[Json]) -> float:
    """The share of point labels that lie nearer to another labelled point than to their own."""
    spots = {feature["id"]: shape(feature["geometry"]) for feature in scene["features"]}
    pairs = [(shape(label["geometry"]), spots[label["properties"]["feature_id"]])
             for label in labels if label["properties"]["kind"] == "point"]
    labelled = Grid()
    for _, spot in pairs:
        labelled.add(spot)
    return sum(any(box.distance(other) < box.distance(own) - 0.01 for other in labelled.near(box, box.distance(own)))
               for box, own in pairs) / len(pairs)


def places(labels: list[Json], ids: set[int]) -> set[tuple[int, float, float]]:
    return {(p["feature_id"], round(p["x"], 1), round(p["y"], 1)) for p in (label["properties"] for label in labels) if p["feature_id"] in ids}


def measure(maplabel: str, path: str, folder: Path) -> str:
    scene = load(path)
    plain = label(maplabel, path, folder / "plain", "--style", save(folder / "plain.json", {"fitting": []}))
    fitted = label(maplabel, path, folder / "fitted")

    left = random.Random(1).sample(scene["features"], round(0.99 * len(scene["features"])))
    (folder / "edited").mkdir()
    edited = save(folder / "edited" / Path(path).name, {**scene, "features": left})
    ids = {feature["id"] for feature in left}
    before, after = places(fitted, ids), places(label(maplabel, edited, folder / "again", "--previous", folder / "fitted"), ids)
    return (f"| {Path(path).stem} | {len(plain):,} | {len(fitted):,} (+{len(fitted) / len(plain) - 1:.1%}) | {overlaps(fitted)} "
            f"| {ambiguous_share(scene, fitted):.2%} | {len(before & after) / len(before):.1%} |")


def main(maplabel: str, *scenes: str) -> None:
    print("| Scene | Without fitting | With fitting | Overlaps | Ambiguous | Stay put |\n|---|--:|--:|--:|--:|--:|")
    for scene in scenes:
        with tempfile.TemporaryDirectory() as folder:
            print(measure(maplabel, scene, Path(folder)), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
