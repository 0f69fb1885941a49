"""Corrects 1% of a map's labels at random, labels it again, and counts what came out as given and what stayed.

Usage: corrections.py MAPLABEL SEEDS LABEL_ARGUMENTS...
"""
import json
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Dict, List, Optional, Tuple

from shapely.geometry import shape
from shapely.affinity import scale

Label = Dict[str, Any]
KINDS = ["move", "turn", "hide", "restyle", "reword"]
LETTERING = ["lines", "letter_spacing", "font_size", "align", "color", "bold"]
NEAR = 8
"""A corrected label touches those within so many px: their padding, and the room to tell whose name it is."""


def label(tool: str, arguments: List[str], out: Path) -> List[Label]:
    subprocess.run([tool, "label", *arguments, "--formats", "geojson", "--out", str(out)], check=True, capture_output=True)
    return list(json.loads((out / "labels.geojson").read_text())["features"])


def pixel_size(labels: List[Label]) -> Tuple[float, float]:
    """From a level label of one line, which is 1.25 em high. Degrees of longitude are shorter by the cosine."""
    level = next(each for each in labels if each["properties"]["angle"] == 0 and "lines" not in each["properties"])
    _, south, _, north = shape(level["geometry"]).bounds
    up = (north - south) / (1.25 * level["properties"]["font_size"])
    return (up / math.cos(math.radians(north)) if abs(north) < 90 else up), up


def correction(was: Label, kind: str, chance: random.Random, pixel: Tuple[float, float]) -> Label:
    entry = {name: was[name] for name in ("layer", "feature_id", "text", "role") if name in was}
    entry["was"] = {"x": was["x"], "y": was["y"]}
    if kind in ("move", "turn"):
        far = 30 if kind == "move" else 0
        entry["x"] = was["x"] + chance.uniform(-far, far) * pixel[0]
        entry["y"] = was["y"] + chance.uniform(-far, far) * pixel[1]
    if kind == "turn":
        entry["angle"] = round(was["angle"] + chance.uniform(-30, 30), 1)
    if kind == "hide":
        entry["hidden"] = True
    if kind == "restyle":
        entry["style"] = {"fontSize": round(was["font_size"] + 2), "color": "#aa0000"}
    if kind == "reword":
        entry["reword"] = f"NEW {len(was['text'])}"
    return entry


def is_as_given(entry: Label, was: Label, now: Optional[Label], pixel: Tuple[float, float]) -> bool:
    if now is None or entry.get("hidden"):
        return now is None and bool(entry.get("hidden"))
    wanted = {name: was.get(name) for name in LETTERING}
    if "style" in entry:
        wanted.update(font_size=entry["style"]["fontSize"], color=entry["style"]["color"])
        del wanted["letter_spacing"]
    if "reword" in entry:
        wanted.update(lines=[entry["reword"]], align=None)
    if "key" in was:
        del wanted["lines"]
    is_there = "x" not in entry or math.hypot((now["x"] - entry["x"]) / pixel[0], (now["y"] - entry["y"]) / pixel[1]) < 0.01
    is_turned = abs(math.remainder(now["angle"] - entry.get("angle", was["angle"]), 360)) < 0.01
    return is_there and is_turned and all(now.get(name) == value for name, value in wanted.items())


def trial(tool: str, arguments: List[str], before: List[Label], folder: Path, seed: int) -> List[int]:
    chance = random.Random(seed)
    pixel = pixel_size(before)
    chosen = chance.sample(before, max(len(KINDS), len(before) // 100))
    entries = [correction(each["properties"], KINDS[i % len(KINDS)], chance, pixel) for i, each in enumerate(chosen)]
    (folder / "pins.json").write_text(json.dumps({"formatVersion": 2, "corrections": entries}))
    revision = ["--pins", str(folder / "pins.json"), "--previous", str(folder / "before")]
    after = label(tool, arguments + revision, folder / "after")

    def footprint(each: Label) -> Any:
        return scale(shape(each["geometry"]), 1 / pixel[0], 1 / pixel[1], origin=(0, 0))

    def place(each: Label) -> Tuple[Any, ...]:
        properties = each["properties"]
        return properties["layer"], properties["text"], properties["font_size"]

    corrected = {each["properties"]["correction"]: each for each in after if "correction" in each["properties"]}
    exact = 0
    for number, (entry, was) in enumerate(zip(entries, chosen)):
        now = corrected[number]["properties"] if number in corrected else None
        if is_as_given(entry, was["properties"], now, pixel):
            exact += 1
        else:
            print("  not as given:", entry, was["properties"], now)

    shapes = [footprint(each) for each in corrected.values()]
    untouched = [each for each in before if each not in chosen and all(footprint(each).distance(s) > NEAR for s in shapes)]
    standing: Dict[Tuple[Any, ...], List[Any]] = {}
    for each in after:
        standing.setdefault(place(each), []).append(footprint(each))
    changed = [
        each for each in untouched
        if not any(footprint(each).hausdorff_distance(now) < 0.1 for now in standing.get(place(each), []))]
    if changed:
        print("  changed:", ", ".join(each["properties"]["text"] for each in changed[:12]))
    return [len(entries), exact, len(untouched), len(untouched) - len(changed)]


def main() -> None:
    tool, seeds, arguments = sys.argv[1], int(sys.argv[2]), sys.argv[3:]
    with tempfile.TemporaryDirectory() as name:
        before = label(tool, arguments, Path(name) / "before")
        trials = [trial(tool, arguments, before, Path(name), seed) for seed in range(seeds)]
    given, exact, untouched, stayed = (sum(column) for column in zip(*trials))
    print(f"{len(before)} labels. As given: {exact} of {given}. Stayed: {stayed} of {untouched} ({stayed / untouched:.2%}).")


if __name__ == "__main__":
    main()
