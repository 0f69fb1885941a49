"""Decides, on every map, whether our labels or a layer's own are drawn.

The decision is written into the project as expressions, which QGIS evaluates whenever it draws.
"""
import json
from typing import Collection, Dict, List, Optional, Tuple

from qgis.core import (
    QgsCoordinateTransform, QgsCsException, QgsExpression, QgsGeometry, QgsProject, QgsRuleBasedRenderer,
    QgsVectorLayer)

from . import identity, layouts, own_labels, released, results
from .results import Result
from .view import CANVAS, ONLY_PAGE, Frame

SCOPE = "maplabel"
ON_CANVAS = "onCanvas"

# Further out than this many times their scale, our labels are too small to read.
FARTHEST_ZOOM = 2
SCALE_TOLERANCE = 0.002
DEGREES_TOLERANCE = 0.01

quoted = QgsExpression.quotedString


def on_canvas(project: QgsProject, leaving: Collection[str] = ()) -> Optional[Tuple[Result, str]]:
    """The result and the page that the canvas shows. QGIS's label tools work nowhere else."""
    shown = _shown(project, leaving)
    map_name, page = json.loads(project.readEntry(SCOPE, ON_CANVAS, "")[0] or '["", ""]')
    for name in (map_name, CANVAS):
        for result in shown:
            if result.map_name == name:
                pages = list(result.frames()) or [ONLY_PAGE]
                return result, page if page in pages else pages[0]
    return None


def choose_for_canvas(project: QgsProject, map_name: str, page: str) -> None:
    project.writeEntry(SCOPE, ON_CANVAS, json.dumps([map_name, page]))


def layout_page(result: Result) -> str:
    """An expression for the page of this result that a layout map shows. It is NULL if the map has moved since."""
    frames = result.frames()
    is_its_map = f"@item_uuid = {quoted(result.map_name)}"
    if not frames:
        return f"CASE WHEN {is_its_map} THEN {quoted(ONLY_PAGE)} END"

    traits, marks = result.marks()
    mark = quoted(marks[ONLY_PAGE]) if ONLY_PAGE in frames else identity.mark_expression(traits)
    table = ", ".join(f"{quoted(marks[page])}, {_as_array(frame, page)}" for page, frame in frames.items())
    is_as_labelled = " AND ".join([
        "abs(x(@map_extent_center) - @frame[0]) < @frame[6]",
        "abs(y(@map_extent_center) - @frame[1]) < @frame[6]",
        "abs(@map_extent_width - @frame[2]) < @frame[6]",
        "abs(@map_extent_height - @frame[3]) < @frame[6]",
        f"abs(@map_scale / @frame[4] - 1) < {SCALE_TOLERANCE}",
        f"abs(@map_rotation - @frame[5]) < {DEGREES_TOLERANCE}",
    ])
    frame = f"map_get(map({table}), {mark})"
    return f"CASE WHEN {is_its_map} THEN with_variable('frame', {frame}, if({is_as_labelled}, @frame[7], NULL)) END"


def update(project: QgsProject, leaving: Collection[str] = ()) -> None:
    """Brings the expressions up to date with the project's results, but for the layers that are leaving it."""
    if results.newer(project):
        return

    canvas = on_canvas(project, leaving)
    conditions: Dict[str, List[str]] = {}
    for result in _shown(project, leaving):
        page = canvas[1] if canvas is not None and canvas[0].layer is result.layer else None
        _filter_rows(result, page)
        for layer_id in result.covers():
            source = project.mapLayer(layer_id)
            if source is not None:
                conditions.setdefault(layer_id, []).append(_hides_own(result, page, source))

    guards = {
        layer.id(): _any_of(layer.id(), conditions.get(layer.id(), [])) for layer in project.mapLayers().values()
        if isinstance(layer, QgsVectorLayer) and not results.is_result(layer) and layer.id() not in leaving}
    for layer_id, guard in guards.items():
        own_labels.guard(project.mapLayer(layer_id), guard)
    _guard_locked_styles(project, guards)
    _switch_own_labels_on(project)


def _shown(project: QgsProject, leaving: Collection[str]) -> List[Result]:
    return [result for result in results.in_project(project) if not result.is_lost and result.layer.id() not in leaving]


def _as_array(frame: Frame, page: str) -> str:
    rotation = frame.rotation if frame.plain_rotation is None else frame.plain_rotation
    numbers = [frame.x, frame.y, frame.width, frame.height, frame.scale, rotation, frame.tolerance]
    return f"array({', '.join(f'{number:.12g}' for number in numbers)}, {quoted(page)})"


def _is_near_enough(result: Result, page: str) -> str:
    """On the canvas. A script may draw a map without any of the map's variables."""
    frame = result.frames().get(page)
    limit = f" AND coalesce(@map_scale, 0) < {FARTHEST_ZOOM * frame.scale:.12g}" if frame else ""
    return f"@item_uuid IS NULL{limit}"


def _filter_rows(result: Result, canvas_page: Optional[str]) -> None:
    page = layout_page(result)
    if canvas_page is not None:
        page = f"if({_is_near_enough(result, canvas_page)}, {quoted(canvas_page)}, {page})"
    row_page = quoted(ONLY_PAGE) if result.is_released else '"page"'
    condition = f'{row_page} = {page} AND coalesce(array_contains(@map_layer_ids, "source"), true)'

    # QGIS labels only the rows that it draws.
    renderer = QgsRuleBasedRenderer.convertFromRenderer(result.layer.renderer())
    rules = renderer.rootRule().children() if renderer is not None else []
    if any(rule.filterExpression() != condition for rule in rules):
        for rule in rules:
            rule.setFilterExpression(condition)
        renderer.setReferenceScale(result.layer.renderer().referenceScale())
        result.layer.setRenderer(renderer)
        result.layer.triggerRepaint()


def _hides_own(result: Result, canvas_page: Optional[str], source: QgsVectorLayer) -> str:
    places = [f"{layout_page(result)} IS NOT NULL"] if result.map_name != CANVAS else []
    if canvas_page is not None:
        places.append(_is_near_enough(result, canvas_page) + _is_in_frame(result, canvas_page, source))
    is_drawn = f"coalesce(array_contains(@map_layer_ids, {quoted(result.layer.id())}), true)"
    return f"({is_drawn} AND ({' OR '.join(places) or 'false'}))"


def _is_in_frame(result: Result, page: str, source: QgsVectorLayer) -> str:
    """The canvas can be panned beyond the labelled frame, and the layer's own labels take over there."""
    frame = result.frames().get(page)
    if frame is None:
        return ""
    try:
        to_source = QgsCoordinateTransform(result.layer.crs(), source.crs(), result.project)
        box = QgsGeometry.fromRect(to_source.transformBoundingBox(frame.outline().boundingBox()))
    except QgsCsException:
        return ""
    return f" AND intersects_bbox($geometry, geom_from_wkt('{box.asWkt(8)}'))"


def _any_of(layer_id: str, conditions: List[str]) -> Optional[str]:
    """A copy of the layer takes the guard along, but has no labels of ours."""
    if not conditions:
        return None
    return f"@layer_id = {quoted(layer_id)} AND (\n" + "\nOR ".join(sorted(conditions)) + ")"


def _guard_locked_styles(project: QgsProject, guards: Dict[str, Optional[str]]) -> None:
    for layout in project.layoutManager().printLayouts():
        for item in layouts.map_items(layout):
            styles = item.layerStyleOverrides()
            guarded = {
                layer_id: own_labels.guard_style(xml, guards[layer_id]) if layer_id in guards else xml
                for layer_id, xml in styles.items()}
            if guarded != styles:
                item.setLayerStyleOverrides(guarded)


def _switch_own_labels_on(project: QgsProject) -> None:
    """Format 1 switched them off. Now the guards hide them, and only where they must."""
    for result in results.in_project(project):
        if not result.is_released or result.layer.customProperty(released.SWITCHED_ON_AGAIN):
            continue
        for layer_id in result.covers():
            source = project.mapLayer(layer_id)
            if source is not None:
                source.setLabelsEnabled(True)
                source.triggerRepaint()
        result.layer.setCustomProperty(released.SWITCHED_ON_AGAIN, 1)
