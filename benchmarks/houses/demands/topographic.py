"""The demands of topographic.md."""
import itertools
import re

from shapely.geometry import Point

from houses.checks.lettering import ends_in, reads, set_in
from houses.checks.lines import Lines
from houses.checks.positions import (
    all_of,
    centred,
    clear_of,
    could_stand,
    gap,
    is_level,
    on,
    on_own_side,
    outside,
    side,
    span,
    stands,
)
from houses.checks.tallies import ALWAYS, MOSTLY, Tallies, Tally, Verdicts
from houses.features import Feature
from houses.ground import Ground
from houses.labels import Label
from houses.page import MM, MM2, PT, Shape
from houses.sheet import Sheet

TOUCH_PX = 1
LESSER_ROADS = (
    "tertiary",
    "unclassified",
    "residential",
    "living_street",
    "service",
    "pedestrian",
    "track",
    "path",
    "footway",
    "cycleway",
    "steps",
)


def judge(sheet: Sheet) -> Verdicts:
    for chapter in (settlements, relief, waters, roads, reserves):
        yield from chapter(sheet, Tallies(sheet))


def state_boundary(sheet: Sheet) -> list[Shape]:
    return [feature.shape for feature in sheet.tagged("admin_level", "2") if feature.kind == "line"]


def settlements(sheet: Sheet, tally: Tallies) -> Verdicts:
    places = sheet.named("place", "village", "hamlet")
    capital = [place for place in places if place.fields.get("capital") == "yes"]
    villages = [village for village in sheet.named("place", "village") if village not in capital]
    dividers = Ground(state_boundary(sheet) + [river.shape for river in sheet.tagged("waterway", "river")])

    def inhabitants(least: float, limit: float) -> list[Feature]:
        return [village for village in villages if least <= village.number("population") < limit]

    yield "4,000 or more | 12 pt bold", tally.every(inhabitants(4000, 1e9), set_in(12 * PT, bold=True))
    yield "1,000 to 3,999 | 9 pt regular", tally.every(
        inhabitants(1000, 4000), set_in(9 * PT, bold=False, italic=False)
    )
    yield "Fewer than 1,000, or not recorded | 8 pt regular", tally.every(
        inhabitants(0, 1000), set_in(8 * PT, bold=False, italic=False)
    )
    yield "the national capital shall be lettered in bold capitals of 14 pt", tally.every(
        capital, set_in(14 * PT, bold=True, capitals=True)
    )
    yield "to the upper right of its point wherever possible", tally.where_possible(
        places, stands(on("TR")), could_stand(sheet, all_of(on("TR"), on_own_side(dividers)))
    )
    yield "never stand level with the point", tally.every(
        places, lambda label: side(label.shape, label.feature.shape) not in ("L", "R", "")
    )
    yield "wholly on the same side as the place itself", tally.every(
        [place for place in places if dividers.meets(place.shape, 15 * MM)], stands(on_own_side(dividers))
    )
    yield "localities shall be named in grey italic of 6.5 pt", tally.every(
        sheet.named("place", "locality"), set_in(6.5 * PT, italic=True, colour="grey")
    )


def relief(sheet: Sheet, tally: Tallies) -> Verdicts:
    peaks = [peak for peak in sheet.named("natural", "peak") if peak.number("ele")]
    summits = [peak for peak in peaks if peak.number("ele") >= 1800]
    boundary = Ground(state_boundary(sheet))
    above = all_of(on("T"), centred)

    yield "Summits shall be named in black upright type of 7 pt", tally.every(
        summits, set_in(7 * PT, italic=False, colour="black")
    )
    yield "The height in metres shall follow the name of the summit", tally.every(summits, gives_height)
    yield "in figures of 5.5 pt", tally.every(summits, ends_in(5.5 * PT))
    yield "Summits lower than 1,800 m shall not be named", tally.unnamed(
        [peak for peak in peaks if peak not in summits], kept=summits
    )
    yield "centred above the summit wherever possible", tally.where_possible(
        summits, stands(above), could_stand(sheet, all_of(above, clear_of(boundary)))
    )
    yield "no nearer than 1.5 mm to the summit point, and no further from it than 4 mm", tally.every(
        summits, lambda label: 1.5 * MM - TOUCH_PX <= gap(label) <= 4 * MM + TOUCH_PX
    )
    yield "shall not be cut by the state boundary", tally.every(
        [summit for summit in summits if boundary.meets(summit.shape, 15 * MM)], stands(clear_of(boundary))
    )
    yield "aligned on a common baseline", common_baselines(sheet, summits)


def gives_height(label: Label) -> bool:
    name, height = label.feature.name, round(label.feature.number("ele"))
    return reads(label, f"{name} {height}") or reads(label, f"{name} {height:,}")


def common_baselines(sheet: Sheet, summits: list[Feature]) -> Tally:
    cases = []
    for first, second in itertools.combinations(sheet.labels_of(summits), 2):
        one, other = first.feature.shape, second.feature.shape
        if one.distance(other) < 40 * MM and abs(one.y - other.y) < 5 * MM:
            cases.append(
                (f"{first.text} and {second.text}", abs(first.shape.bounds[1] - second.shape.bounds[1]) <= TOUCH_PX)
            )
    return Tallies(sheet).of(cases, summits, ALWAYS)


def waters(sheet: Sheet, tally: Tallies) -> Verdicts:
    lines = Lines(sheet)
    rivers, canals, all_streams = (sheet.named("waterway", sort) for sort in ("river", "canal", "stream"))
    short = [stream for stream in all_streams if sheet.courses[stream].shape.length < 40 * MM]
    streams = [stream for stream in all_streams if stream not in short]
    lakes = [lake for lake in sheet.named("natural", "water") if lake.kind == "area"]
    ponds = [lake for lake in lakes if lake.shape.area < 10 * MM2]
    larger = [lake for lake in lakes if lake not in ponds]

    def in_upper_half(label: Label, place: Shape) -> bool:
        return lines.course(label).main_stretch.project(place.centroid, normalized=True) <= 0.5

    def named_upstream(label: Label) -> bool:
        return any(in_upper_half(label, other.middle) for other in sheet.labels_of(lines.course(label).pieces))

    yield "in italic, in the series blue", tally.every(rivers + canals + streams, set_in(italic=True, colour="#0060a8"))
    yield "Rivers take 9 pt, and canals and streams 7 pt", tally.every(
        rivers + canals + streams, lambda label: set_in((9 if label.feature in rivers else 7) * PT)(label)
    )
    yield "Drains and ditches shall not be named", tally.unnamed(
        sheet.named("waterway", "drain", "ditch"), kept=streams
    )
    yield "whole length on the sheet is less than 40 mm", tally.unnamed(short, kept=streams)
    yield "follow its course, beside the line and not upon it", tally.every(canals + streams, lines.lies_beside)
    yield "named in the upper half of its course", tally.where_possible(
        streams, named_upstream, lines.could_move(in_upper_half)
    )
    yield "named again within 80 mm below each confluence", named_below_confluences(sheet, rivers, all_streams)
    yield "less than 10 mm² shall not be named", tally.unnamed(ponds, kept=larger)
    yield "named horizontally, outside the shoreline", tally.every(
        larger, lambda label: is_level(label) and stands(outside)(label)
    )


def named_below_confluences(sheet: Sheet, rivers: list[Feature], streams: list[Feature]) -> Tally:
    lines = Lines(sheet)
    cases = []
    for river, stream in itertools.product(lines.courses(rivers), lines.courses(streams)):
        mouth, labels = Point(stream.main_stretch.coords[-1]), sheet.labels_of(river.pieces)
        if river is stream or not labels or mouth.distance(river.main_stretch) > TOUCH_PX:
            continue

        def is_below(place: Shape) -> bool:
            return 0 < river.main_stretch.project(place) - river.main_stretch.project(mouth) <= 80 * MM

        named = any(is_below(label.middle) for label in labels)
        if named or any(is_below(stretch.centroid) for stretch in lines.free_stretches(labels[0], ignoring=labels)):
            cases.append((f"{labels[0].text} below {stream.pieces[0].name}", named))
    return Tallies(sheet).of(cases, rivers, MOSTLY)


def roads(sheet: Sheet, tally: Tallies) -> Verdicts:
    lines = Lines(sheet)
    main = [road for road in sheet.named("highway", "primary", "secondary") if road.kind == "line"]
    lesser = [road for road in sheet.named("highway", *LESSER_ROADS) if road.kind == "line"]
    junctions = Ground(
        first.shape.intersection(second.shape)
        for first, second in itertools.combinations(main, 2)
        if first.name != second.name and first.shape.intersects(second.shape)
    )

    def shortened(label: Label) -> bool:
        return reads(label, re.sub(r"([Ss]tr)asse\b", r"\1.", label.feature.name))

    yield "Roads below the secondary class", tally.unnamed(lesser, kept=main)
    yield 'the ending "strasse" shall always be shortened', tally.every(
        [road for road in main if re.search(r"[Ss]trasse\b", road.name)], shortened
    )
    yield "kept clear of its junctions", tally.where_possible(
        [road for road in main if junctions.meets(sheet.courses[road].shape, TOUCH_PX)],
        stands(clear_of(junctions)),
        lines.could_move(lambda label, stretch: not junctions.meets(stretch, label.height)),
    )


def reserves(sheet: Sheet, tally: Tallies) -> Verdicts:
    whole = [
        reserve for reserve in sheet.named("leisure", "nature_reserve") if sheet.frame.contains(reserve.shape.centroid)
    ]
    yield "Nature reserves shall be named in green capitals", tally.every(whole, set_in(colour="green", capitals=True))
    yield "spaced out to span at least half of the reserve's width", tally.every(
        [reserve for reserve in whole if reserve.shape.area > 2000 * MM2], lambda label: span(label) >= 0.5
    )
