#!/usr/bin/python3
"""Measure whether the largest towns are named: by MapLabel's defaults, QGIS on a sheet, and MapLibre on the web.

usage: rank.py MAPLABEL TABLE.csv... [--zoom N] [--pictures FOLDER]
A table has the columns name, lon, lat and population, as make_tables.sh writes them.
needs: apt-get install python3-scipy python3-qgis qgis-providers fonts-noto-core chromium
       npm install maplibre-gl@6.20.0 pmtiles@4.5.0 puppeteer-core@24.43.1 (set NODE_PATH)
"""
import argparse
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from lettering import Lettering, Sheet, label_sheet, lettering_of
from running import load, run, save
from towns import Box, Town, largest_first, on_dots, passed_over, read_towns, spots_of
from web_towns import chromium, modules, serving

HERE = Path(__file__).resolve().parent
DEFAULT_ZOOM = 6
WRITTEN_ZOOMS = 3  # on each side of the sheet's zoom
JUDGED_ZOOMS = 2
LARGEST = (20, 100)
COUNTS = ("Passed over", "Names", "On a named dot")
QGIS_SETUPS = {"QGIS, dots as obstacles": True, "QGIS, no obstacles": False}

Score = Counter[str]
# The kind of map and the engine
Entry = tuple[str, str]


class Trial(NamedTuple):
    maplabel: str
    table: Path
    towns: list[Town]
    scratch: Path
    pictures: Path

    def sheet(self, zoom: int) -> Sheet:
        return label_sheet(self.maplabel, self.table, zoom, self.scratch / f"sheet-{zoom}")

    def picture(self, engine: str, zoom: int) -> Path:
        return self.pictures / f"{self.table.stem}-{engine}-z{zoom}.png"

    def score(self, named: Collection[int], covering: int, zoom: int) -> Score:
        counts = (passed_over(self.towns, named, zoom), len(named), covering)
        score = Counter(dict(zip(COUNTS, counts)))
        for count in LARGEST:
            rows = largest_first(self.towns)[:count]
            score[f"named {count}"] = sum(row in named for row in rows)
            score[f"of {count}"] = len(rows)
        return score

    def tell(self, peer: str, zoom: int, lettering: Lettering) -> None:
        print(f"{self.table.stem}, {peer} at zoom {zoom}: type of {min(lettering.sizes)} to {max(lettering.sizes)} px, "
              f"distance {lettering.distance:.1f}, padding {lettering.padding}", file=sys.stderr)


def qgis_boxes(trial: Trial, sheet: Sheet, lettering: Lettering, obstacles: bool) -> dict[int, Box]:
    towns = [{"name": town.name, "people": town.people, "spot": spot, "size": size}
             for town, spot, size in zip(trial.towns, spots_of(trial.towns, sheet.zoom), lettering.sizes)]
    job = save(trial.scratch / "job.json", {
        "towns": towns,
        "frame": sheet.frame,
        "distance": lettering.distance,
        "padding": lettering.padding,
        "dot": lettering.dot,
        "obstacles": obstacles,
    })
    out = trial.scratch / "boxes.json"
    run(HERE / "qgis_towns.py", job, out, trial.picture("qgis-obstacles" if obstacles else "qgis", sheet.zoom))
    return {int(row): Box(*sides) for row, sides in load(out).items()}


def on_a_sheet(trial: Trial, zoom: int) -> Iterator[tuple[Entry, Score]]:
    sheet = trial.sheet(zoom)
    lettering = lettering_of(trial.towns, sheet.labels, sheet)
    trial.tell("QGIS", zoom, lettering)
    results = {"MapLabel": sheet.boxes}
    for engine, obstacles in QGIS_SETUPS.items():
        results[engine] = qgis_boxes(trial, sheet, lettering, obstacles)
    for engine, boxes in results.items():
        yield (f"Sheet, zoom {zoom}", engine), trial.score(boxes, on_dots(trial.towns, boxes, zoom), zoom)


def on_the_web(trial: Trial, middle: int) -> Iterator[tuple[Entry, Score]]:
    written = f"{middle - WRITTEN_ZOOMS}-{middle + WRITTEN_ZOOMS}"
    judged = range(middle - JUDGED_ZOOMS, middle + JUDGED_ZOOMS + 1)
    kind = f"Web, zooms {judged[0]} to {judged[-1]}"
    with serving(trial.scratch / "site") as site:
        run(trial.maplabel, "label", trial.table, "--zoom", written, "--out", site.folder / "ours")
        for zoom in judged:
            ours = site.survey(site.our_style(), trial.towns, zoom, trial.picture("maplabel", zoom))
            lettering = lettering_of(trial.towns, ours.labels, trial.sheet(zoom))
            trial.tell("MapLibre", zoom, lettering)
            peer_style = site.peer_style(trial.towns, lettering)
            theirs = site.survey(peer_style, trial.towns, zoom, trial.picture("maplibre", zoom))
            yield (kind, "MapLabel"), trial.score(ours.labels, ours.on_dots, zoom)
            yield (kind, "MapLibre"), trial.score(theirs.labels, theirs.on_dots, zoom)


def compare(maplabel: str, table: Path, zoom: int, pictures: Path | None) -> dict[Entry, Score]:
    scores: dict[Entry, Score] = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(maplabel, table, read_towns(table), Path(folder), pictures or Path(folder))
        for entry, score in (*on_a_sheet(trial, zoom), *on_the_web(trial, zoom)):
            scores[entry].update(score)
    return scores


def table_row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def table_head() -> str:
    figures = [*(f"The {count} largest" for count in LARGEST), *COUNTS]
    return table_row("Towns", "Map", "Engine", *figures) + "\n|---|---|---|" + "--:|" * len(figures)


def table_rows(title: str, scores: dict[Entry, Score]) -> str:
    rows = []
    for entry, score in scores.items():
        shares = [f"{score[f'named {count}']:,} of {score[f'of {count}']:,}" for count in LARGEST]
        rows.append(table_row(title, *entry, *shares, *(f"{score[count]:,}" for count in COUNTS)))
    return "\n".join(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("maplabel")
    parser.add_argument("tables", nargs="+", type=Path)
    parser.add_argument("--zoom", type=int, default=DEFAULT_ZOOM, help="the sheet's, and the middle of the web map's")
    parser.add_argument("--pictures", type=Path, help="keep QGIS's sheets and both web maps in this folder")
    options = parser.parse_args()
    if options.zoom <= WRITTEN_ZOOMS:
        parser.error(f"--zoom must be over {WRITTEN_ZOOMS}, since the web map begins that much further out")
    # These exit if something is missing, which is better learnt before QGIS has run for minutes.
    chromium()
    modules()
    if options.pictures:
        options.pictures.mkdir(parents=True, exist_ok=True)

    totals: dict[Entry, Score] = defaultdict(Counter)
    print(table_head(), flush=True)
    for table in options.tables:
        scores = compare(options.maplabel, table, options.zoom, options.pictures)
        print(table_rows(table.stem, scores), flush=True)
        for entry, score in scores.items():
            totals[entry].update(score)
    if len(options.tables) > 1:
        print(table_rows("All", totals))


if __name__ == "__main__":
    main()
