"""One page of a map to label: its system, frame, scale and layers."""
import math
from dataclasses import dataclass, field
from typing import List, Optional, Sequence, Tuple

from qgis import utils
from qgis.core import (
    QgsCoordinateReferenceSystem, QgsExpressionContext, QgsExpressionContextUtils, QgsGeometry, QgsMapLayer,
    QgsMapSettings, QgsProcessingException, QgsProject, QgsRectangle, QgsScaleCalculator)
from qgis.PyQt.QtCore import QSize

from .identity import Identity
from .plane import Plane

DPI = 96
CANVAS = "canvas"
ONLY_PAGE = "map"

# QGIS drops a label whose box leaves the frame or meets a blocking item, and its boxes differ a little from ours.
CLEARANCE_PIXELS = 1.5


@dataclass
class Frame:
    """Where a page was labelled. It is saved with the project."""
    title: str
    x: float
    y: float
    width: float
    height: float
    scale: float
    rotation: float
    tolerance: float
    """How far the map may shift, in its own units, and still show these labels."""
    plain_rotation: Optional[float] = None
    """What a layout map's @map_rotation says, which leaves a data-defined rotation out."""

    def extent(self) -> QgsRectangle:
        """Before the map is turned."""
        across, up = self.width / 2, self.height / 2
        return QgsRectangle(self.x - across, self.y - up, self.x + across, self.y + up)

    def outline(self) -> QgsGeometry:
        outline = QgsGeometry.fromRect(self.extent())
        outline.rotate(-self.rotation, self.extent().center())
        return outline


@dataclass
class View:
    settings: QgsMapSettings
    page: str
    frame: Frame
    pixels_per_dot: float = 1
    """The tool's pixels for each of the printer's or the screen's."""
    identity: Identity = field(default_factory=dict)
    wanted_layers: List[QgsMapLayer] = field(default_factory=list)
    """With the broken ones, which QGIS leaves out of the settings."""

    @property
    def plane(self) -> Plane:
        return Plane(self.settings.rotation(), self.settings.mapUnitsPerPixel() / self.pixels_per_dot)

    def box(self) -> Tuple[QgsRectangle, int]:
        """The tool's frame, and its width in whole pixels."""
        step = self.plane.units_per_pixel
        x, y = self.plane.from_map((self.frame.x, self.frame.y))
        width = max(1, math.floor(self.frame.width / step - 2 * CLEARANCE_PIXELS))
        height = max(1, math.floor(self.frame.height / step - 2 * CLEARANCE_PIXELS))
        across, up = width * step / 2, height * step / 2
        return QgsRectangle(x - across, y - up, x + across, y + up), width

    def paper(self) -> QgsRectangle:
        """The map's whole frame in the tool's plane, which is a little larger than the tool's."""
        x, y = self.plane.from_map((self.frame.x, self.frame.y))
        across, up = self.frame.width / 2, self.frame.height / 2
        return QgsRectangle(x - across, y - up, x + across, y + up)

    def blocked(self) -> List[QgsGeometry]:
        """Where QGIS draws no label: under blocking items, in the margin, and beyond what the map is clipped to."""
        areas = [region.geometry for region in self.settings.labelBlockingRegions()]
        limits = [region.geometry() for region in self.settings.clippingRegions() if not region.restrictToLayers()]
        limits.append(self.settings.labelBoundaryGeometry())
        areas += [self.frame.outline().difference(limit) for limit in limits if not limit.isEmpty()]
        clearance = CLEARANCE_PIXELS * self.plane.units_per_pixel
        return [self.plane.shape_from_map(area.buffer(clearance, 2)) for area in areas if not area.isEmpty()]


@dataclass
class Map:
    name: str
    """`CANVAS`, or the uuid of a layout's map."""
    title: str
    views: List[View]
    layout_name: str = ""
    themes: Tuple[str, ...] = ()
    """The map themes that choose its layers."""
    owner: object = None
    """The copy of the layout that the views' expressions refer to."""
    traits: Sequence[str] = ()
    """Those of its pages' identities that tell which page is being drawn."""


def of_canvas(project: QgsProject, extent: Optional[QgsRectangle], scale: Optional[float]) -> Map:
    """The extent is in the project's system. Each of the two, if given, takes the place of the canvas's."""
    if utils.iface is not None:
        settings = QgsMapSettings(utils.iface.mapCanvas().mapSettings())
    elif extent is None or scale is None:
        raise QgsProcessingException("There is no map canvas. Choose a layout map, or give an extent and a scale.")
    else:
        settings = _without_canvas(project)

    if extent is not None or scale is not None:
        _reframe(settings, extent or _frame_of(settings).extent(), scale or settings.scale())

    context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(None))
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    view = View(settings, ONLY_PAGE, _frame_of(settings), wanted_layers=project.layerTreeRoot().checkedLayers())
    return Map(CANVAS, "Canvas", [view])


def _frame_of(settings: QgsMapSettings) -> Frame:
    centre = settings.extent().center()
    step = settings.mapUnitsPerPixel()
    size = settings.outputSize()
    width, height = size.width() * step, size.height() * step
    return Frame("", centre.x(), centre.y(), width, height, settings.scale(), settings.rotation(), step)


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
