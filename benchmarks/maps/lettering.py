"""Reads MapLabel's type sizes and spacing from a sheet that it wrote, so that the peers can be given the same."""
from bisect import bisect_left
from itertools import combinations
from math import floor, hypot, log1p
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from running import load, run
from towns import Box, Town, box_round, pixels, spots_of

LINE_HEIGHT = 1.25  # em, as in MapLabel's footprints
# Footprints are rounded, so a padding of 2 px may measure a little less.
ROUNDING = 0.05  # px
PADDING_STEP = 0.5  # px

Json = dict[str, Any]


class Sheet(NamedTuple):
    """The frame, and each name's properties and footprint by its town's row."""
    zoom: int
    frame: Box
    labels: dict[int, Json]
    boxes: dict[int, Box]


class Lettering(NamedTuple):
    """Each town's type size, the distance from a town to its name, and the space between names, in px."""
    sizes: list[float]
    distance: float
    padding: float

    @property
    def dot(self) -> float:
        """The dots' diameter. MapLabel's reach about half way to their names."""
        return self.distance


def label_sheet(maplabel: str, table: Path, zoom: int, out: Path) -> Sheet:
    run(maplabel, "label", table, "--zoom", str(zoom), "--formats", "geojson", "--out", out)
    view = load(out / "report.json")["view"]
    west = view["originX"] / view["unitsPerPixel"]
    south = view["originY"] / view["unitsPerPixel"]
    sheet = Sheet(zoom, Box(west, south, west + view["width"], south + view["height"]), {}, {})
    for label in load(out / "labels.geojson")["features"]:
        row = int(label["properties"]["feature_id"])
        sheet.labels[row] = label["properties"]
        sheet.boxes[row] = box_round([pixels(lon, lat, zoom) for lon, lat in label["geometry"]["coordinates"][0]])
    return sheet


def type_sizes(towns: list[Town], labels: dict[int, Json]) -> list[float]:
    """For each town, the size of the named one that is nearest to it in population."""
    known = sorted((log1p(towns[row].people), label["font_size"]) for row, label in labels.items()
                   if "shrink" not in label.get("fitting", ()))

    def size_of(town: Town) -> float:
        magnitude = log1p(town.people)
        after = bisect_left(known, (magnitude,))
        neighbours = known[max(after - 1, 0):after + 1]
        _, size = min(neighbours, key=lambda neighbour: abs(neighbour[0] - magnitude))
        return float(size)

    return [size_of(town) for town in towns]


def distance(towns: list[Town], sheet: Sheet) -> float:
    """The usual distance from a town to its name."""
    spots = spots_of(towns, sheet.zoom)
    return median(hypot(*box.gap(box_round([spots[row]]))) for row, box in sheet.boxes.items())


def padding(sheet: Sheet) -> float:
    """The least space between two names, rounded down in the peers' favour."""
    least = min((max(one.gap(other)) for one, other in combinations(sheet.boxes.values(), 2)), default=0)
    return floor((least + ROUNDING) / PADDING_STEP) * PADDING_STEP


def lettering_of(towns: list[Town], labels: dict[int, Json], sheet: Sheet) -> Lettering:
    """The sizes are those of the labels. A web map has no footprints, so the spacing is always a sheet's."""
    if not labels or not sheet.labels:
        raise SystemExit(f"MapLabel names no town at zoom {sheet.zoom}, so there is no type size to give the peers")
    return Lettering(type_sizes(towns, labels), distance(towns, sheet), padding(sheet))
