"""Warns, before a layout is exported, of pages on which our labels no longer hold."""
import html
from typing import Any, List

from qgis.core import (
    QgsAbstractValidityCheck, QgsExpression, QgsLayout, QgsLayoutItemMap, QgsPrintLayout, QgsValidityCheckResult)
from qgis.PyQt import sip

from . import display, layouts, released, results
from .results import Result

MOST_PAGES_NAMED = 10


class ExportCheck(QgsAbstractValidityCheck):
    def id(self) -> str:
        return "maplabel"

    def checkType(self) -> int:
        return QgsAbstractValidityCheck.TypeLayoutCheck

    def create(self) -> "ExportCheck":
        return ExportCheck()

    def prepareCheck(self, context: Any, feedback: Any) -> bool:
        layout = context.layout
        printed = [one for one in layout.project().layoutManager().printLayouts() if _is_same(one, layout)]
        self.messages = warnings(printed[0]) if printed else []
        return True

    def runCheck(self, context: Any, feedback: Any) -> List[QgsValidityCheckResult]:
        found = []
        for message in self.messages:
            result = QgsValidityCheckResult()
            result.type = QgsValidityCheckResult.Warning
            result.title = "MapLabel's labels are out of date"
            result.detailedDescription = html.escape(message, quote=False)
            found.append(result)
        return found


def warnings(original: QgsPrintLayout) -> List[str]:
    return _of_moved_maps(original) + _of_released_labels(original)


def _of_released_labels(layout: QgsPrintLayout) -> List[str]:
    """Format 1 labelled one extent, and hides the layers' own labels on every page."""
    def hides_own(result: Result) -> bool:
        is_everywhere = not result.layer.customProperty(released.SWITCHED_ON_AGAIN)
        return bool(result.covers()) and (is_everywhere or layout.itemByUuid(result.map_name) is not None)

    old = [result for result in results.in_project(layout.project()) if result.is_released and hides_own(result)]
    if not old or not layout.atlas().enabled():
        return []
    return [f"{old[0].layer.name()} was made for one extent, so other pages have no names. Label the layout again."]


def _of_moved_maps(original: QgsPrintLayout) -> List[str]:
    project = original.project()
    labelled = {
        result.map_name: result for result in results.in_project(project)
        if not result.is_released and original.itemByUuid(result.map_name) is not None}
    if not labelled or results.newer(project):
        return []

    # A pasted style comes without its guard, and would print its names beside ours.
    display.update(project)
    layout = layouts.copy_of(original)
    pages: List[str] = []
    for page in layouts.pages(layout):
        if not all(_shows(layout.itemByUuid(uuid), result) for uuid, result in labelled.items()):
            pages.append(layouts.page_title(layout, page))
    if not pages:
        return []

    named = ", ".join(pages[:MOST_PAGES_NAMED]) + (" and more" if len(pages) > MOST_PAGES_NAMED else "")
    return [
        f"QGIS's own labels will be printed{f' on {named}' if named else ''}, without your corrections. "
        "The map has changed since it was labelled, or its labels' layer is hidden. Label the layout again."]


def _is_same(one: QgsLayout, other: QgsLayout) -> bool:
    """Python may know one layout by two classes."""
    return sip.unwrapinstance(one) == sip.unwrapinstance(other)


def _shows(item: QgsLayoutItemMap, result: Result) -> bool:
    if result.is_lost or result.layer not in item.layersToRender():
        return False
    return bool(QgsExpression(f"{display.layout_page(result)} IS NOT NULL").evaluate(item.createExpressionContext()))
