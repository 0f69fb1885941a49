"""Puts a map's new labels into the project, in the place of its old ones.

The tables are attachments of the project. QGIS saves those inside a .qgz or beside a .qgs, at the same moment as the
project, so the two always agree.
"""
from typing import List, Optional, Tuple

from qgis.core import (
    QgsLayerTreeLayer, QgsLayoutItemMap, QgsLegendRenderer, QgsLegendStyle, QgsMapLayerLegendUtils,
    QgsMapThemeCollection, QgsProcessingException, QgsProject, QgsVectorLayer)

from . import display, drawing, record, results, tables
from .job import MapJob
from .results import Result
from .view import CANVAS

FILE_PREFIX = "maplabel"


def store(project: QgsProject, job: MapJob, hides_own: bool) -> Tuple[QgsVectorLayer, QgsVectorLayer]:
    """Returns the layers of the labels and of the unplaced names. The old ones stay until both are ready."""
    labels = _attached(project, job, tables.LABELS, job.labels, f"Labels: {job.map.title}")
    unplaced = _attached(project, job, tables.UNPLACED, job.unplaced, f"Unplaced names: {job.map.title}")
    path = project.createAttachedFile(f"{FILE_PREFIX}.json")
    record.write(path, job.pages)
    labels.setCustomProperty(results.RECORD, project.attachmentIdentifier(path))

    scales = [view.frame.scale for view in job.map.views]
    has_one_scale = max(scales) / min(scales) - 1 < display.SCALE_TOLERANCE
    drawing.dress_labels(labels, job.looks, scales[0] if has_one_scale else 0)
    drawing.dress_unplaced(unplaced)
    Result(labels, project).remember(job.map, job.labelled if hides_own else [])

    shown = display.on_canvas(project)
    if job.map.name == CANVAS or shown is None:
        display.choose_for_canvas(project, job.map.name, job.map.views[0].page)
    elif shown[0].map_name == job.map.name:
        display.choose_for_canvas(project, job.map.name, job.new_keys.get(shown[1], job.map.views[0].page))

    old = results.layers(project, map_name=job.map.name)
    _add(project, unplaced, is_checked=False)
    _add(project, labels, is_checked=True)
    _add_to_layout_map(project, job, labels)
    _remove(project, old)
    return labels, unplaced


def drop_unused_files(project: QgsProject) -> None:
    """Those of results that have been removed or replaced."""
    used = {layer.customProperty(name) for layer in results.layers(project) for name in (results.TABLE, results.RECORD)}
    endings = (f"_{FILE_PREFIX}.json", f"_{FILE_PREFIX}.sqlite")
    for path in project.attachedFiles():
        if path.endswith(endings) and project.attachmentIdentifier(path) not in used:
            project.removeAttachedFile(path)


def _attached(
        project: QgsProject, job: MapJob, table: tables.Table, rows: List[tables.Row], title: str) -> QgsVectorLayer:
    path = project.createAttachedFile(f"{FILE_PREFIX}.sqlite")
    table.write(path, rows, job.crs)
    layer = QgsVectorLayer(path, title, "ogr")
    if not layer.isValid():
        raise QgsProcessingException(f"Could not read {path} after writing it.")
    layer.setCrs(job.crs)
    layer.setCustomProperty(results.VERSION, record.FORMAT_VERSION)
    layer.setCustomProperty(results.ROLE, table.name)
    layer.setCustomProperty(results.VIEW, job.map.name)
    layer.setCustomProperty(results.TABLE, project.attachmentIdentifier(path))
    return layer


def _add(project: QgsProject, layer: QgsVectorLayer, is_checked: bool) -> None:
    node = QgsLayerTreeLayer(project.addMapLayer(layer, False))
    node.setItemVisibilityChecked(is_checked)
    node.setExpanded(False)

    # A legend that follows the project lists every layer, but draws nothing for one without title and entries.
    QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Hidden)
    QgsMapLayerLegendUtils.setLegendNodeOrder(node, [])
    project.layerTreeRoot().insertChildNode(0, node)


def _add_to_layout_map(project: QgsProject, job: MapJob, labels: QgsVectorLayer) -> None:
    """A map with locked layers or a theme draws only the layers that it lists."""
    item = _item(project, job)
    if item is None:
        return
    if item.keepLayerSet() and item.layers():
        item.setLayers([labels, *item.layers()])

    themes = project.mapThemeCollection()
    for name in filter(themes.hasMapTheme, job.map.themes):
        theme = themes.mapThemeState(name)
        theme.addLayerRecord(QgsMapThemeCollection.MapThemeLayerRecord(labels))
        themes.update(name, theme)
    item.invalidateCache()


def _item(project: QgsProject, job: MapJob) -> Optional[QgsLayoutItemMap]:
    layout = project.layoutManager().layoutByName(job.map.layout_name)
    return layout.itemByUuid(job.map.name) if layout is not None else None


def _remove(project: QgsProject, old: List[QgsVectorLayer]) -> None:
    leaving = [layer.id() for layer in old]
    display.update(project, leaving)

    # Their edits have become corrections. QGIS would otherwise ask whether to save them.
    for layer in old:
        if layer.isEditable():
            layer.rollBack()
    project.removeMapLayers(leaving)
    drop_unused_files(project)
    project.setDirty(True)
