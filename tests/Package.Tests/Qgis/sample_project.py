"""A project of three labelled layers, from the sample map, and a judge of the labels that QGIS draws for it."""
import os

from qgis import core
from qgis.PyQt.QtGui import QColor, QFont
from qgis_host import canvas, project, show

Settings = core.QgsPalLayerSettings
TOWN_MILLIMETRES = 1.8

# Boxes that only graze each other or a symbol hide no ink.
SLACK = 0.5


def settings(field, points, color="#222222", placement=Settings.Placement.AroundPoint, priority=5, bold=False, italic=False):
    font = QFont("Noto Sans")
    font.setBold(bold)
    font.setItalic(italic)
    buffer = core.QgsTextBufferSettings()
    buffer.setEnabled(True)
    buffer.setSize(0.8)
    text = core.QgsTextFormat()
    text.setFont(font)
    text.setSize(points)
    text.setColor(QColor(color))
    text.setBuffer(buffer)

    result = Settings()
    result.fieldName = field
    result.isExpression = not field.isidentifier()
    result.setFormat(text)
    result.placement = placement
    result.priority = priority
    if placement == Settings.Placement.OrderedPositionsAroundPoint:
        result.offsetType = Settings.OffsetType.FromSymbolBounds
        result.dist = 0.3
    return result


def rules(*conditions_and_settings):
    root = core.QgsRuleBasedLabeling.Rule(None)
    for condition, label_settings in conditions_and_settings:
        root.appendChild(core.QgsRuleBasedLabeling.Rule(label_settings, 0, 0, condition))
    return core.QgsRuleBasedLabeling(root)


def add(source, name, symbol, labeling, provider="ogr"):
    layer = core.QgsVectorLayer(source, name, provider)
    layer.setRenderer(core.QgsSingleSymbolRenderer(symbol))
    layer.setLabeling(labeling)
    layer.setLabelsEnabled(True)
    project.addMapLayer(layer)
    return layer


def build(samples, width=900):
    project.clear()
    project.setCrs(core.QgsCoordinateReferenceSystem("EPSG:3035"))
    around = Settings.Placement.OrderedPositionsAroundPoint
    add(os.path.join(samples, "countries.geojson"), "Countries", core.QgsFillSymbol.createSimple({"color": "#f4f0e4", "outline_color": "#b9a"}),
        core.QgsVectorLayerSimpleLabeling(settings("upper(name)", 10.5, "#775566", priority=9)))
    add(os.path.join(samples, "rivers.geojson"), "Rivers", core.QgsLineSymbol.createSimple({"color": "#7aa6c8", "width": "0.3"}),
        core.QgsVectorLayerSimpleLabeling(settings("name", 8.25, "#36709e", Settings.Placement.Curved, italic=True)))
    towns = add(
        os.path.join(samples, "towns.geojson"), "Towns", core.QgsMarkerSymbol.createSimple({"color": "#444", "size": str(TOWN_MILLIMETRES)}),
        rules(("priority >= 8", settings("name", 9.75, placement=around, priority=8, bold=True)), ("ELSE", settings("name", 9, placement=around))))

    to_map = core.QgsCoordinateTransform(towns.crs(), project.crs(), project)
    show(to_map.transformBoundingBox(towns.extent()), width, width * 3 // 4)
    return towns


def count_legal(outlines, towns):
    """The features with a label that is inside the frame, and clear of every other label and of every town's symbol."""
    view = canvas.mapSettings()
    frame = core.QgsGeometry.fromRect(core.QgsRectangle(0, 0, view.outputSize().width(), view.outputSize().height()))
    spots = [view.mapToPixel().transform(view.layerToMapCoordinates(towns, town.geometry().asPoint())) for town in towns.getFeatures()]
    symbols = core.QgsGeometry.fromMultiPointXY(spots)
    radius = TOWN_MILLIMETRES / 2 * view.outputDpi() / 25.4
    cores = {key: outline.buffer(0, 2).buffer(-SLACK, 2) for key, outline in outlines.items()}

    legal = set()
    for key, shape in cores.items():
        is_clear = not any(shape.intersects(other) for other_key, other in cores.items() if other_key != key)
        if is_clear and frame.contains(shape) and shape.distance(symbols) >= radius:
            legal.add(feature_of(*key[:2]))
    return len(legal)


def feature_of(layer_id, row_id):
    layer = project.mapLayer(layer_id)
    if not layer.customProperty("maplabel/role"):
        return layer_id, str(row_id)
    row = layer.getFeature(row_id)
    return row["source"], row["feature_id"]
