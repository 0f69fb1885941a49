"""An alpine valley at 1:25,000: the plain and its villages in the west, and the mountains in the east."""
from shapely.geometry import LineString, Point, box

from houses.invented.drawing import Dice, Extract, Layers, Spot
from houses.page import Shape

WIDTH, HEIGHT = 400, 480
STEMS = [
    "Alt",
    "Birk",
    "Dorn",
    "Erl",
    "Falk",
    "Gams",
    "Hasel",
    "Kalk",
    "Lerch",
    "Moos",
    "Nuss",
    "Ried",
    "Stein",
    "Tann",
    "Wald",
    "Zirm",
    "Gold",
    "Hirsch",
    "Rot",
    "Wolf",
]
# Each village's place on the main road, and its population.
VILLAGES = [(3, 4600), (8, 2100), (13, 5200), (18, 430), (23, 5900), (28, 1350), (33, 4100), (38, 3900)]
CAPITAL_AT = 13
# With the class and type that a capital gets when it is read from OpenStreetMap.
CAPITAL = {"capital": "yes", "admin_level": "2", "class": "place", "type": "capital"}


def invent() -> Layers:
    dice, extract = Dice(), Extract((9.0, 46.5), 25_000, (WIDTH, HEIGHT))
    boundary = dice.winding((365, 0), (365, HEIGHT), sway=14)
    extract.add_in_pieces(boundary, None, 4, boundary="administrative", admin_level=2)
    rivers = draw_waters(dice, extract)
    draw_plain(dice, extract)
    draw_mountains(dice, extract, boundary)
    for line, steps in ((rivers[0], (9, 21, 31)), (rivers[1], (5, 27)), (boundary, (16, 35))):
        for step in steps:
            x, y = line.coords[step]
            extract.add(Point(x - 4, y), dice.name(STEMS, ["au", "egg"]), place=("hamlet", "village")[step % 3 == 0])
    return {"liechtenstein": extract.collection()}


def draw_waters(dice: Dice, extract: Extract) -> list[Shape]:
    rivers = [dice.winding((x, 0), (x, HEIGHT), sway=8) for x in (36, 235)]
    for river, name in zip(rivers, ("Rhune", "Salvina")):
        extract.add_in_pieces(river, name, 4, waterway="river")
    for step, length in ((3, 95), (12, 80), (19, 30), (22, 100), (31, 90), (32, -28), (36, -60)):
        x, y = rivers[1].coords[step]
        extract.add_in_pieces(
            dice.winding((x + length, y - abs(length) / 5), (x, y), sway=2),
            dice.name(STEMS, ["bach"]),
            2,
            waterway="stream",
        )
    extract.add_in_pieces(dice.winding((62, 10), (62, 470), sway=3), "Binnengang", 3, waterway="canal")
    for row, sort in enumerate(("drain", "ditch", "drain", "drain")):
        extract.add(
            dice.winding((74, 25 + 120 * row), (72, 85 + 120 * row), sway=1),
            dice.name(STEMS, ["graben"]),
            waterway=sort,
        )
    for row, width in enumerate((7, 2, 9, 3, 6, 3.5, 30)):
        extract.add(
            dice.blob((192, 35 + 62 * row), width, 0.7 * width), dice.name(STEMS, ["see", "weiher"]), natural="water"
        )
    return rivers


def draw_plain(dice: Dice, extract: Extract) -> None:
    road = list(dice.winding((120, 0), (120, HEIGHT), sway=6).coords)
    for start, name in zip(range(0, 40, 10), ("Landstrasse", "Talauer Strasse", "Zollstrasse", "Im Grund")):
        extract.add_in_pieces(LineString(road[start:start + 11]), name, 2, highway="primary")
    for step, population in VILLAGES:
        x, y = road[step]
        capital = CAPITAL if step == CAPITAL_AT else {}
        extract.add(
            Point(x + 9, y + 14), dice.name(STEMS, ["ingen", "wil"]), place="village", population=population, **capital
        )
        west, east = dice.winding((x - 38, y - 3), (x, y), sway=1, steps=8), dice.winding(
            (x, y), (x + 55, y - 5), sway=1, steps=8
        )
        side_road = dice.name(STEMS, ["strasse", "er Strasse"])
        for half in (west, east):
            extract.add(half, side_road, highway="secondary")
        draw_lanes(dice, extract, (x, y))


def draw_lanes(dice: Dice, extract: Extract, centre: Spot) -> None:
    x, y = centre
    for up, sort in (
        (-14, "residential"),
        (-24, dice.choice(("tertiary", "unclassified"))),
        (26, dice.choice(("track", "path"))),
    ):
        name = dice.name(STEMS, ["weg", "gasse", "halde"])
        extract.add(dice.winding((x, y + up), (x + 42, y + up - 3), sway=1, steps=8), name, highway=sort)
    for house in range(6):
        extract.add(box(x + 5 + 3 * house, y - 11, x + 5.8 + 3 * house, y - 10.4), building="yes")


def draw_mountains(dice: Dice, extract: Extract, boundary: Shape) -> None:
    ridge = [boundary.coords[step] for step in (2, 7, 11, 20, 25, 30, 38)]
    pairs = [(x + across, y + up) for x, y in ((272, 78), (275, 180), (270, 300)) for across, up in ((0, 0), (33, 3))]
    for spot in ridge + pairs + [(290, 215), (325, 322)]:
        extract.add(
            Point(spot), dice.name(STEMS, ["spitz", "kopf", "horn"]), natural="peak", ele=dice.randrange(1850, 2600)
        )
    for row in range(4):
        extract.add(
            Point(208, 65 + 110 * row), dice.name(STEMS, ["bühel"]), natural="peak", ele=dice.randrange(900, 1790)
        )
        extract.add(Point(205, 12 + 110 * row), dice.name(STEMS, ["boden", "wiese"]), place="locality")
    for centre, width, height in (((298, 425), 105, 60), ((300, 98), 100, 30), ((330, 200), 26, 20)):
        extract.add(dice.blob(centre, width, height), dice.name(STEMS, ["ried", "moor"]), leisure="nature_reserve")
