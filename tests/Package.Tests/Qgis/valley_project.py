"""An invented valley as a cartographer would set it up: rules, shields, a river's repeats, a sheet and an atlas."""
import json
import math
import os
import random

from qgis import core
from qgis.PyQt.QtCore import QRectF, QSizeF
from qgis.PyQt.QtGui import QColor
from qgis_host import canvas, project, show
from sample_project import Settings, add, rules, settings

WEST, SOUTH = 500000, 5500000
EXTENT = core.QgsRectangle(WEST, SOUTH, WEST + 8000, SOUTH + 6000)
SHIELD_BLUE = "#1c4ea0"
STARTS = ["Ash", "Birch", "Clay", "Dun", "Elm", "Fern", "Glen", "Holm"]
ENDS = ["by", "ford", "ton", "wick", "stead"]
TRADES = ["Bakery", "Inn", "Forge", "Mill", "School", "Chapel"]


def simple(label_settings):
    return core.QgsVectorLayerSimpleLabeling(label_settings)


def shield():
    result = settings("ref", 7, "#ffffff", Settings.Placement.Horizontal, priority=8, bold=True)
    text = core.QgsTextFormat(result.format())
    text.buffer().setEnabled(False)
    text.background().setEnabled(True)
    text.background().setSize(QSizeF(1.5, 0.5))
    text.background().setFillColor(QColor(SHIELD_BLUE))
    result.setFormat(text)
    return result


def saved(name, kind, features):
    """Each feature is its fields and its coordinates."""
    def placed(coordinates):
        is_spot = not isinstance(coordinates[0], (list, tuple))
        return [WEST + coordinates[0], SOUTH + coordinates[1]] if is_spot else [placed(part) for part in coordinates]

    rows = [
        {"type": "Feature", "properties": fields, "geometry": {"type": kind, "coordinates": placed(coordinates)}}
        for fields, coordinates in features]
    crs = {"type": "name", "properties": {"name": "EPSG:25832"}}
    with open(f"{name}.geojson", "w") as file:
        json.dump({"type": "FeatureCollection", "crs": crs, "features": rows}, file)
    return os.path.abspath(f"{name}.geojson")


def start():
    canvas.setLayers([])
    project.clear()
    project.setCrs(core.QgsCoordinateReferenceSystem("EPSG:25832"))


def build():
    start()
    dice = random.Random(1)
    ordered = Settings.Placement.OrderedPositionsAroundPoint
    course = [(x, 3000 + 260 * math.sin(x / 380)) for x in range(0, 8001, 50)]
    river = settings("name", 9, "#36709e", Settings.Placement.Curved, priority=7, italic=True)
    river.repeatDistance = 60
    add(saved("rivers", "LineString", [({"name": "Winding Water"}, course)]), "Rivers",
        core.QgsLineSymbol.createSimple({"color": "#7aa6c8", "width": "0.5"}), simple(river))

    roads = [
        ({"name": "Valley Road", "ref": "A 12"}, [(0, 1500), (4000, 1900), (8000, 1300)]),
        ({"name": "Spur", "ref": "B 345"}, [(7000, 5700), (7060, 5720)])]
    add(saved("roads", "LineString", roads), "Roads", core.QgsLineSymbol.createSimple({"color": "#d95f02"}),
        rules(("ref IS NOT NULL", shield()), ("", settings("name", 8, placement=Settings.Placement.Curved))))

    names = [first + last for first in STARTS for last in ENDS]
    places = [({"name": "Kingsbridge", "place": "town"}, (3000, 4500))] + [
        ({"name": name, "place": "village"}, (dice.uniform(200, 7800), dice.uniform(200, 5400))) for name in names]

    # Shops stand all round the town, so that its name must cover some.
    shops = [
        ({"name": f"Shop {step}"}, (3000 + 170 * math.cos(step), 4500 + 130 * math.sin(step))) for step in range(19)]
    shops += [
        ({"name": f"{fields['name']} {trade}"}, (x + dice.gauss(0, 300), y + dice.gauss(0, 300)))
        for fields, (x, y) in places[1:] for trade in dice.sample(TRADES, 3)]
    add(saved("shops", "Point", shops), "Shops", core.QgsMarkerSymbol.createSimple({"name": "square", "size": "1"}),
        simple(settings("name", 6, "#8a2a68", ordered, priority=3)))
    add(saved("places", "Point", places), "Places", core.QgsMarkerSymbol.createSimple({"size": "1.8"}), rules(
        ("place = 'town'", settings("name", 13, placement=ordered, priority=10, bold=True)),
        ("ELSE", settings("name", 9, placement=ordered, priority=9))))
    show(EXTENT, 800, 600)


def add_layout(name, extent=EXTENT):
    """Returns its map, whose labels the legend blocks, and the legend."""
    layout = core.QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName(name)
    item = core.QgsLayoutItemMap(layout)
    item.attemptSetSceneRect(QRectF(10, 10, 200, 150))
    item.setCrs(project.crs())
    item.zoomToExtent(extent)
    layout.addLayoutItem(item)

    legend = core.QgsLayoutItemLegend(layout)
    legend.setTitle("Legend")
    layout.addLayoutItem(legend)
    legend.attemptMove(core.QgsLayoutPoint(12, 70))
    item.addLabelBlockingItem(legend)
    project.layoutManager().addLayout(layout)
    return item, legend


def add_atlas(name):
    """Of two pages that overlap. Returns its map, its legend and the layer of its pages."""
    pages = core.QgsVectorLayer("Polygon?crs=EPSG:25832", "Pages", "memory")
    project.addMapLayer(pages, False)
    for west in (0, 2000):
        add_page(pages, west)
    item, legend = add_layout(name)
    item.setAtlasDriven(True)
    item.setAtlasScalingMode(core.QgsLayoutItemMap.Auto)
    atlas_of(item).setCoverageLayer(pages)
    atlas_of(item).setEnabled(True)
    return item, legend, pages


def add_page(pages, west):
    page = core.QgsFeature()
    box = core.QgsRectangle(WEST + west, SOUTH + 1000, WEST + west + 6000, SOUTH + 5500)
    page.setGeometry(core.QgsGeometry.fromRect(box))
    pages.dataProvider().addFeature(page)


def atlas_of(item):
    return next(layout for layout in project.layoutManager().printLayouts() if layout.itemByUuid(item.uuid())).atlas()


def turn_pages(item):
    atlas = atlas_of(item)
    atlas.beginRender()
    for number in range(atlas.count()):
        atlas.seekTo(number)
        yield number
    atlas.endRender()


def three_towns(labeling, symbol=None):
    start()
    towns = [
        ({"name": name, "people": 10 ** (index + 2)}, (2000 + 2000 * index, 1000 + 2000 * index))
        for index, name in enumerate(["Ash", "Birch", "{Cedar} & \"Co\""])]
    source = saved("three", "Point", towns)
    layer = add(source, "../<b>Towns</b>", symbol or core.QgsMarkerSymbol.createSimple({}), labeling)
    show(EXTENT, 800, 600)
    return layer
