"""Streets and rivers as a reader sees them: the pieces of one name, joined."""
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from shapely.geometry import MultiLineString
from shapely.ops import linemerge

from houses.features import Feature
from houses.page import Shape, parts_of

WIDEST_GAP_PX = 4


@dataclass(eq=False)
class Course:
    pieces: list[Feature]
    frame: Shape

    @cached_property
    def shape(self) -> Shape:
        return linemerge(MultiLineString([part for piece in self.pieces for part in parts_of(piece.shape)]))

    @cached_property
    def main_stretch(self) -> Shape:
        """The longest unbranched stretch in the frame, in the direction in which its pieces are drawn."""
        stretch = max(
            parts_of(self.shape.intersection(self.frame)) or parts_of(self.shape), key=lambda part: part.length
        )
        drawn = (part for piece in self.pieces for part in parts_of(piece.shape))
        sample = min(drawn, key=lambda part: part.interpolate(0.5, normalized=True).distance(stretch))
        before, after = (stretch.project(sample.interpolate(share, normalized=True)) for share in (0.4, 0.6))
        return stretch if before <= after else type(stretch)(stretch.coords[::-1])


def join_courses(features: list[Feature], frame: Shape) -> dict[Feature, Course]:
    namesakes: dict[tuple[str, str, bool, bool], list[list[Feature]]] = defaultdict(list)
    for piece in features:
        if piece.kind != "line" or not piece.name:
            continue
        groups = namesakes[piece.layer, piece.name, "highway" in piece.fields, "waterway" in piece.fields]
        touched = [
            group for group in groups if any(piece.shape.distance(other.shape) <= WIDEST_GAP_PX for other in group)
        ]
        groups[:] = [group for group in groups if group not in touched] + [sum(touched, [piece])]
    courses = [Course(group, frame) for groups in namesakes.values() for group in groups]
    return {piece: course for course in courses for piece in course.pieces}
