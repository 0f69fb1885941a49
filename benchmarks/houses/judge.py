#!/usr/bin/python3
"""Labels a map by each house's specification, and checks every demand from the result's geometry.

Needs Debian's python3-gdal and python3-shapely.
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parent.parent)

from houses.account import Sentence, is_admitted, quotes
from houses.catalogue import FOLDER, HOUSES, House
from houses.checks.tallies import Tally
from houses.invented.drawing import write_layers
from houses.replay import Recording, serving
from houses.sheet import Sheet

OFFENDERS_SHOWN = 3


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maplabel", help="the program, or its maplabel.dll")
    parser.add_argument("houses", nargs="*", metavar="house", help=f"of {', '.join(HOUSES)}; by default all")
    parser.add_argument(
        "--real", type=Path, metavar="DATA_DIR", help="use the real data in this folder, and not the invented maps"
    )
    parser.add_argument(
        "--style", type=Path, metavar="FILE", help="judge this style, with no specification and no model"
    )
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the maps and results here, with pictures")
    parser.add_argument(
        "--prompts", type=Path, metavar="DIR", help="write the questions that have no recorded reply here"
    )
    arguments = parser.parse_intermixed_args()
    for name in set(arguments.houses) - set(HOUSES):
        parser.error(f"there is no house '{name}'")
    return arguments


def run_maplabel(arguments: argparse.Namespace, words: list[str]) -> None:
    program = ["dotnet", arguments.maplabel] if arguments.maplabel.endswith(".dll") else [arguments.maplabel]
    formats = "geojson,png,html" if arguments.keep else "geojson"
    environment = {name: value for name, value in os.environ.items() if not name.startswith("MAPLABEL_")}
    with tempfile.TemporaryDirectory() as cache:
        command = [*program, "label", *words, "--formats", formats]
        run = subprocess.run(command, env={**environment, "MAPLABEL_CACHE": cache}, stderr=subprocess.PIPE, text=True)
    if run.returncode:
        sys.exit(f"maplabel exited with {run.returncode}:\n{run.stderr}")


def make_maps(house: House, arguments: argparse.Namespace, inputs: list[Path], folder: Path) -> list[Path]:
    results = [folder / f"result-{number + 1}" for number in range(len(house.runs))]
    recording = Recording(FOLDER / "replies" / house.name, arguments.prompts and arguments.prompts / house.name)
    with serving(recording) as url:
        by_model = ["--guidelines", str(house.specification), "--llm", url, "--llm-proposals", "0"]
        rules = ["--style", str(arguments.style)] if arguments.style else by_model
        frame = house.real_options if arguments.real else []
        for options, result in zip(house.runs, results):
            run_maplabel(arguments, [*map(str, inputs), *options, *frame, *rules, "--out", str(result)])
    if recording.missing:
        print(f"{house.name}: no recorded reply for {', '.join(sorted(recording.missing))}")
    return results


def describe(words: str, tally: Tally, admitted: bool) -> str:
    verdict = "followed" if tally.followed else "admitted" if admitted else "BROKEN"
    counts = f"{tally.obeying:>4}/{tally.concerned:<4} obey {tally.named:>4}/{tally.features:<4} named"
    examples = "" if tally.followed or not tally.offenders else f"  [{'; '.join(tally.offenders[:OFFENDERS_SHOWN])}]"
    return f"  {verdict:<8} {counts}  {words}{examples}"


def judge_house(house: House, arguments: argparse.Namespace, folder: Path) -> bool:
    inputs = (
        [arguments.real / path for path in house.real_inputs]
        if arguments.real
        else write_layers(house.invent(), folder / "map")
    )
    results = make_maps(house, arguments, inputs, folder)
    reports = [json.loads((result / "report.json").read_text(encoding="utf-8")) for result in results]
    sentences: list[Sentence] = [sentence for report in reports for sentence in report.get("sentences", [])]
    specification = house.specification.read_text(encoding="utf-8")

    print(house.name)
    demands = followed = unreported = 0
    for words, tally in house.judge(*(Sheet(inputs, result) for result in results)):
        if not quotes(words, specification):
            sys.exit(f"{house.specification.name} does not say: {words}")
        admitted = is_admitted(words, sentences)
        demands += 1
        followed += tally.followed
        unreported += not tally.followed and not admitted
        print(describe(words, tally, admitted))
    print(
        f"{house.name}: {followed} of {demands} demands followed, and {unreported} broken without a word in the report",
        flush=True,
    )
    return followed / demands >= house.target and not unreported


def main() -> int:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        passed = [judge_house(HOUSES[name], arguments, folder / name) for name in arguments.houses or HOUSES]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
