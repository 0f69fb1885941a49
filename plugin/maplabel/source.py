"""Writes a layer as the tool's input: its features in the map's system, each with its text and its look."""
import hashlib
import json
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Dict, Iterator, List, Optional, Tuple

from qgis.core import (
    QgsAbstractVectorLayerLabeling, QgsCoordinateTransform, QgsCsException, QgsExpressionContextUtils, QgsFeature,
    QgsFeatureRenderer, QgsFeatureRequest, QgsFeedback, QgsGeometry, QgsReadWriteContext, QgsRectangle,
    QgsRenderContext, QgsVectorLayer, QgsVectorLayerFeatureSource, QgsWkbTypes)
from qgis.PyQt.QtXml import QDomDocument

from . import edges, obstacles, rules
from .lettering import Keys, Lettering, Type
from .looks import Looks
from .placement import Placement, Placing, symbol_keys
from .plane import Spot
from .rim import Rim
from .ruler import Ruler
from .view import View

FULL_PRECISION = 17

# A symbol just outside the frame still reaches into it.
MARGIN_PIXELS = 20

# How much further off than usual a name may stand, to be clear of a blocking item.
DEEPEST_NAMED_PIXELS = 4
USUAL_PRIORITY = 5

# The tool ranks the places of one priority by such fields.
RANK_NUMBERS = re.compile("pop.*|inhabitants|einwohner|importance|scalerank|labelrank|min_label", re.IGNORECASE)
RANK_WORDS = re.compile("(is_)?capital|adm0cap|featurecla|feature_code", re.IGNORECASE)


def name_of(layer_id: str) -> str:
    """The layer's name for the tool. An id holds the user's text, so it names no file."""
    return "layer" + hashlib.sha256(layer_id.encode()).hexdigest()[:12]


@dataclass
class Name:
    """A feature's wish for a label."""
    rule: str
    type: Type
    spot: Spot
    """On the feature, in the tool's plane."""
    is_scattered: bool
    """Of several points, the tool chooses the one to label."""
    is_on_map: bool
    """A point in the frame, or an area that is wholly in it."""


class Source:
    """Made on the main thread. It keeps copies only, so that any thread may write it."""

    def __init__(self, layer: QgsVectorLayer, view: View, was_switched_off: bool) -> None:
        self.id = layer.id()
        self.title = layer.name()
        self.name = name_of(self.id)
        self.view = view
        self.kind = layer.geometryType()
        self.fields = layer.fields()
        self.features = QgsVectorLayerFeatureSource(layer)
        settings = view.settings
        self.transform = settings.layerTransform(layer)
        self.back = QgsCoordinateTransform(settings.destinationCrs(), layer.crs(), settings.transformContext())
        self.clips = [region.geometry() for region in settings.clippingRegions() if region.appliesToLayer(layer)]
        self.blocked = view.blocked()
        self.rim = Rim(view)
        self.renderer, labeling = _style(layer, settings.layerStyleOverrides().get(self.id), was_switched_off)
        self.rules = rules.read(labeling, settings.scale())

        self.context = QgsRenderContext.fromMapSettings(settings)
        self.context.expressionContext().appendScope(QgsExpressionContextUtils.layerScope(layer))
        self.context.expressionContext().setFields(self.fields)
        self.ruler = Ruler(self.context, view.pixels_per_dot)
        is_area = self.kind == QgsWkbTypes.PolygonGeometry
        self.placings = {
            rule.key: Placing(Lettering(rule.settings, self.ruler), is_area)
            for rule in self.rules.walk() if rule.settings}
        self.has_labels = labeling is not None
        self.names: Dict[str, Name] = {}
        """By the feature's id, once the layer is written."""

    def faults(self) -> List[str]:
        expressions = [rule.condition for rule in self.rules.walk()]
        expressions += [placing.lettering.expression for placing in self.placings.values()]
        broken = [expression for expression in expressions if expression is not None and expression.hasParserError()]
        faults = [f"{expression.expression()}: {expression.parserErrorString().strip()}" for expression in broken]

        # A shapefile that has lost its .dbf still opens.
        if self.fields.isEmpty():
            all_settings = [placing.settings for placing in self.placings.values()]
            names = [one.fieldName for one in all_settings if one.drawLabels and not one.isExpression]
            faults += [f"its field {name} cannot be read. Repair its data source." for name in names if name]
        return faults

    def follows_line(self, name: Name) -> bool:
        is_level = self.placings[name.rule].settings.placement == Placement.Horizontal
        return self.kind == QgsWkbTypes.LineGeometry and not is_level

    def write(self, folder: Path, looks: Looks, feedback: QgsFeedback) -> Optional[Path]:
        """Returns None if nothing of the layer is on the map."""
        path = folder / f"{self.name}.geojsonl"
        self.renderer.startRender(self.context, self.fields)
        try:
            with path.open("w", encoding="utf-8") as file:
                for feature in self._features_in_view():
                    if feedback.isCanceled():
                        break
                    file.writelines(self._lines(feature, looks))
        finally:
            self.renderer.stopRender(self.context)
        return path if path.stat().st_size > 0 else None

    def _features_in_view(self) -> Iterator[QgsFeature]:
        reach = self.view.settings.visibleExtent().buffered(MARGIN_PIXELS * self.view.plane.units_per_pixel)

        # Expressions such as $area need the geometry in the layer's own system, so it is transformed later.
        return self.features.getFeatures(QgsFeatureRequest().setFilterRect(self._in_layer_system(reach)))

    def _lines(self, feature: QgsFeature, looks: Looks) -> Iterator[str]:
        self.context.expressionContext().setFeature(feature)
        if not feature.hasGeometry() or not self.renderer.willRenderFeature(feature, self.context):
            return
        geometry = self._in_plane(feature.geometry())
        if geometry is None:
            return
        if self.kind == QgsWkbTypes.PointGeometry:
            geometry = self.rim.drawn_in(geometry)

        shape = geometry.asJson(FULL_PRECISION)
        rank = self._rank(feature)
        for feature_id, keys, fields in self._labels(feature, geometry, looks):
            yield feature_line(feature_id, {**rank, **fields, "look": looks.number(keys)}, shape)

    def _labels(self, feature: QgsFeature, geometry: QgsGeometry, looks: Looks) -> List[Tuple[str, Keys, Keys]]:
        """An id, style keys and fields for each of its labels, or for the bare feature."""
        symbol = symbol_keys(self.renderer.symbolsForFeature(feature, self.context), feature, self.ruler)
        labels: List[Tuple[str, Keys, Keys]] = []
        bare = None
        for rule in self.rules.matching(self.context.expressionContext()):
            placing = self.placings[rule.key]
            obstacle = obstacles.of(placing.lettering, self.kind, symbol["strokeWidth"])
            looks.notice(obstacle)
            lines = placing.lettering.lines()
            if not lines:
                bare = bare or (str(feature.id()), {**symbol, **obstacle.keys}, obstacle.fields)
                continue

            # Only a template breaks a label's text, so each line is a field.
            fields = {f"line{number}": line for number, line in enumerate(lines)}
            type = placing.lettering.type(lines)
            keys = {**symbol, **type.keys, **placing.keys(symbol, type, lines), **obstacle.keys, **edges.keys(type)}
            keys.update(priority=placing.priority(), text="\n".join(f"{{{name}}}" for name in fields))
            feature_id = f"{feature.id()}.{len(labels)}" if labels else str(feature.id())
            self.names[feature_id] = self._name(rule.key, type, geometry)
            if self.kind == QgsWkbTypes.PointGeometry:
                keys["distance"] = self._past_edges(geometry, keys, edges.margin(type))
            labels.append((feature_id, keys, {**fields, **obstacle.fields}))
        if labels:
            return labels
        unruled = obstacles.of(None, self.kind, symbol["strokeWidth"])
        return [bare or (str(feature.id()), {**symbol, **unruled.keys}, {})]

    def _past_edges(self, point: QgsGeometry, keys: Keys, margin: int) -> float:
        """The distance that takes its name clear of the frame or, if it is important, of a legend that it is under."""
        distance = keys["distance"]
        step = self.view.plane.units_per_pixel
        for area in self.blocked if keys["priority"] > USUAL_PRIORITY else []:
            if area.contains(point):
                depth = point.distance(QgsGeometry(area.constGet().boundary())) / step
                if depth < distance + DEEPEST_NAMED_PIXELS:
                    return max(distance, math.ceil(depth) + margin)
        if margin < distance:
            return distance
        return max(distance, math.ceil(margin - point.distance(edges.frame_line(self.rim)) / step) + 1)

    def _name(self, rule: str, type: Type, geometry: QgsGeometry) -> Name:
        inner = geometry.pointOnSurface()
        spot = geometry.vertexAt(0) if inner.isEmpty() else inner.asPoint()
        is_scattered = self.kind == QgsWkbTypes.PointGeometry and geometry.constGet().partCount() > 1
        return Name(rule, type, (spot.x(), spot.y()), is_scattered, self._is_on_map(geometry))

    def _is_on_map(self, geometry: QgsGeometry) -> bool:
        """A line may be a piece of a street that runs mostly beside the map."""
        if self.kind == QgsWkbTypes.PointGeometry:
            return geometry.intersects(self.rim.paper)
        return self.kind == QgsWkbTypes.PolygonGeometry and self.rim.paper.contains(geometry.boundingBox())

    def _rank(self, feature: QgsFeature) -> Keys:
        if self.kind != QgsWkbTypes.PointGeometry:
            return {}
        return {
            name: value for name, value in zip(self.fields.names(), feature.attributes())
            if (RANK_NUMBERS.fullmatch(name) and _is_amount(value))
            or (RANK_WORDS.fullmatch(name) and isinstance(value, (str, int)))}

    def _in_layer_system(self, extent: QgsRectangle) -> QgsRectangle:
        """An empty rectangle, which filters nothing, if the extent has no place in that system."""
        try:
            return self.back.transformBoundingBox(extent)
        except QgsCsException:
            return QgsRectangle()

    def _in_plane(self, geometry: QgsGeometry) -> Optional[QgsGeometry]:
        geometry = QgsGeometry(geometry)
        geometry.convertToStraightSegment()
        try:
            geometry.transform(self.transform)
        except QgsCsException:
            return None
        for clip in self.clips:
            geometry = geometry.intersection(clip)
        if geometry.isEmpty() or not geometry.boundingBox().isFinite():
            return None
        return self.view.plane.shape_from_map(geometry)


def feature_line(feature_id: str, properties: Keys, shape: str) -> str:
    return f'{{"type":"Feature","id":"{feature_id}","properties":{json.dumps(properties)},"geometry":{shape}}}\n'


def _is_amount(value: object) -> bool:
    """OpenStreetMap's populations are text."""
    if isinstance(value, str):
        return value.isascii() and value.isdigit()
    return isinstance(value, (int, float)) and 0 <= value < math.inf


def _style(
        layer: QgsVectorLayer, override: Optional[str],
        was_switched_off: bool) -> Tuple[QgsFeatureRenderer, Optional[QgsAbstractVectorLayerLabeling]]:
    """The layer's own, or that of a map theme or of a layout map with locked styles."""
    if not override:
        return layer.renderer().clone(), layer.labeling() if layer.labelsEnabled() or was_switched_off else None

    document = QDomDocument()
    document.setContent(override)
    root = document.documentElement()
    renderer = QgsFeatureRenderer.load(root.firstChildElement("renderer-v2"), QgsReadWriteContext())
    labeling = QgsAbstractVectorLayerLabeling.create(root.firstChildElement("labeling"), QgsReadWriteContext())
    is_labelled = root.attribute("labelsEnabled") == "1" or was_switched_off
    return renderer or layer.renderer().clone(), labeling if is_labelled else None
