"""The names in labels.geojson, as they are printed."""
import json
import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Iterator

from shapely.geometry import LineString, Point, shape
from shapely.ops import unary_union

from houses.features import Feature
from houses.page import Page, Shape, parts_of

STRAIGHT_SPINE_STEPS = 6


@dataclass(frozen=True)
class Run:
    """A stretch of text in one type."""

    text: str
    size: float
    bold: bool
    italic: bool
    colour: str


@dataclass(eq=False)
class Label:
    feature: Feature
    properties: dict[str, Any]
    boxes: list[Shape]

    @property
    def lines(self) -> list[str]:
        return self.properties.get("lines") or [self.properties["text"]]

    @property
    def text(self) -> str:
        return " ".join(" ".join(self.lines).split())

    @property
    def runs(self) -> list[Run]:
        whole: dict[str, Any] = {**self.properties, "text": self.text}
        parts = [{**whole, **part} for part in self.properties.get("parts", [whole]) if part["text"].strip()]
        return [
            Run(
                part["text"].strip(), part["font_size"], bool(part.get("bold")), bool(part.get("italic")), part["color"]
            )
            for part in parts
        ]

    @cached_property
    def shape(self) -> Shape:
        return unary_union(self.boxes)

    @cached_property
    def angles(self) -> list[float]:
        """The direction of each box's foot, in degrees."""
        return [bearing(*box.exterior.coords[:2]) for box in self.boxes]

    @cached_property
    def spine(self) -> list[Shape]:
        """Points along the middle of the text, from its start to its end."""
        if len(self.boxes) > 1:
            return [box.centroid for box in self.boxes]
        corners = self.boxes[0].exterior.coords
        middle = LineString(
            [LineString([corners[0], corners[3]]).centroid, LineString([corners[1], corners[2]]).centroid]
        )
        return [
            middle.interpolate(step / STRAIGHT_SPINE_STEPS, normalized=True) for step in range(STRAIGHT_SPINE_STEPS + 1)
        ]

    @cached_property
    def middle(self) -> Point:
        return LineString(self.spine).interpolate(0.5, normalized=True)

    @property
    def length(self) -> float:
        return LineString(self.spine).length

    @property
    def height(self) -> float:
        corners = self.boxes[0].exterior.coords
        return math.dist(corners[1], corners[2])


def bearing(start: tuple[float, ...], end: tuple[float, ...]) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def read_labels(path: Path, page: Page, features: list[Feature]) -> Iterator[Label]:
    by_id = {(feature.layer, feature.id): feature for feature in features}
    for row in json.loads(path.read_text(encoding="utf-8"))["features"]:
        properties = row["properties"]
        boxes = parts_of(page.draw(shape(row["geometry"])))
        key = (properties["layer"], str(properties["feature_id"]))
        # Shields, and the labels of areas that GDAL cannot assemble, concern no demand but still take up room.
        nameless = Feature(*key, {}, boxes[0])
        yield Label(nameless if "role" in properties else by_id.get(key, nameless), properties, boxes)
