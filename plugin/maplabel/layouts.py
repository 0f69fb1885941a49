"""The maps of a layout, each with a view for every page of its atlas."""
import re
from dataclasses import astuple
from typing import Dict, Iterator, List, Optional, Set

from qgis.core import (
    QgsLayout, QgsLayoutItemLegend, QgsLayoutItemMap, QgsLayoutObject, QgsMapLayer, QgsMapLayerStyle, QgsPrintLayout,
    QgsProcessingException, QgsReadWriteContext, QgsUnitTypes)
from qgis.PyQt.QtCore import QSizeF
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtWidgets import QStyleOptionGraphicsItem
from qgis.PyQt.QtXml import QDomDocument

from . import identity, unreadable
from .view import DPI, ONLY_PAGE, Frame, Map, View

MILLIMETRES_PER_INCH = 25.4
TOLERATED_SHIFT_MILLIMETRES = 1
ATLAS_VARIABLE = re.compile(r"[@$]atlas")


def map_items(layout: QgsLayout) -> List[QgsLayoutItemMap]:
    """The largest first."""
    items = [item for item in layout.items() if isinstance(item, QgsLayoutItemMap)]
    return sorted(items, key=lambda item: (-item.rect().width() * item.rect().height(), item.uuid()))


def maps_of(original: QgsPrintLayout, uuid: Optional[str]) -> List[Map]:
    """One of its maps, or all that are printed."""
    coverage = original.atlas().coverageLayer()
    if original.atlas().enabled() and coverage is not None and not unreadable.can_read(coverage):
        raise QgsProcessingException(f"The atlas's layer {coverage.name()} cannot be read. Repair its data source.")

    layout = copy_of(original)
    items = [item for item in map_items(layout) if item.uuid() == uuid or (uuid is None and _is_printed(item))]
    if not items:
        raise QgsProcessingException(f"The layout {original.name()} has no such map.")

    views: Dict[str, List[View]] = {item.uuid(): [] for item in items}
    themes: Dict[str, Set[str]] = {item.uuid(): set() for item in items}
    for page in pages(layout):
        for item in items:
            views[item.uuid()].append(_view(layout, item, page))
            themes[item.uuid()].add(_theme(item))

    maps = []
    for item in items:
        found = views[item.uuid()]
        if not found:
            raise QgsProcessingException(f"The atlas of {original.name()} has no pages.")
        if not _changes_by_page(item, found):
            found = found[:1]
            found[0].page, found[0].frame.title, found[0].identity = ONLY_PAGE, "", {}
        reads_fields = item.dataDefinedProperties().hasActiveProperties() or _styles_use_atlas(found[0])
        traits = identity.telling_traits([view.identity for view in found], reads_fields)
        title = original.name() if len(map_items(layout)) == 1 else f"{original.name()}, {item.displayName()}"
        maps.append(Map(item.uuid(), title, found, original.name(), tuple(themes[item.uuid()]), layout, traits))
    return maps


def copy_of(original: QgsPrintLayout) -> QgsPrintLayout:
    """Turning an atlas's pages moves its maps, so a copy does that. Unlike a clone, it keeps the items' uuids."""
    document = QDomDocument()
    context = QgsReadWriteContext()
    layout = QgsPrintLayout(original.project())
    layout.undoStack().blockCommands(True)
    layout.readXml(original.writeXml(document, context), document, context)
    return layout


def pages(layout: QgsPrintLayout) -> Iterator[str]:
    """Turns the layout to each page, and gives its key, which holds until the coverage layer is edited."""
    atlas = layout.atlas()
    if not atlas.enabled() or atlas.coverageLayer() is None:
        yield ONLY_PAGE
        return

    atlas.beginRender()
    for number in range(atlas.count()):
        if atlas.seekTo(number):
            yield str(layout.reportContext().feature().id())
    atlas.endRender()


def page_title(layout: QgsPrintLayout, page: str) -> str:
    if page == ONLY_PAGE:
        return ""
    number = layout.atlas().currentFeatureNumber()
    name = layout.atlas().nameForPage(number)
    return f"page {number + 1} ({name})" if name else f"page {number + 1}"


def _is_printed(item: QgsLayoutItemMap) -> bool:
    return item.isVisible() and not item.excludeFromExports()


def _theme(item: QgsLayoutItemMap) -> str:
    if not item.followVisibilityPreset():
        return ""
    return item.dataDefinedProperties().valueAsString(
        QgsLayoutObject.MapStylePreset, item.createExpressionContext(), item.followVisibilityPresetName())[0]


def _view(layout: QgsPrintLayout, item: QgsLayoutItemMap, page: str) -> View:
    _size_legends(item)
    dpi = layout.renderContext().dpi()
    paper = layout.convertFromLayoutUnits(item.rect().size(), QgsUnitTypes.LayoutMillimeters)
    dots = QSizeF(paper.width(), paper.height()) * (dpi / MILLIMETRES_PER_INCH)
    extent = item.extent()
    settings = item.mapSettings(extent, dots, dpi, True)
    context = item.createExpressionContext()
    frame = Frame(
        page_title(layout, page), extent.center().x(), extent.center().y(), extent.width(), extent.height(),
        item.scale(), item.mapRotation(), TOLERATED_SHIFT_MILLIMETRES * extent.width() / paper.width(),
        context.variable("map_rotation"))
    known_by = identity.of_page(context, [frame.x, frame.y, frame.width, frame.height])
    return View(settings, page, frame, DPI / dpi, known_by, _wanted_layers(item))


def _wanted_layers(item: QgsLayoutItemMap) -> List[QgsMapLayer]:
    project = item.layout().project()
    themes = project.mapThemeCollection()
    if themes.hasMapTheme(_theme(item)):
        return themes.mapThemeVisibleLayers(_theme(item))
    return item.layers() or project.layerTreeRoot().checkedLayers()


def _size_legends(item: QgsLayoutItemMap) -> None:
    """A legend takes the size of its content only when it is painted."""
    layout = item.layout()
    dots_per_metre = round(1000 * layout.renderContext().dpi() / MILLIMETRES_PER_INCH)
    for legend in layout.items():
        if isinstance(legend, QgsLayoutItemLegend) and item.isLabelBlockingItem(legend):
            image = QImage(1, 1, QImage.Format.Format_ARGB32)
            image.setDotsPerMeterX(dots_per_metre)
            image.setDotsPerMeterY(dots_per_metre)
            painter = QPainter(image)
            legend.paint(painter, QStyleOptionGraphicsItem(), None)
            painter.end()


def _changes_by_page(item: QgsLayoutItemMap, views: List[View]) -> bool:
    """An overview map that is the same on every page is labelled, and corrected, once."""
    if item.atlasDriven() or item.dataDefinedProperties().hasActiveProperties():
        return True
    places = {(astuple(view.frame)[1:], tuple(area.asWkt() for area in view.blocked())) for view in views}
    if len(places) > 1 or views[0].settings.clippingRegions():
        return True
    return _styles_use_atlas(views[0])


def _styles_use_atlas(view: View) -> bool:
    styles = list(view.settings.layerStyleOverrides().values())
    for layer in view.settings.layers():
        style = QgsMapLayerStyle()
        style.readFromLayer(layer)
        styles.append(style.xmlData())
    return any(ATLAS_VARIABLE.search(style) for style in styles)
