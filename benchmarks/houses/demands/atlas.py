"""The demands of atlas.md."""
import math
import re

from shapely.ops import unary_union

from houses.checks.lettering import ends_in, has_word, in_capitals, reads, set_in, shortens
from houses.checks.lines import Lines
from houses.checks.positions import GRAZE_PX, all_of, could_stand, gap, is_level, on, on_own_side, outside, span, stands
from houses.checks.tallies import ALWAYS, Tallies, Tally, Test, Verdicts
from houses.features import Feature
from houses.ground import Ground
from houses.labels import Label
from houses.page import MM, MM2, PT, Shape, largest_part, parts_of
from houses.sheet import Sheet

MILLION = 1_000_000
TOUCH_PX = 0.5
ON_THE_SEA = 2 / 3
WHOLLY = 0.97
# These are capitals in some sense only, so either rule may hold for them.
DOUBTFUL_CAPITALS = ("Admin-0 capital alt", "Admin-0 region capital")


def judge(sheet: Sheet) -> Verdicts:
    for chapter in (town_type, town_positions, countries, hydrography, spacing):
        yield from chapter(sheet, Tallies(sheet))


def is_capital(town: Feature) -> bool:
    return town.fields["featurecla"] == "Admin-0 capital"


def all_towns(sheet: Sheet) -> list[Feature]:
    return [
        town
        for town in sheet.named("pop_max")
        if town.fields["featurecla"] not in ("Scientific station", *DOUBTFUL_CAPITALS)
    ]


def selected_towns(sheet: Sheet) -> list[Feature]:
    return [town for town in all_towns(sheet) if is_capital(town) or town.number("pop_max") >= MILLION]


def all_rivers(sheet: Sheet) -> list[Feature]:
    return sheet.named("featurecla", "River", "Lake Centerline")


def town_type(sheet: Sheet, tally: Tallies) -> Verdicts:
    towns = selected_towns(sheet)

    def millions(least: float, limit: float = math.inf) -> list[Feature]:
        return [town for town in towns if least * MILLION <= town.number("pop_max") < limit * MILLION]

    def gives_population(label: Label) -> bool:
        figure = re.search(r"\((\d+\.\d)\)$", label.text)
        return figure is not None and abs(float(figure[1]) - label.feature.number("pop_max") / MILLION) <= 0.0501

    yield "Towns of under one million inhabitants omitted", tally.unnamed(
        [town for town in all_towns(sheet) if not is_capital(town) and town.number("pop_max") < MILLION],
        kept=millions(0, 1),
    )
    yield "5 million and over | 9 pt | Bold", tally.every(millions(5), set_in(9 * PT, bold=True))
    yield "1 million to under 5 million | 7 pt | Regular", tally.every(millions(1, 5), set_in(7 * PT, bold=False))
    yield "Under 1 million | 6 pt | Regular", tally.every(millions(0, 1), set_in(6 * PT, bold=False))
    yield "National capitals in red", tally.every(
        towns, lambda label: set_in(colour="#c00020" if is_capital(label.feature) else "black")(label)
    )
    yield "Cities of 10 million and over in capital letters", tally.every(millions(10), in_capitals)
    yield "Their population follows the name in brackets", tally.every(millions(10), gives_population)
    yield "This figure in 6 pt regular", tally.every(millions(10), ends_in(6 * PT, bold=False))
    yield "name them in 5.5 pt italic", tally.every(
        sheet.named("featurecla", "Scientific station"), set_in(5.5 * PT, italic=True)
    )


def town_positions(sheet: Sheet, tally: Tallies) -> Verdicts:
    towns = selected_towns(sheet)
    parts = [(part, country) for country in sheet.tagged("NAME") for part in parts_of(country.shape)]
    nation = {id(part): country for part, country in parts}
    states = Ground(part for part, _ in parts)
    land = Ground([unary_union(states.shapes)])
    coast = Ground(part.boundary for part in land.shapes)
    rivers = Ground(river.shape for river in all_rivers(sheet))
    coastal = [town for town in towns if coast.meets(town.shape, 1 * MM)]
    inland = [town for town in towns if land.meets(town.shape) and not coast.meets(town.shape, 3 * MM)]

    def on_sea(footprint: Shape, _: Shape) -> bool:
        return 1 - states.share_of(footprint) >= ON_THE_SEA

    def on_land(footprint: Shape, _: Shape) -> bool:
        return states.share_of(footprint) >= WHOLLY

    def at_home(footprint: Shape, town: Shape) -> bool:
        home = min(states.near(town, 2 * MM), key=town.distance, default=None)
        return all(
            home is not None and nation[id(part)] is nation[id(home)]
            for part in states.near(footprint.buffer(-GRAZE_PX))
        )

    own_bank = on_own_side(rivers)
    yield "Coastal towns (within 1 mm of the sea) named on the sea", tally.where_possible(
        coastal, stands(on_sea), could_stand(sheet, all_of(on_sea, at_home, own_bank))
    )
    yield "named wholly on land where possible", tally.where_possible(
        [town for town in inland if coast.meets(town.shape, 15 * MM)],
        stands(on_land),
        could_stand(sheet, all_of(on_land, at_home, own_bank)),
    )
    yield "First choice for an inland town: upper right", tally.where_possible(
        inland, stands(on("TR")), could_stand(sheet, all_of(on("TR"), on_land, at_home, own_bank))
    )
    yield "not to stray into a neighbouring country", tally.where_possible(
        [town for town in towns if not at_home(town.shape.buffer(8 * MM), town.shape)],
        stands(at_home),
        could_stand(sheet, all_of(at_home, own_bank)),
    )
    yield "has its name on its own bank, not cut by the river", tally.where_possible(
        [town for town in towns if rivers.meets(town.shape, 2 * MM)],
        stands(own_bank),
        could_stand(sheet, all_of(own_bank, at_home)),
    )
    yield "No town name more than 2.5 mm from its dot", tally.every(
        towns, lambda label: gap(label) <= 2.5 * MM + TOUCH_PX
    )


def countries(sheet: Sheet, tally: Tallies) -> Verdicts:
    def between(least: float, limit: float = math.inf) -> list[Feature]:
        """A country of many parts is judged only if it falls in the same class as its main part."""
        return [
            country
            for country in sheet.named("NAME")
            if least * MM2 <= largest_part(country.shape).area and country.shape.area < limit * MM2
        ]

    def but_repeats(holds: Test) -> Test:
        return lambda label: label.text.startswith("(") or holds(label)

    sizes = {
        country: size
        for size, group in ((12, between(2500)), (8, between(400, 2500)), (6, between(1, 400)))
        for country in group
    }
    named, small = between(1), between(1, 20)

    yield "Capital letters, dark grey", tally.every(named, set_in(colour="#484848", capitals=True))
    yield "Countries of over 2,500 mm² in 12 pt", tally.every(
        list(sizes), but_repeats(lambda label: set_in(sizes[label.feature] * PT)(label))
    )
    yield "run along the parallels: never slanted, never curved", tally.every(named, is_level)
    yield "spans at least half the country's width", tally.every(
        between(2500), but_repeats(lambda label: span(label) >= 0.5)
    )
    yield "use the customary abbreviation", tally.every(
        small, lambda label: reads(label, label.feature.fields["ABBREV"])
    )
    yield "place it outside the territory", tally.every(small, stands(outside))
    yield "Under 1 mm²: no name", tally.unnamed(between(0, 1), kept=named)
    yield "repeats the name of its country, in brackets", detached_parts(sheet, named)


def detached_parts(sheet: Sheet, named: list[Feature]) -> Tally:
    cases = []
    for country in named:
        repeats = [label for label in sheet.labels_of([country]) if reads(label, f"({country.name})")]
        _, *detached = sorted(parts_of(country.shape), key=lambda part: -part.area)
        cases += [
            (country.name, any(part.intersects(label.shape) for label in repeats))
            for part in detached
            if part.area > 400 * MM2
        ]
    return Tallies(sheet).of(cases, named, ALWAYS)


def hydrography(sheet: Sheet, tally: Tallies) -> Verdicts:
    lines = Lines(sheet)
    short = [river for river in all_rivers(sheet) if sheet.courses[river].shape.length < 25 * MM]
    rivers = [river for river in all_rivers(sheet) if river not in short]
    natural = sheet.named("featurecla", "Lake", "Alkaline Lake")
    lakes = [lake for lake in natural if lake.shape.area >= 4 * MM2]

    yield "Rivers and lakes in 6 pt blue italic", tally.every(
        rivers + lakes, set_in(6 * PT, italic=True, colour="blue")
    )
    yield "Under 25 mm long: no name", tally.unnamed(short, kept=rivers)
    yield "follow the river's course, preferably above the line", tally.where_possible(
        rivers, lines.lies_above, lines.could_move(lambda *_: True)
    )
    yield "named at least twice where possible", lines.named_twice(rivers, longer_than=90 * MM)
    yield "Reservoirs not named, nor any lake of under 4 mm²", tally.unnamed(
        sheet.named("featurecla", "Reservoir") + [lake for lake in natural if lake not in lakes], kept=lakes
    )
    yield '"Lake" always shortened to "L."', tally.every(
        [lake for lake in lakes if has_word(lake.name, "Lake")], shortens({"Lake": "L."})
    )


def spacing(sheet: Sheet, tally: Tallies) -> Verdicts:
    cases = [
        (label.text, not sheet.names_near(label.shape, 0.5 * MM - TOUCH_PX, but=[label])) for label in sheet.labels
    ]
    yield "At least 0.5 mm clear between any two names", tally.of(cases, selected_towns(sheet), ALWAYS)
