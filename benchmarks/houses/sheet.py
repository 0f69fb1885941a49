"""A finished map: the input's features and the names that were placed, both on the page."""
import json
from collections import defaultdict
from pathlib import Path
from typing import Iterable

from houses.courses import join_courses
from houses.features import Feature, read_features
from houses.ground import Ground
from houses.labels import Label, read_labels
from houses.page import Page, Shape

MAIN_KEYS = ("amenity", "highway", "historic", "leisure", "natural", "place", "railway", "shop", "tourism", "waterway")
SYMBOL_RADIUS_PX = 5


class Sheet:
    def __init__(self, inputs: list[Path], result: Path) -> None:
        page = Page(json.loads((result / "report.json").read_text(encoding="utf-8"))["view"])
        self.frame = page.frame
        self.features = [
            feature for path in inputs for feature in read_features(path, page) if not feature.shape.is_empty
        ]
        self.courses = join_courses(self.features, self.frame)
        self.labels = list(read_labels(result / "labels.geojson", page, self.features))
        self._labels_of: dict[Feature, list[Label]] = defaultdict(list)
        for label in self.labels:
            label.feature = self._piece_under(label)
            self._labels_of[label.feature].append(label)
        self._boxes = Ground(box for label in self.labels for box in label.boxes)
        self._symbols = Ground(feature.shape for feature in self._labels_of if feature.kind == "point")

    def tagged(self, key: str, *values: str) -> list[Feature]:
        """The features with one of these values, or with any if none is given."""
        return [
            feature
            for feature in self.features
            if key in feature.fields and (not values or feature.fields[key] in values)
        ]

    def named(self, key: str, *values: str) -> list[Feature]:
        """The named ones in the frame. What is two things at once may follow either rule, and is left out."""
        return [
            feature
            for feature in self.tagged(key, *values)
            if feature.name and self.shows(feature) and sum(main in feature.fields for main in MAIN_KEYS) <= 1
        ]

    def shows(self, feature: Feature) -> bool:
        return self.frame.intersects(feature.shape)

    def labels_of(self, features: Iterable[Feature]) -> list[Label]:
        return [label for feature in features for label in self._labels_of.get(feature, [])]

    def names_near(self, shape: Shape, reach: float, but: Iterable[Label]) -> bool:
        own = {id(box) for label in but for box in label.boxes}
        return any(id(box) not in own for box in self._boxes.near(shape, reach))

    def has_room(self, footprint: Shape, label: Label, clearance: float = 2) -> bool:
        """Whether a label could move there, with every other name and symbol staying where it is."""
        if not self.frame.contains(footprint) or self.names_near(footprint, clearance, but=[label]):
            return False
        return all(symbol is label.feature.shape for symbol in self._symbols.near(footprint, SYMBOL_RADIUS_PX))

    def _piece_under(self, label: Label) -> Feature:
        """A joined line's label is filed under any piece, but a reader takes it for the one that it lies on."""
        if label.feature not in self.courses or label.feature.shape.distance(label.middle) <= 1.5 * label.height:
            return label.feature
        return min(self.courses[label.feature].pieces, key=lambda piece: piece.shape.distance(label.middle))
