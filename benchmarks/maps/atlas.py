#!/usr/bin/python3
"""Judge a street atlas of an OpenStreetMap extract by its PDF, with Poppler and GDAL.

usage: atlas.py MAPLABEL EXTRACT.osm.pbf OUT [OPTION...]

The grid is taken from the letters and numbers that each page prints, and the streets from the extract itself.
"""
import csv
import math
import re
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

from osgeo import ogr

from running import load, run

STREETS = {"motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential", "living_street",
           "pedestrian"}
SIDE_MARGIN, HEAD_MARGIN, MARK_ROOM = 34.0, 53.9, 10.5  # in points
ON_LINE = 0.5  # in points: a label whose middle is this near to a line of the grid is in either square
POINTS_PER_LETTER = 4.5  # of a street's name, at its usual size
POINTS_PER_METRE = 72 / 0.0254
METRES_PER_DEGREE = 111_320


class Word(NamedTuple):
    text: str
    left: float
    top: float
    right: float
    bottom: float

    def middle(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def length(self) -> float:
        return max(self.right - self.left, self.bottom - self.top)


class Page:
    """One page as pdftotext reads it, in points from the top left. Its map must fill its margins."""

    def __init__(self, element: ElementTree.Element):
        width, height = float(element.attrib["width"]), float(element.attrib["height"])
        self.frame = Word("", SIDE_MARGIN, HEAD_MARGIN, width - SIDE_MARGIN, height - HEAD_MARGIN)
        self.words = [Word(word.text or "", *(float(word.attrib[side]) for side in ("xMin", "yMin", "xMax", "yMax")))
                      for word in element]
        middles = [(word.text, *word.middle()) for word in self.words]
        self.columns = {text: x for text, x, y in middles if 0 < self.frame.top - y < MARK_ROOM and text.isalpha()}
        self.rows = {text: y for text, x, y in middles if 0 < self.frame.left - x < MARK_ROOM and text.isdigit()}

    def square_at(self, x: float, y: float) -> str:
        column = min(self.columns, key=lambda letter: abs(self.columns[letter] - x))
        return column + min(self.rows, key=lambda number: abs(self.rows[number] - y))

    def box_of(self, square: str) -> Word:
        x, y = self.columns[square[0]], self.rows[square[1:]]
        wide = (self.frame.right - self.frame.left) / len(self.columns) / 2
        high = (self.frame.bottom - self.frame.top) / len(self.rows) / 2
        return Word(square, x - wide, y - high, x + wide, y + high)

    def shows(self, name: str, square: str, slant: float = 0) -> bool:
        """Some word of the name lies in the square, and all the others within a label's reach of that."""
        parts = parts_of(name)
        own = [word for word in self.words if set(parts_of(word.text)) & set(parts)]
        for word in (word for word in own if gap(word, self.box_of(square)) <= slant * word.length()):
            near = [other for other in own if gap(word, other) <= POINTS_PER_LETTER * len(name)]
            if set(parts) <= {part for other in near for part in parts_of(other.text)}:
                return True
        return False

    def place_of(self, corner: list[float], bbox: list[float]) -> tuple[float, float]:
        west, south, east, north = bbox
        x = (corner[0] - west) / (east - west)
        y = (mercator(north) - mercator(corner[1])) / (mercator(north) - mercator(south))
        frame = self.frame
        return frame.left + x * (frame.right - frame.left), frame.top + y * (frame.bottom - frame.top)


def parts_of(text: str) -> list[str]:
    return re.findall(r"\w+", text.casefold())


def gap(a: Word, b: Word) -> float:
    return max(0, a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom)


def mercator(latitude: float) -> float:
    return math.asinh(math.tan(math.radians(latitude)))


def corners_of(coordinates: Any) -> list[list[float]]:
    return [coordinates] if isinstance(coordinates[0], float) else [c for each in coordinates for c in corners_of(each)]


def judge_index(pages: list[Page], rows: list[dict[str, str]], labels: list[Any], boxes: list[list[float]]) -> None:
    unread = [row for row in rows if not pages[int(row["page"]) - 1].shows(row["text"], row["square"])]
    print(f"Rows whose name is read in their square: {len(rows) - len(unread)} of {len(rows)}", unread[:10])

    # Poppler gives a slanting word a level box at its start, so its true middle is up to half its length aside.
    unread = [row for row in unread if not pages[int(row["page"]) - 1].shows(row["text"], row["square"], slant=0.5)]
    print(f"With that allowance for slanting names: {len(rows) - len(unread)}", unread[:10])

    # The same test must fail for a wrong square.
    def wrong(square: str) -> str:
        return ("C" if square[0] in "AB" else "A") + ("4" if square[1:] in "12" else "1")
    chance = sum(pages[int(row["page"]) - 1].shows(row["text"], wrong(row["square"]), slant=0.5) for row in rows)
    print(f"The same with squares made wrong: {chance}")

    listed = {(row["text"], int(row["page"]), row["square"]) for row in rows}
    found, cut = set(), 0
    for label in labels:
        fields = label["properties"]
        page, bbox = pages[fields["page"] - 1], boxes[fields["page"] - 1]
        x, y = page.place_of([fields["x"], fields["y"]], bbox)
        squares = {page.square_at(x + off, y + down) for off in (-ON_LINE, ON_LINE) for down in (-ON_LINE, ON_LINE)}
        for name in fields["text"].split() if fields.get("role") == "shield" else [fields["text"]]:
            own = {(name, fields["page"], square) for square in squares}
            found |= own & listed or own
        places = [page.place_of(corner, bbox) for corner in corners_of(label["geometry"]["coordinates"])]
        cut += any(gap(Word("", x, y, x, y), page.frame) > 0 for x, y in places)
    print(f"Labels: {len(labels)}, without their row: {sorted(found - listed)}, cut by a neatline: {cut}")
    print(f"Rows without their label: {sorted(listed - found)}")


def judge_streets(extract: str, rows: list[dict[str, str]], boxes: list[list[float]], scale: float) -> None:
    """A crossing is a street's longest unbroken stretch on one page."""
    streets: dict[str, ogr.Geometry] = defaultdict(lambda: ogr.Geometry(ogr.wkbMultiLineString))
    source = ogr.Open(extract)
    for way in source.GetLayerByName("lines"):
        if way["name"] and way["highway"] in STREETS:
            streets[way["name"]].AddGeometry(way.GetGeometryRef())

    named = {(row["text"], int(row["page"])) for row in rows}
    crossings: Counter[str] = Counter()
    missed: dict[str, list[str]] = defaultdict(list)
    for number, (west, south, east, north) in enumerate(boxes, 1):
        frame = ogr.CreateGeometryFromWkt(
            f"POLYGON(({west} {south},{east} {south},{east} {north},{west} {north},{west} {south}))")
        for name, street in streets.items():
            if not street.Intersects(frame):
                continue
            points = longest_in(street.Intersection(frame), south) * POINTS_PER_METRE / scale
            share = points / (POINTS_PER_LETTER * len(name))
            room = "twice its name" if share >= 2 else "its name" if share >= 1 else "less"
            crossings[room] += 1
            missed[room] += [] if (name, number) in named else [f"{name} {number}"]
    for room in ("twice its name", "its name", "less"):
        print(f"Crossings as long as {room}: {crossings[room] - len(missed[room])} of {crossings[room]} named",
              missed[room][:12])
    shown = {name for name, _ in named}
    lacking = {miss.rsplit(" ", 1)[0] for misses in missed.values() for miss in misses} - shown
    print(f"Streets in the index: {len(shown & set(streets))}, on some page but not in it: {len(lacking)}", sorted(lacking))


def longest_in(lines: ogr.Geometry, latitude: float) -> float:
    """In metres."""
    joined = ogr.ForceTo(ogr.ForceToMultiLineString(lines), ogr.wkbLineString)
    shrinkage = math.cos(math.radians(latitude))

    def length_of(line: ogr.Geometry) -> float:
        path = [(x * shrinkage, y) for x, y, *_ in line.GetPoints() or []]
        return sum(map(math.dist, path, path[1:])) * METRES_PER_DEGREE
    return max(map(length_of, list(joined) or [joined]))


def main(maplabel: str, extract: str, folder: str, *options: str) -> None:
    out = Path(folder)
    run(maplabel, "label", extract, "--series", "--index", "--out", out, *options)
    report = load(out / "report.json")
    boxes = [page["bbox"] for page in report["pages"]]
    text = subprocess.run(["pdftotext", "-bbox", out / "map.pdf", "-"], capture_output=True, check=True).stdout
    pages = [Page(page) for page in ElementTree.fromstring(text).iterfind(".//{*}page")]
    with (out / "index.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))

    print(f"Pages: {len(boxes)} of the map, and {len(pages) - len(boxes)} of the index")
    judge_index(pages, rows, load(out / "labels.geojson")["features"], boxes)
    judge_streets(extract, rows, boxes, report["view"]["scale"])


if __name__ == "__main__":
    main(*sys.argv[1:])
