"""Checks of where a level name stands, beside a point or in an area, and of where else it could stand."""
import itertools
import math
from typing import Callable

from shapely.geometry import LineString, Point, box

from houses.checks.tallies import Test
from houses.ground import Ground
from houses.labels import Label
from houses.page import Shape, largest_part, parts_of
from houses.sheet import Sheet

# Footprints have a little air round the letters, so a line may graze one.
GRAZE_PX = 1
LEVEL_DEGREES = 1
LEAST_GAP_PX = 4
SEARCH_STEPS = 12

# Whether a footprint suits a feature.
Place = Callable[[Shape, Shape], bool]


def side(footprint: Shape, feature: Shape) -> str:
    """One of TR, T, TL, R, L, BR, B, BL, or nothing for a name on its feature's centre."""
    left, bottom, right, top = footprint.bounds
    across = ((left + right) / 2 - feature.centroid.x) / (right - left)
    up = ((bottom + top) / 2 - feature.centroid.y) / (top - bottom)
    return ("T" if up > 0.25 else "B" if up < -0.25 else "") + ("R" if across > 0.25 else "L" if across < -0.25 else "")


def on(*sides: str) -> Place:
    return lambda footprint, feature: side(footprint, feature) in sides


def centred(footprint: Shape, feature: Shape) -> bool:
    left, _, right, _ = footprint.bounds
    middles = (feature.centroid.x, feature.envelope.centroid.x)
    return any(abs((left + right) / 2 - middle) <= 0.15 * (right - left) for middle in middles)


def clear_of(ground: Ground) -> Place:
    return lambda footprint, _: not ground.meets(footprint.buffer(-GRAZE_PX))


def on_own_side(lines: Ground) -> Place:
    """No line cuts the name, or runs between it and its point. A point that lies on the line has no side."""

    def suits(footprint: Shape, point: Shape) -> bool:
        between = LineString([point, footprint.centroid]).difference(point.buffer(GRAZE_PX))
        return clear_of(lines)(footprint, point) and (between.is_empty or not lines.meets(between))

    return suits


def inside(footprint: Shape, area: Shape) -> bool:
    return footprint.intersection(area).area >= 0.95 * footprint.area


def outside(footprint: Shape, area: Shape) -> bool:
    return footprint.buffer(-GRAZE_PX).intersection(area).area <= 0.02 * min(footprint.area, area.area)


def all_of(*places: Place) -> Place:
    return lambda footprint, feature: all(place(footprint, feature) for place in places)


def stands(place: Place) -> Test:
    return lambda label: place(label.shape, label.feature.shape)


def gap(label: Label) -> float:
    return label.shape.distance(label.feature.shape)


def is_level(label: Label) -> bool:
    return all(abs(angle) <= LEVEL_DEGREES for angle in label.angles)


def span(label: Label) -> float:
    """The name's width, as a share of its area's width at the same height."""
    area = min(parts_of(label.feature.shape), key=lambda part: part.distance(label.middle))
    left, _, right, _ = area.bounds
    width = area.intersection(LineString([(left, label.middle.y), (right, label.middle.y)])).length
    start, _, end, _ = label.shape.bounds
    return (end - start) / width if width else 0


def could_stand(sheet: Sheet, place: Place) -> Test:
    """Whether a free position suits: one of the eight round a point, or one of a grid over an area."""

    def possible(label: Label) -> bool:
        spots = _round_point(label) if label.feature.kind == "point" else _over_area(label)
        return any(sheet.has_room(spot, label) and place(spot, label.feature.shape) for spot in spots)

    return possible


def _round_point(label: Label) -> list[Shape]:
    point, distance = label.feature.shape, max(gap(label), LEAST_GAP_PX)
    spots = []
    for across, up in itertools.product((-1, 0, 1), repeat=2):
        if across or up:
            reach = distance / math.hypot(across, up)
            spots.append(
                _moved(
                    label,
                    Point(point.x + across * (reach + label.length / 2), point.y + up * (reach + label.height / 2)),
                )
            )
    return spots


def _over_area(label: Label) -> list[Shape]:
    left, bottom, right, top = largest_part(label.feature.shape).bounds
    shares = [step / SEARCH_STEPS for step in range(1, SEARCH_STEPS)]
    return [
        _moved(label, Point(left + across * (right - left), bottom + up * (top - bottom)))
        for across in shares
        for up in shares
    ]


def _moved(label: Label, centre: Point) -> Shape:
    return box(
        centre.x - label.length / 2,
        centre.y - label.height / 2,
        centre.x + label.length / 2,
        centre.y + label.height / 2,
    )
