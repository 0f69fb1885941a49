"""The result layers in a project: how they are recognised, drawn and replaced."""
from typing import List, Optional

from qgis.core import (
    QgsMapLayer, QgsMapLayerStyle, QgsMarkerSymbol, QgsPalLayerSettings, QgsProcessingContext, QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface, QgsProject, QgsProperty, QgsSingleSymbolRenderer, QgsVectorLayer)

from .lettering import Property

LABELS = "labels"
UNPLACED = "unplaced"

# These are saved with the project.
FORMAT_VERSION = 1
VERSION = "maplabel/formatVersion"
ROLE = "maplabel/role"
VIEW = "maplabel/view"
SWITCHED_OFF = "maplabel/switchedOff"

UNPLACED_MARKER = {"name": "cross2", "size": "2", "outline_color": "#d7301f", "outline_width": "0.4"}

# Processing holds no reference to a post-processor, so each stays here until it has run.
_waiting: List[QgsProcessingLayerPostProcessorInterface] = []


def is_result(layer: QgsMapLayer) -> bool:
    return bool(layer.customProperty(ROLE))


def earlier(project: QgsProject, role: str, view_name: Optional[str] = None) -> List[QgsVectorLayer]:
    layers = [layer for layer in project.mapLayers().values() if layer.customProperty(ROLE) == role]
    return [layer for layer in layers if view_name in (None, layer.customProperty(VIEW))]


def switched_off(project: QgsProject) -> List[str]:
    """The ids of the layers whose own labels made way for a result that is still in the project."""
    return [layer_id for layer in earlier(project, LABELS) for layer_id in layer.customProperty(SWITCHED_OFF) or []]


class Result(QgsProcessingLayerPostProcessorInterface):
    """Takes the place of the earlier result for the same map, once Processing has added the layer."""

    def __init__(self, role: str, view_name: str) -> None:
        super().__init__()
        self.role = role
        self.view_name = view_name
        _waiting.append(self)

    def postProcessLayer(self, layer: QgsVectorLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        project = context.project()
        replaced = earlier(project, self.role, self.view_name)
        self.dress(layer, project)
        layer.setCustomProperty(VERSION, FORMAT_VERSION)
        layer.setCustomProperty(ROLE, self.role)
        layer.setCustomProperty(VIEW, self.view_name)
        project.removeMapLayers([old.id() for old in replaced])
        layer.triggerRepaint()
        _waiting.remove(self)

    def dress(self, layer: QgsVectorLayer, project: QgsProject) -> None:
        raise NotImplementedError


class Labels(Result):
    def __init__(self, view_name: str, style: QgsMapLayerStyle, to_switch_off: List[str]) -> None:
        super().__init__(LABELS, view_name)
        self.style = style
        self.to_switch_off = to_switch_off

    def dress(self, layer: QgsVectorLayer, project: QgsProject) -> None:
        already_off = switched_off(project)
        self.style.writeToLayer(layer)
        for rule in layer.labeling().rootRule().children():
            rule.setSettings(_movable(rule.settings()))

        sources = [source for source in project.mapLayers().values() if source.id() in self.to_switch_off]
        for source in sources:
            source.setLabelsEnabled(False)
            source.triggerRepaint()
        layer.setCustomProperty(SWITCHED_OFF, sorted({*already_off, *self.to_switch_off}))


class Unplaced(Result):
    def __init__(self, view_name: str) -> None:
        super().__init__(UNPLACED, view_name)

    def dress(self, layer: QgsVectorLayer, project: QgsProject) -> None:
        layer.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(UNPLACED_MARKER)))
        layer.setDisplayExpression('"text"')

        # It is for review, and no part of the map.
        node = project.layerTreeRoot().findLayer(layer)
        if node is not None:
            node.setItemVisibilityChecked(False)


def _movable(drawn: QgsPalLayerSettings) -> QgsPalLayerSettings:
    """QGIS's tools move and turn a label only if its position and rotation are plain fields."""
    settings = QgsPalLayerSettings(drawn)
    properties = settings.dataDefinedProperties()
    properties.setProperty(Property.PositionX, QgsProperty.fromField("x"))
    properties.setProperty(Property.PositionY, QgsProperty.fromField("y"))
    properties.setProperty(Property.LabelRotation, QgsProperty.fromField("rotation"))
    properties.setProperty(Property.Hali, QgsProperty.fromValue("Center"))
    properties.setProperty(Property.Vali, QgsProperty.fromValue("Half"))

    # The footprints were measured with the font's own line height.
    properties.setProperty(Property.MultiLineHeight, QgsProperty.fromValue(1))
    settings.setDataDefinedProperties(properties)
    return settings
