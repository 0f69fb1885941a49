"""A world of invented countries, with the layers and fields of Natural Earth. It is drawn in degrees."""
import itertools
from typing import Any

from shapely.geometry import LineString, MultiPolygon, Point, Polygon, box
from shapely.ops import unary_union

from houses.invented.drawing import Dice, Layers, Spot, collection, feature
from houses.page import Shape

TOWNS = "ne_10m_populated_places_simple"
COUNTRIES = "ne_50m_admin_0_countries"
LAKES = "ne_50m_lakes"
RIVERS = "ne_50m_rivers_lake_centerlines"

STARTS = [
    "Al",
    "Bor",
    "Cal",
    "Dar",
    "El",
    "Fen",
    "Gal",
    "Hal",
    "Ist",
    "Jor",
    "Kar",
    "Lum",
    "Mer",
    "Nor",
    "Os",
    "Pel",
    "Ran",
    "Sol",
    "Tor",
    "Vel",
]
TOWN_ENDS = ["a", "by", "ton", "mar", "is", "grad", "port", "ago", "un", "ene", "ova", "abad", "im", "ico"]
# Each continent's centre, width and height.
CONTINENTS = [((-100, 35), 84, 48), ((15, 5), 76, 62), ((115, 38), 84, 44), ((-70, -30), 56, 38)]
# Where boundaries cut a continent, as shares of its width and of its height.
MERIDIANS, PARALLELS = (0, 0.46, 0.66, 0.8, 1), (0, 0.62, 0.8, 1)
POPULATIONS = [
    1_400_000,
    12_340_000,
    320_000,
    2_600_000,
    6_100_000,
    880_000,
    4_200_000,
    1_050_000,
    45_000,
    1_900_000,
    19_040_000,
]

Row = dict[str, Any]


class World:
    def __init__(self) -> None:
        self.dice = Dice()
        self.layers: dict[str, list[Row]] = {TOWNS: [], COUNTRIES: [], LAKES: [], RIVERS: []}
        self._populations = itertools.cycle(POPULATIONS)
        self._towns: list[Shape] = []

    def add_country(self, shape: Shape, continent: str = "Europe") -> None:
        name = self.dice.name(STARTS, ["ania", "land", "istan", "ovia"])
        rank = 2 if shape.area > 200 else 4 if shape.area > 5 else 6
        fields = {
            "NAME": name,
            "NAME_LONG": name,
            "ABBREV": f"{name[:4]}.",
            "CONTINENT": continent,
            "POP_EST": round(shape.area * 2e5),
        }
        self.layers[COUNTRIES].append(
            feature(shape, {**fields, "LABELRANK": rank, "MIN_LABEL": rank - 1.0, "MAX_LABEL": 10.0})
        )

    def add_town(self, spot: Shape, sort: str = "Populated place", population: int = 0) -> None:
        if any(spot.distance(other) < 2.5 for other in self._towns):
            return
        self._towns.append(spot)
        name, population = self.dice.name(STARTS, TOWN_ENDS), population or next(self._populations)
        rank = 1 if population >= 5e6 else 3 if population >= 1e6 or sort == "Admin-0 capital" else 4
        fields = {
            "name": name,
            "nameascii": name,
            "featurecla": sort,
            "scalerank": rank,
            "labelrank": rank + 2,
            "pop_max": population,
        }
        self.layers[TOWNS].append(feature(spot, fields))

    def add_water(self, layer: str, shape: Shape, sort: str, pattern: str) -> None:
        name = pattern.format(self.dice.name(STARTS, ["ga", "ne", "ra"]))
        self.layers[layer].append(
            feature(shape, {"scalerank": 1, "featurecla": sort, "name": name, "min_zoom": 1.0, "min_label": 3.0})
        )


def invent() -> Layers:
    world = World()
    for centre, width, height in CONTINENTS:
        land = world.dice.blob(centre, width, height, corners=120)
        draw_countries(world, land)
        draw_waters(world, centre, width, height)
        draw_coast(world, land, centre)
    draw_islands(world)
    draw_pole(world)
    return {name: collection(rows) for name, rows in world.layers.items()}


def draw_countries(world: World, land: Shape) -> None:
    left, bottom, right, top = land.bounds
    xs, ys = [left + share * (right - left) for share in MERIDIANS], [
        bottom + share * (top - bottom) for share in PARALLELS
    ]
    for (west, east), (south, north) in itertools.product(zip(xs, xs[1:]), zip(ys, ys[1:])):
        country = land.intersection(dense(box(west, south, east, north)))
        if country.area < 3:
            continue
        is_first = (west, south) == (left, bottom)
        overseas = [world.dice.blob((left + 8, bottom - 5), 13, 8)] if is_first else []
        world.add_country(unary_union([country, *overseas]))
        centre = country.centroid
        world.add_town(Point(centre.x - 1, centre.y - (north - south) / 5), "Admin-0 capital")
        by_the_boundary = Point(east - 1, centre.y + (north - south) / 4)
        if country.contains(by_the_boundary):
            world.add_town(by_the_boundary, "Admin-1 capital")


def dense(area: Shape) -> Shape:
    """With a corner at every degree or so, since a projection bends straight edges."""
    corners = list(area.exterior.coords)
    edges = [LineString(ends) for ends in zip(corners, corners[1:])]
    return Polygon([edge.interpolate(step).coords[0] for edge in edges for step in range(int(edge.length) + 1)])


def draw_waters(world: World, centre: Spot, width: float, height: float) -> None:
    def at(across: float, up: float) -> Spot:
        return centre[0] + across * width, centre[1] + up * height

    long = world.dice.winding(at(0.28, -0.3), at(-0.33, -0.33), sway=1)
    for river in (long, world.dice.winding(at(-0.2, 0.06), at(-0.44, 0.03), sway=0.5)):
        world.add_water(RIVERS, river, "River", "{}")
    world.add_water(
        RIVERS,
        world.dice.winding(at(0.02, -0.02), (at(0.02, -0.02)[0] + 6, at(0.02, -0.02)[1]), sway=0.1),
        "River",
        "{}",
    )
    for step, up in ((8, -0.35), (19, 0.35), (30, -0.35)):
        x, y = long.coords[step]
        world.add_town(Point(x, y + up), population=2_000_000 + 10_000 * step)
    world.add_water(LAKES, world.dice.blob(at(-0.12, 0.38), 2.6, 1.4), "Lake", "Lake {}")
    world.add_water(LAKES, world.dice.blob(at(0.08, -0.1), 1.6, 1.0), "Alkaline Lake", "Lake {}")
    world.add_water(LAKES, world.dice.blob(at(-0.12, 0.02), 0.5, 0.4), "Lake", "Lake {}")
    world.add_water(LAKES, world.dice.blob(at(0.22, -0.05), 1.8, 1.0), "Reservoir", "{} Res.")


def draw_coast(world: World, land: Shape, centre: Spot) -> None:
    """Towns on the shore, and others a little way inland."""
    for step in range(14):
        shore = land.exterior.interpolate(step / 14, normalized=True)
        world.add_town(LineString([shore, centre]).interpolate(1.8 if step % 2 else 0.08))


def draw_islands(world: World) -> None:
    for number, width in enumerate((1.2, 0.2, 0.9, 0.25, 1.4, 0.15, 0.7, 1.0)):
        centre = (85 + 20 * (number % 4), -15 - 14 * (number // 4))
        world.add_country(world.dice.blob(centre, width, 0.7 * width), "Oceania")
    world.add_country(MultiPolygon([world.dice.blob((-20 + 9 * number, 80), 6, 5) for number in range(2)]))


def draw_pole(world: World) -> None:
    world.add_country(dense(box(-180, -90, 180, -70)), "Antarctica")
    for longitude in range(-140, 160, 56):
        world.add_town(Point(longitude, -71), "Scientific station", population=60)
