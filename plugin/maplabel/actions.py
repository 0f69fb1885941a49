"""What the plugin's menu does."""
from typing import Any, Dict

from qgis import processing
from qgis.core import QgsProject, QgsReferencedRectangle
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QInputDialog

from . import display, results
from .results import Result
from .view import CANVAS

ALGORITHM = "maplabel:label"
TITLE = "MapLabel"
NOTHING_LABELLED = "No map of this project has been labelled yet."


def label(iface: QgisInterface) -> None:
    processing.execAlgorithmDialog(ALGORITHM)


def label_again(iface: QgisInterface) -> None:
    """The map whose labels the canvas shows, however far the user has zoomed in to correct them."""
    processing.execAlgorithmDialog(ALGORITHM, parameters_of_shown(QgsProject.instance()))


def parameters_of_shown(project: QgsProject) -> Dict[str, Any]:
    shown = display.on_canvas(project)
    if shown is None:
        return {}
    result, page = shown
    for layout in project.layoutManager().printLayouts():
        if layout.itemByUuid(result.map_name) is not None:
            return {"LAYOUT": layout.name(), "MAP": result.map_name}

    frame = result.frames().get(page)
    if frame is None or result.map_name != CANVAS:
        return {}
    box = frame.extent()
    edges = ",".join(map(repr, [box.xMinimum(), box.xMaximum(), box.yMinimum(), box.yMaximum()]))
    system = result.layer.crs().authid()
    return {"EXTENT": f"{edges} [{system}]" if system else edges, "SCALE": frame.scale}


def choose_page(iface: QgisInterface) -> None:
    pages = {}
    for result in results.in_project(QgsProject.instance()):
        titles = {page: frame.title for page, frame in result.frames().items()} or {"": ""}
        for page, title in titles.items():
            pages[", ".join(filter(None, [result.layer.name(), title]))] = (result, page)
    if not pages:
        iface.messageBar().pushInfo(TITLE, NOTHING_LABELLED)
        return

    title, is_chosen = QInputDialog.getItem(iface.mainWindow(), TITLE, "Show on the canvas:", list(pages), 0, False)
    if is_chosen:
        show_page(iface, *pages[title])


def show_page(iface: QgisInterface, result: Result, page: str) -> None:
    display.choose_for_canvas(result.project, result.map_name, page)
    display.update(result.project)
    iface.setActiveLayer(result.layer)
    frame = result.frames().get(page)
    if frame is not None:
        canvas = iface.mapCanvas()
        canvas.setReferencedExtent(QgsReferencedRectangle(frame.extent(), result.layer.crs()))
        canvas.setRotation(frame.rotation)
        canvas.zoomScale(frame.scale)
