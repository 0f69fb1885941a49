"""Writes a layer as the tool's input: its features in the map's system, each with its text and its look."""
import json
from pathlib import Path
from typing import Dict, Iterator, List, Optional, Tuple

from qgis.core import (
    QgsCoordinateTransform, QgsCsException, QgsExpressionContextUtils, QgsFeature, QgsFeatureRequest, QgsFeedback, QgsGeometry,
    QgsRectangle, QgsRenderContext, QgsVectorLayer, QgsVectorLayerFeatureSource)

from . import gaps, rules
from .lettering import Keys, Lettering
from .placement import placement_keys, symbol_keys
from .view import View

FULL_PRECISION = 17

# A symbol just outside the frame still reaches into it.
MARGIN_PIXELS = 20


class Looks:
    """The distinct looks of a map's features. Each becomes one rule of the style."""

    def __init__(self) -> None:
        self.numbers: Dict[str, int] = {}

    def number(self, keys: Keys) -> int:
        return self.numbers.setdefault(json.dumps(keys), len(self.numbers))

    def style(self, fitting: List[str]) -> Keys:
        style_rules = [{"where": {"look": number}, **json.loads(keys)} for keys, number in self.numbers.items()]

        # QGIS labels equal names however near they are, and a layer's settings cannot ask otherwise in every version.
        # It also draws every symbol whatever we say, so none can yield.
        return {
            "text": False, "fitting": fitting, "duplicateDistance": 0, "symbolCoverable": True, "rules": style_rules,
        }


class Source:
    """Made on the main thread. It keeps copies only, so that any thread may write it."""

    def __init__(self, layer: QgsVectorLayer, view: View, is_labelled: bool, file_name: str) -> None:
        self.id = layer.id()
        self.title = layer.name()
        self.file_name = file_name
        self.view = view
        self.fields = layer.fields()
        self.features = QgsVectorLayerFeatureSource(layer)
        self.transform = view.settings.layerTransform(layer)
        self.back = QgsCoordinateTransform(view.settings.destinationCrs(), layer.crs(), view.settings.transformContext())
        self.renderer = layer.renderer().clone()
        self.rules = rules.read(layer.labeling() if is_labelled else None, view.settings.scale())
        self.context = QgsRenderContext.fromMapSettings(view.settings)
        self.context.expressionContext().appendScope(QgsExpressionContextUtils.layerScope(layer))
        self.context.expressionContext().setFields(self.fields)
        self.letterings = {id(rule): Lettering(rule.settings, self.context, view.is_screen) for rule in self.rules.walk() if rule.settings}
        self.anchors: Dict[str, QgsGeometry] = {}
        """A spot on each named feature, by its id, at which to show it if it is left out."""

    def not_carried(self) -> List[str]:
        names = [name for lettering in self.letterings.values() for name in gaps.not_carried(lettering.settings)]
        return list(dict.fromkeys(names))

    def faults(self) -> List[str]:
        expressions = [rule.condition for rule in self.rules.walk()] + [lettering.expression for lettering in self.letterings.values()]
        broken = [expression for expression in expressions if expression is not None and expression.hasParserError()]
        return [f"{expression.expression()}: {expression.parserErrorString().strip()}" for expression in broken]

    def write(self, folder: Path, looks: Looks, feedback: QgsFeedback) -> Optional[Path]:
        """Returns None if nothing of the layer is on the map."""
        path = folder / f"{self.file_name}.geojsonl"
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
        settings = self.view.settings
        reach = settings.visibleExtent().buffered(MARGIN_PIXELS * settings.mapUnitsPerPixel())

        # Expressions such as $area need the geometry in the layer's own system, so it is transformed later.
        return self.features.getFeatures(QgsFeatureRequest().setFilterRect(self._in_layer_system(reach)))

    def _lines(self, feature: QgsFeature, looks: Looks) -> Iterator[str]:
        self.context.expressionContext().setFeature(feature)
        if not feature.hasGeometry() or not self.renderer.willRenderFeature(feature, self.context):
            return
        geometry = self._on_map(feature.geometry())
        if geometry is None:
            return

        symbol = symbol_keys(self.renderer.symbolsForFeature(feature, self.context), feature, self.context)
        shape = geometry.asJson(FULL_PRECISION)
        for index, (lines, keys) in enumerate(self._labels(symbol) or [([], symbol)]):
            feature_id = f"{feature.id()}.{index}" if index else str(feature.id())

            # Only a template breaks a label's text, so each line is a field.
            fields = {f"line{number}": line for number, line in enumerate(lines)}
            if fields:
                self.anchors[feature_id] = geometry.pointOnSurface()
                keys = {**keys, "text": "\n".join(f"{{{name}}}" for name in fields)}
            properties = json.dumps({**fields, "look": looks.number(keys)})
            yield f'{{"type":"Feature","id":"{feature_id}","properties":{properties},"geometry":{shape}}}\n'

    def _labels(self, symbol: Keys) -> List[Tuple[List[str], Keys]]:
        labels = []
        for rule in self.rules.matching(self.context.expressionContext()):
            lettering = self.letterings[id(rule)]
            lines = lettering.lines()
            if lines:
                labels.append((lines, {**symbol, **lettering.keys(), **placement_keys(lettering.settings, symbol, self.context)}))
        return labels

    def _in_layer_system(self, extent: QgsRectangle) -> QgsRectangle:
        """An empty rectangle, which filters nothing, if the extent has no place in that system."""
        try:
            return self.back.transformBoundingBox(extent)
        except QgsCsException:
            return QgsRectangle()

    def _on_map(self, geometry: QgsGeometry) -> Optional[QgsGeometry]:
        geometry = QgsGeometry(geometry)
        geometry.convertToStraightSegment()
        try:
            geometry.transform(self.transform)
        except QgsCsException:
            return None
        return geometry if geometry.boundingBox().isFinite() else None
