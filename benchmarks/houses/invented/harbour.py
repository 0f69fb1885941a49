"""A harbour town at 1:4,000: a slanted grid of streets above a broad river. Its names come in two languages."""
import itertools
from dataclasses import dataclass
from typing import Any, Iterator

from shapely.affinity import rotate
from shapely.geometry import LineString, Point, box

from houses.invented.drawing import Dice, Extract, Layers, Spot
from houses.page import Shape

COLUMNS, ROWS = 7, 6
BLOCK_WIDTH, BLOCK_HEIGHT = 56, 42
LEFT, QUAY = 45, 75
SHORE = QUAY - 9
SLANT_DEGREES = 18
SIZE = (490, 420)
ACROSS = ["primary", "residential", "secondary", "pedestrian", "primary", "residential", "tertiary"]
UPHILL = ["residential", "secondary", "residential", "primary", "tertiary", "residential", "pedestrian", "residential"]
# The class and type that an address without a name gets when it is read from OpenStreetMap.
BARE_ADDRESS = {"class": "place", "type": "house"}
UNWANTED = [
    ("amenity", "cafe"),
    ("amenity", "fast_food"),
    ("shop", "clothes"),
    ("amenity", "bar"),
    ("tourism", "hostel"),
    ("amenity", "bank"),
    ("amenity", "fast_food"),
    ("tourism", "guest_house"),
    ("amenity", "pharmacy"),
    ("amenity", "pub"),
    ("shop", "bakery"),
    ("amenity", "parking"),
]


@dataclass(frozen=True)
class Language:
    layer: str
    river: str
    avenue: str
    streets: list[str]
    steps: str
    churches: list[str]
    museum: str
    hotel: str
    garden: str
    starts: list[str]
    ends: list[str]


PORTUGUESE = Language(
    "porto",
    "Rio Salgueiro",
    "Avenida",
    ["Rua de", "Avenida", "Rua", "Travessa de"],
    "Escadas de",
    ["Igreja de Nossa Senhora da", "Capela do Senhor de", "Igreja Paroquial de"],
    "Museu Nacional de",
    "Hotel",
    "Jardim de",
    ["Al", "Bar", "Cas", "Fon", "Gra", "Lou", "Mar", "Nog", "Oli", "Pom", "Ser", "Tav", "Val", "Vim", "Ros", "Bel"],
    ["eira", "elo", "inho", "osa", "ado", "ares", "al", "ela", "ida", "anha", "edo", "im", "oso", "ante"],
)
FRENCH = Language(
    "monaco",
    "La Sauvère",
    "Avenue",
    ["Avenue de", "Boulevard", "Rue", "Avenue"],
    "Escalier de",
    ["Église Saint", "Chapelle de", "Église Sainte"],
    "Musée de",
    "Hôtel",
    "Jardin de",
    ["Al", "Beau", "Char", "Fon", "Gri", "Lau", "Mar", "Nor", "Oli", "Pom", "Ser", "Tou", "Val", "Vil", "Ros", "Bel"],
    ["ville", "mont", "ière", "court", "elle", "ain", "ac", "ette", "eron", "ange", "ieux", "ard", "ine", "ay"],
)


class Town:
    """Draws on an upright grid, and slants whatever is drawn."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.dice = Dice()
        self.extract = Extract((-9.5, 42.0), 4000, SIZE)

    def name(self, generic: str = "") -> str:
        return f"{generic} {self.dice.name(self.language.starts, self.language.ends)}".strip()

    def add(self, shape: Shape, name: str = "", **tags: Any) -> None:
        self.extract.add(rotate(shape, SLANT_DEGREES, origin=(SIZE[0] / 2, SIZE[1] / 2)), name or None, **tags)


def invent(language: Language) -> Layers:
    town = Town(language)
    town.add(box(-60, SHORE - 42, SIZE[0] + 60, SHORE), natural="water", water="river")
    town.add(LineString([(SIZE[0] + 60, SHORE - 21), (-60, SHORE - 21)]), language.river, waterway="river")
    draw_streets(town)
    draw_quay(town)
    uses = itertools.cycle(
        [draw_hotel, draw_church, draw_garden, draw_hotel, draw_museum, draw_church, draw_lanes, draw_hotel]
    )
    turns = {use: itertools.count() for use in (draw_hotel, draw_church, draw_garden, draw_museum, draw_lanes)}
    unwanted = itertools.cycle(UNWANTED)
    for (row, column), use in zip(itertools.product(range(ROWS), range(COLUMNS)), uses):
        use(town, corner(column, row), next(turns[use]))
        if use not in (draw_garden, draw_lanes):
            draw_frontage(town, corner(column, row), unwanted)
    return {language.layer: town.extract.collection()}


def corner(column: int, row: int) -> Spot:
    return LEFT + column * BLOCK_WIDTH, QUAY + row * BLOCK_HEIGHT


def draw_streets(town: Town) -> None:
    generics = itertools.cycle(town.language.streets)
    across = [[corner(column, row) for column in range(COLUMNS + 1)] for row in range(ROWS + 1)]
    for corners, sort in zip(across + [list(column) for column in zip(*across)], ACROSS + UPHILL):
        name = town.name(next(generics))
        for start, end in zip(corners, corners[1:]):
            town.add(LineString([start, end]), name, highway=sort)


def draw_quay(town: Town) -> None:
    """Between the lowest street and the water, where a name is tempted onto the river."""
    for column in range(COLUMNS):
        x, _ = corner(column, 0)
        tags = {"tourism": "hotel"} if column % 2 else {"amenity": "restaurant"}
        town.add(Point(x + 25, SHORE + 3), town.name(), **tags)


def draw_frontage(town: Town, block: Spot, unwanted: Iterator[tuple[str, str]]) -> None:
    x, y = block
    door = town.dice.choice(
        [(x + 12, y + 4), (x + 4, y + 31), (x + BLOCK_WIDTH - 4, y + 31), (x + 20, y + BLOCK_HEIGHT - 4)]
    )
    town.add(Point(door), town.name(), amenity="restaurant")
    key, value = next(unwanted)
    town.add(Point(x + 44, y + 5), town.name(), **{key: value})
    for spot in ((x + 32, y + 3.5), (x + 3.5, y + 12)):
        town.add(Point(spot).buffer(1.5, cap_style=3), building="yes")
        town.add(Point(spot), **BARE_ADDRESS, **{"addr:housenumber": str(town.dice.randrange(1, 200))})


def draw_hotel(town: Town, block: Spot, turn: int) -> None:
    spot = Point(block[0] + 28, block[1] + 21)
    name = town.name(town.language.hotel if turn % 4 else "")
    stars = (5, 3, None, 4, 2)[turn % 5]
    if turn % 2:
        town.add(spot.buffer(3, cap_style=3), name, tourism="hotel", stars=stars, building="yes")
    else:
        town.add(spot, name, tourism="hotel", stars=stars)


def draw_church(town: Town, block: Spot, turn: int) -> None:
    (x, y), (width, depth) = block, ((10, 6), (2.6, 2.4), (6, 8), (26, 11))[turn % 4]
    building = box(x + 28 - width / 2, y + 25 - depth / 2, x + 28 + width / 2, y + 25 + depth / 2)
    town.add(
        building,
        town.name(town.language.churches[turn % 3]),
        amenity="place_of_worship",
        religion="christian",
        building="church",
    )


def draw_museum(town: Town, block: Spot, turn: int) -> None:
    spot = Point(block[0] + 28, block[1] + 21)
    town.add(spot if turn % 2 else spot.buffer(5, cap_style=3), town.name(town.language.museum), tourism="museum")


def draw_garden(town: Town, block: Spot, turn: int) -> None:
    width, depth = ((48, 34), (11, 8))[turn % 2]
    lawn = town.dice.blob((block[0] + BLOCK_WIDTH / 2, block[1] + BLOCK_HEIGHT / 2), width, depth)
    town.add(lawn, town.name(town.language.garden), leisure=("park", "garden", "garden", "park")[turn % 4])


def draw_lanes(town: Town, block: Spot, turn: int) -> None:
    x, y = block
    town.add(
        LineString([(x, y + 10), (x + BLOCK_WIDTH, y + 10)]),
        town.name(town.language.steps),
        highway=("steps", "footway")[turn % 2],
    )
    tunnel = LineString([(x, y + 21), (x + BLOCK_WIDTH, y + 21)])
    town.add(tunnel, town.name(town.language.avenue), highway=("primary", "residential")[turn % 2], tunnel="yes")
    # Dead ends of several lengths, so that some hold their name only if it is shortened.
    dead_end = LineString([(x, y + 32), (x + 6 + turn, y + 32)])
    town.add(dead_end, town.name(town.language.avenue), highway="residential")
