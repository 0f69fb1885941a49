#!/usr/bin/python3
"""Check that every element with a name in OpenStreetMap extracts is labelled, or is in the report with a reason.

osmium lists the named elements. The exit code is 1 if any is missing, or is reported as having no text.
The options must make a single sheet, since its labels are read from labels.geojson.

usage: osm_names.py MAPLABEL EXTRACT... [-- OPTIONS OF LABEL]
"""
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from running import load, run

MOST_LISTED = 10
COLUMNS = ["named", "labelled", "omitted", "duplicate", "route", "not shown", "no outline", "missing"]


def named_elements(extract: str) -> set[str]:
    command = ["osmium", "tags-filter", "--omit-referenced", "--output-format", "opl", extract, "name"]
    listing = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return {line.split(" ", 1)[0] for line in listing.split("\n") if line}


def column_of(reason: str) -> str:
    if reason == "no text":
        return "missing"
    if "duplicate" in reason:
        return "duplicate"
    if reason.startswith("it is a route"):
        return "route"
    return "not shown" if "maps " in reason or "relation" in reason else "no outline"


def fates(out: Path) -> dict[str, str]:
    """What became of each feature that the results mention."""
    report = load(out / "report.json")
    fate = {entry["feature_id"]: column_of(entry["reason"]) for entry in report["skippedFeatures"]}
    fate |= {entry["feature_id"]: "omitted" for entry in report["omissions"]}
    fate |= {label["properties"]["feature_id"]: "labelled" for label in load(out / "labels.geojson")["features"]}
    return fate


def check(maplabel: str, extract: str, options: list[str]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out"
        run(maplabel, "label", extract, "--formats", "geojson", "--out", out, *options)
        fate = fates(out)

    named = named_elements(extract)
    missing = sorted(element for element in named if fate.get(element, "missing") == "missing")
    counts = Counter(fate.get(element, "missing") for element in named)
    counts["named"] = len(named)
    print(f"| {Path(extract).name} | " + " | ".join(f"{counts[column]:,}" for column in COLUMNS) + " |", flush=True)
    if missing:
        print(f"{extract}: not accounted for: {', '.join(missing[:MOST_LISTED])}", file=sys.stderr)
    return not missing


def main(arguments: list[str]) -> int:
    end = arguments.index("--") if "--" in arguments else len(arguments)
    if end < 2:
        raise SystemExit(__doc__)

    print("| Extract | " + " | ".join(COLUMNS) + " |")
    print("|---" * (len(COLUMNS) + 1) + "|")
    passed = [check(arguments[0], extract, arguments[end + 1:]) for extract in arguments[1:end]]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
