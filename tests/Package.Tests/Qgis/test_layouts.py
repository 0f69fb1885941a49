"""Each map and each page has its own labels."""
import os

import valley_project
from qgis import core, utils
from qgis_host import canvas, drawn_layers, label, project, render, render_layout, reopen
from sample_project import add, feature_of, settings
from support import PluginTest, edit, export_warnings, layer_named, outline_of, plugin, rows
from valley_project import add_atlas, add_layout, saved, simple, three_towns, turn_pages

OWN = {"Places", "Shops", "Roads", "Rivers"}


def clear_of(item, outlines):
    paper = core.QgsGeometry.fromQPolygonF(item.mapToScene(item.rect()))
    return {key: outline for key, outline in outlines.items() if not outline.intersects(paper)}


def places(outlines):
    features = [feature_of(layer_id, row_id) for layer_id, row_id, _ in outlines]
    return {feature for feature in features if feature[0] == layer_named("Places").id()}


class LayoutTests(PluginTest):
    def test_the_canvas_a_sheet_and_each_page_of_an_atlas_get_their_own_labels(self):
        from maplabel import actions, results
        valley_project.build()
        sheet, legend = add_layout("Sheet")
        atlas, atlas_legend, pages = add_atlas("Atlas")
        render_layout(sheet)  # A legend blocks labels only once it has been drawn.
        by_qgis = [render_layout(sheet)]
        legend_size = legend.rect().size()
        label()
        on_sheet, _ = label(LAYOUT="Sheet")
        self.assertEqual({"Labels: Canvas"}, drawn_layers(render()))
        by_qgis += [render_layout(atlas) for _ in turn_pages(atlas)]
        self.assertEqual([OWN] * 3, [drawn_layers(page) for page in by_qgis])

        on_atlas, _ = label(LAYOUT="Atlas")

        ours = [render_layout(sheet, "sheet.pdf"), *[render_layout(atlas) for _ in turn_pages(atlas)]]
        self.assertEqual([{"Labels: Sheet"}, {"Labels: Atlas"}, {"Labels: Atlas"}], list(map(drawn_layers, ours)))
        self.assertEqual(on_sheet.featureCount() + on_atlas.featureCount(), sum(map(len, ours)))
        for page, theirs, blocker in zip(ours, by_qgis, [legend, atlas_legend, atlas_legend]):
            theirs = clear_of(blocker, theirs)
            self.assertEqual(page, clear_of(blocker, page))
            self.assertGreater(len(page), len(theirs))
            self.assertLessEqual(places(theirs), places(page))
        self.assertEqual(legend_size, legend.rect().size())
        self.assertLessEqual({"Kingsbridge", "A 12", "B 345"}, set(rows(on_sheet)))
        self.assertEqual([], export_warnings(sheet) + export_warnings(atlas))

        with self.subTest("The canvas shows a page, so that it can be corrected"):
            actions.show_page(utils.iface, results.Result(on_atlas, project), "2")
            shown = [on_atlas.getFeature(row_id) for layer_id, row_id, _ in render() if layer_id == on_atlas.id()]
            self.assertEqual({"2"}, {row["page"] for row in shown})
            self.assertEqual({"LAYOUT": "Atlas", "MAP": atlas.uuid()}, actions.parameters_of_shown(project))

        with self.subTest("A new page and a moved map print QGIS's labels, with a warning"):
            valley_project.add_page(pages, 1000)
            printed = [drawn_layers(render_layout(atlas)) for _ in turn_pages(atlas)]
            self.assertEqual([{"Labels: Atlas"}, {"Labels: Atlas"}, OWN], printed)
            self.assertIn("printed on page 3,", export_warnings(atlas)[0])
            sheet.moveContent(20, 0)
            self.assertEqual((OWN, 1), (drawn_layers(render_layout(sheet)), len(export_warnings(sheet))))

    def test_a_turned_map_in_another_system_with_locked_layers_and_styles(self):
        towns = three_towns(simple(settings("upper(name)", 10)))
        item, _ = add_layout("Sheet")
        item.setCrs(core.QgsCoordinateReferenceSystem("EPSG:3035"))
        to_map = core.QgsCoordinateTransform(towns.crs(), item.crs(), project)
        item.zoomToExtent(to_map.transformBoundingBox(core.QgsRectangle(501000, 5500000, 505000, 5504000)))
        item.setMapRotation(30)
        item.setLayers([towns])
        item.setKeepLayerSet(True)
        item.storeCurrentLayerStyles()
        item.setKeepLayerStyles(True)
        towns.setLabeling(simple(settings("name", 20)))
        labels, _ = label(LAYOUT="Sheet", MAP=item.uuid())
        edit(labels, rows(labels)["ASH"], x=rows(labels)["ASH"]["x"] + 300)
        moved = outline_of(rows(labels)["ASH"], render_layout(item)).boundingBox()

        labels, _ = label(LAYOUT="Sheet")

        drawn = render_layout(item)
        self.assertEqual(({"ASH", "BIRCH"}, "EPSG:3035"), (set(rows(labels)), labels.crs().authid()))
        self.assertEqual(({"Labels: Sheet"}, 2), (drawn_layers(drawn), len(drawn)))
        noto_sans_height = 1.362
        for row in labels.getFeatures():
            box = outline_of(row, drawn).boundingBox()
            placed = item.mapToScene(item.mapToItemCoords(row.geometry().centroid().asPoint().toQPointF()))
            self.assertAlmostEqual(10 * 25.4 / 72 * noto_sans_height, box.height(), delta=0.15)
            self.assertLess(box.center().distance(core.QgsPointXY(placed)), 0.15)
        self.assertLess(outline_of(rows(labels)["ASH"], drawn).boundingBox().center().distance(moved.center()), 0.02)

    def test_labels_keep_within_a_clipped_maps_margin_and_off_a_blocking_area_in_degrees(self):
        from maplabel.watcher import Watcher
        towns = three_towns(simple(settings("name", 10)))
        lake = settings("name", 10)
        lake.drawLabels = False
        lake.obstacleSettings().setType(core.QgsLabelObstacleSettings.PolygonInterior)
        lake.obstacleSettings().setFactor(2)
        fill = core.QgsFillSymbol.createSimple({})
        shore = [[(4020, 2000), (6000, 2000), (6000, 4000), (4020, 4000), (4020, 2000)]]
        lakes = add(saved("lakes", "Polygon", [({"name": None}, shore)]), "Lakes", fill, simple(lake))
        item, legend = add_layout("Sheet")
        item.layout().removeLayoutItem(legend)
        item.setCrs(core.QgsCoordinateReferenceSystem("EPSG:4326"))
        to_map = core.QgsCoordinateTransform(towns.crs(), item.crs(), project)
        item.zoomToExtent(to_map.transformBoundingBox(core.QgsRectangle(500000, 5500000, 508000, 5505200)))
        oval = core.QgsLayoutItemShape(item.layout())
        oval.setShapeType(core.QgsLayoutItemShape.Ellipse)
        oval.attemptSetSceneRect(item.mapRectToScene(item.rect()))
        item.layout().addLayoutItem(oval)
        item.itemClippingSettings().setSourceItem(oval)
        item.itemClippingSettings().setEnabled(True)
        item.itemClippingSettings().setForceLabelsInsideClipPath(True)
        item.setLabelMargin(core.QgsLayoutMeasurement(2))

        labels, _ = label(LAYOUT="Sheet")

        drawn = render_layout(item)
        self.assertEqual(({"Labels: Sheet"}, labels.featureCount()), (drawn_layers(drawn), len(drawn)))
        self.assertTrue(all(oval.clipPath().contains(outline) for outline in drawn.values()))
        water = next(lakes.getFeatures()).geometry()
        water.transform(to_map)
        self.assertFalse(rows(labels)["Birch"].geometry().intersects(water))

        with self.subTest("Without the plugin, and without the file beside a .qgs, QGIS's labels are printed"):
            path = reopen("bare.qgs")
            plugin.watcher.close()
            canvas.setLayers([])
            project.clear()
            os.remove(path.replace(".qgs", "_attachments.zip"))
            project.read(path)
            plugin.watcher = Watcher(project)
            item = project.layoutManager().layoutByName("Sheet").referenceMap()
            self.assertEqual({"../<b>Towns</b>"}, drawn_layers(render_layout(item)))

    def test_a_map_that_follows_a_theme_is_labelled_in_that_themes_style(self):
        towns = three_towns(simple(settings("upper(name)", 10)))
        root = project.layerTreeRoot()
        model = core.QgsLayerTreeModel(root)
        theme = core.QgsMapThemeCollection.createThemeFromCurrentState(root, model)
        project.mapThemeCollection().insert("Print", theme)
        towns.styleManager().addStyleFromLayer("Screen")
        towns.styleManager().setCurrentStyle("Screen")
        towns.setLabeling(simple(settings("name", 20)))
        item, _ = add_layout("Sheet")
        item.setFollowVisibilityPreset(True)
        item.setFollowVisibilityPresetName("Print")

        label(LAYOUT="Sheet")

        reopen("theme.qgz")
        item = project.layoutManager().layoutByName("Sheet").referenceMap()
        self.assertEqual({"Labels: Sheet"}, drawn_layers(render_layout(item)))
        self.assertIn("BIRCH", rows(layer_named("Labels: Sheet")))

        with self.subTest("A duplicated layout prints QGIS's labels"):
            manager = project.layoutManager()
            copy = manager.duplicateLayout(manager.layoutByName("Sheet"), "Copy")
            self.assertEqual({"../<b>Towns</b>"}, drawn_layers(render_layout(copy.referenceMap())))
