"""The map to label: its system, extent, scale and layers."""
from dataclasses import dataclass
from typing import Optional

from qgis import utils
from qgis.core import (
    QgsCoordinateReferenceSystem, QgsExpressionContext, QgsExpressionContextUtils, QgsLayoutItemMap, QgsMapSettings,
    QgsProcessingException, QgsProject, QgsRectangle, QgsScaleCalculator, QgsUnitTypes)
from qgis.PyQt.QtCore import QSize, QSizeF

DPI = 96
MILLIMETRES_PER_INCH = 25.4
CANVAS = "canvas"


@dataclass
class View:
    settings: QgsMapSettings
    name: str
    """Tells the results for one layout map from those for another, and from the canvas's."""

    @property
    def is_screen(self) -> bool:
        return self.name == CANVAS


def of_layout_map(item: QgsLayoutItemMap) -> View:
    paper = item.layout().convertFromLayoutUnits(item.rect().size(), QgsUnitTypes.LayoutMillimeters)
    pixels = QSizeF(paper.width(), paper.height()) * (DPI / MILLIMETRES_PER_INCH)
    settings = item.mapSettings(item.extent(), pixels, DPI, True)
    return View(settings, item.uuid())


def of_canvas(project: QgsProject, extent: Optional[QgsRectangle], scale: Optional[float]) -> View:
    """The extent is in the project's system. Each of the two, if given, takes the place of the canvas's."""
    if utils.iface is not None:
        settings = QgsMapSettings(utils.iface.mapCanvas().mapSettings())
    elif extent is None or scale is None:
        raise QgsProcessingException("There is no map canvas. Choose a layout map, or give an extent and a scale.")
    else:
        settings = _without_canvas(project)

    if extent is not None or scale is not None:
        _reframe(settings, extent or settings.visibleExtent(), scale or settings.scale())

    context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(None))
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    return View(settings, CANVAS)


def _without_canvas(project: QgsProject) -> QgsMapSettings:
    tree = project.layerTreeRoot()
    settings = QgsMapSettings()
    settings.setOutputDpi(DPI)
    settings.setTransformContext(project.transformContext())
    settings.setDestinationCrs(QgsCoordinateReferenceSystem(project.crs()))
    settings.setLayers([layer for layer in tree.layerOrder() if tree.findLayer(layer).isVisible()])
    return settings


def _reframe(settings: QgsMapSettings, extent: QgsRectangle, scale: float) -> None:
    scale_at_one_pixel = QgsScaleCalculator(settings.outputDpi(), settings.mapUnits()).calculate(extent, 1)
    width = max(1, round(scale_at_one_pixel / scale))
    height = max(1, round(width * extent.height() / extent.width()))
    settings.setOutputSize(QSize(width, height))
    settings.setExtent(extent)
