"""A table of towns, and the measures of which of them a map names. Pixels are Web Mercator's, with y up."""
import csv
from collections.abc import Collection
from math import asinh, radians, tan, tau
from pathlib import Path
from typing import NamedTuple

from scipy.spatial import KDTree

TILE = 256  # px
NEAR = 50  # px
LESSER = 5  # times

Spot = tuple[float, float]


class Town(NamedTuple):
    name: str
    lon: float
    lat: float
    people: int


class Box(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    def holds(self, spot: Spot) -> bool:
        return self.west < spot[0] < self.east and self.south < spot[1] < self.north

    def gap(self, other: "Box") -> Spot:
        """The clear space between two boxes, along each axis."""
        across = max(0, self.west - other.east, other.west - self.east)
        upward = max(0, self.south - other.north, other.south - self.north)
        return across, upward


def read_towns(table: Path) -> list[Town]:
    with table.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [Town(row["name"], float(row["lon"]), float(row["lat"]), int(row["population"])) for row in rows]


def pixels(lon: float, lat: float, zoom: int) -> Spot:
    scale = TILE * 2 ** zoom / tau
    return radians(lon) * scale, asinh(tan(radians(lat))) * scale


def spots_of(towns: list[Town], zoom: int) -> list[Spot]:
    return [pixels(town.lon, town.lat, zoom) for town in towns]


def box_round(spots: list[Spot]) -> Box:
    xs, ys = zip(*spots)
    return Box(min(xs), min(ys), max(xs), max(ys))


def largest_first(towns: list[Town]) -> list[int]:
    return sorted(range(len(towns)), key=lambda row: -towns[row].people)


def passed_over(towns: list[Town], named: Collection[int], zoom: int) -> int:
    """Counts the towns that are the largest of their surroundings and have no name, while a much smaller one has."""
    spots = spots_of(towns, zoom)
    count = 0
    for row, near in enumerate(KDTree(spots).query_ball_point(spots, NEAR)):
        people = towns[row].people
        if row not in named and all(towns[other].people <= people for other in near):
            count += any(other in named and towns[other].people * LESSER < people for other in near)
    return count


def on_dots(towns: list[Town], boxes: dict[int, Box], zoom: int) -> int:
    """Counts the names whose box holds the centre of another named town's dot."""
    spots = spots_of(towns, zoom)
    return sum(any(other != row and box.holds(spots[other]) for other in boxes) for row, box in boxes.items())
