"""usage: test_plugin.py PLUGIN.zip TOOL SAMPLES [TEST...]    (writes into the working folder)"""
import os
import shutil
import sys
import unittest

import qgis_host
import sample_project
from qgis import core, utils
from qgis.PyQt.QtCore import QEventLoop, QRectF
from qgis_host import Feedback, canvas, label, project, render
from sample_project import Settings, add, count_legal, rules, settings

ARCHIVE, TOOL, SAMPLES = sys.argv[1:4]
FIXTURES = os.path.join(os.path.dirname(os.path.abspath(__file__)), "../../Workflow.Tests/Releases/Fixtures")
plugin = qgis_host.load_plugin(ARCHIVE, TOOL)


def rows(layer):
    return {row["text"]: row for row in layer.getFeatures()}


def pixel(x, y):
    return canvas.mapSettings().mapToPixel().transform(x, y)


def three_towns(labeling, symbol=None):
    project.clear()
    project.setCrs(core.QgsCoordinateReferenceSystem("EPSG:25832"))
    address = "Point?crs=EPSG:25832&field=name:string&field=people:integer"
    layer = add(address, "../<b>Towns</b>", symbol or core.QgsMarkerSymbol.createSimple({}), labeling, "memory")
    for index, name in enumerate(["Ash", "Birch", "{Cedar} & \"Co\""]):
        town = core.QgsFeature(layer.fields())
        town.setAttributes([name, 10 ** (index + 2)])
        town.setGeometry(core.QgsGeometry.fromWkt(f"POINT({502000 + 2000 * index} {5501000 + 2000 * index})"))
        layer.dataProvider().addFeature(town)
    qgis_host.show(core.QgsRectangle(500000, 5500000, 508000, 5506000), 800, 600)
    return layer


def simple(label_settings):
    return core.QgsVectorLayerSimpleLabeling(label_settings)


class PluginTests(unittest.TestCase):
    def tearDown(self):
        qgis_host.use_tool(TOOL)
        canvas.setLayers([])

    def test_the_toolbar_has_its_button(self):
        utils.iface.addToolBarIcon.assert_called_once_with(plugin.button)
        self.assertFalse(plugin.button.icon().isNull())

    def test_three_layers_get_more_legal_labels_than_from_qgis(self):
        towns = sample_project.build(SAMPLES)
        by_qgis = count_legal(render("qgis.png"), towns)
        feedback = Feedback()

        labels, unplaced = label(feedback)

        drawn = render("maplabel.png")
        by_maplabel = count_legal(drawn, towns)
        print(f"Legal labels: QGIS {by_qgis}, MapLabel {by_maplabel} of {labels.featureCount()}")
        self.assertGreater(by_maplabel, by_qgis)
        self.assertEqual({labels.id()}, {layer_id for layer_id, _, _ in drawn})
        self.assertEqual({"Countries", "Rivers", "Towns"}, {row["layer"] for row in labels.getFeatures()})
        named = [row for layer in (labels, unplaced) for row in layer.getFeatures() if row["layer"] == "Towns"]
        self.assertEqual(towns.featureCount(), len(named))
        self.assertEqual(([], sorted(feedback.steps)), (feedback.warnings, feedback.steps))
        self.assertEqual((50, 100), (feedback.steps[2], feedback.steps[-1]))

    def test_rules_expressions_and_overrides_are_carried_over_and_the_rest_is_named(self):
        large = settings("name || char(10) || people", 15, "#aa0000", bold=True)
        small = settings("name", 9, italic=True)
        small.dataDefinedProperties().setProperty(Settings.Property.Size, core.QgsProperty.fromExpression("if(people = 100, 6, 12)"))
        small.dataDefinedProperties().setProperty(Settings.Property.ZIndex, core.QgsProperty.fromValue(2))
        small.formatNumbers = True
        three_towns(rules(("people > 5000", large), ("ELSE", small)), core.QgsMarkerSymbol.createSimple({"size": "40", "size_unit": "Pixel"}))
        feedback = Feedback()

        labels, _ = label(feedback)

        per_point = canvas.mapSettings().outputDpi() / 72
        expected = {
            "Ash": (round(6 * per_point), "#222222", False, True),
            "Birch": (round(12 * per_point), "#222222", False, True),
            "{Cedar} & \"Co\"\n10000": (round(15 * per_point), "#aa0000", True, False),
        }
        looks = {text: (row["font_size"], row["color"][:7], bool(row["bold"]), bool(row["italic"])) for text, row in rows(labels).items()}
        self.assertEqual(expected, looks)
        self.assertEqual(["../<b>Towns</b>: could not carry over the number format, the data-defined ZIndex."], feedback.warnings)
        gap = rows(labels)["Ash"].geometry().distance(core.QgsGeometry.fromWkt("POINT(502000 5501000)")) / canvas.mapUnitsPerPixel()
        self.assertTrue(20 <= gap < 26, gap)

    def test_a_moved_label_is_a_pin_on_later_runs_even_after_one_that_does_not_show_it(self):
        three_towns(simple(settings("name", 9)))
        labels, _ = label()
        ash = rows(labels)["Ash"]
        labels.startEditing()
        for field, value in {"x": 501500, "y": 5502500, "rotation": 20}.items():
            labels.changeAttributeValue(ash.id(), labels.fields().indexOf(field), value)

        label(EXTENT="505000,508000,5503000,5506000")
        self.assertEqual(1, len(render()))
        labels, _ = label()

        ash = rows(labels)["Ash"]
        self.assertEqual("pin", ash["placed_by"])
        self.assertAlmostEqual(20, ash["rotation"], 1)
        drawn = next(outline for (_, row_id, _), outline in render().items() if row_id == ash.id())
        self.assertLess(drawn.centroid().asPoint().distance(pixel(501500, 5502500)), 1.5)
        self.assertEqual((3, 3), (labels.featureCount(), len(project.mapLayers())))

    def test_a_result_in_a_file_keeps_its_pins_through_a_saved_project(self):
        sample_project.build(SAMPLES)
        labels, _ = label(LABELS=os.path.abspath("labels.gpkg"), UNPLACED=os.path.abspath("unplaced.gpkg"))
        row = next(row for row in labels.getFeatures() if row["layer"] == "Towns")
        text, x = row["text"], row["x"] + 9000
        labels.dataProvider().changeAttributeValues({row.id(): {labels.fields().indexOf("x"): x}})
        self.assertTrue(project.write("saved.qgz") and project.read("saved.qgz"))
        canvas.setLayers(qgis_host.visible_layers())

        labels, _ = label()

        self.assertAlmostEqual(x, rows(labels)[text]["x"], delta=10)

    def test_a_project_of_release_2_is_drawn_and_a_new_run_replaces_its_layers_and_keeps_its_pin(self):
        shutil.copytree(os.path.join(FIXTURES, "2/written/qgis"), "release-2")
        self.assertTrue(project.read("release-2/project.qgz"))
        qgis_host.show(core.QgsRectangle(570000, 5540000, 620000, 5590000), 500, 500)
        old_layers = set(project.mapLayers())
        self.assertEqual(4, len(render()))

        labels, _ = label()

        self.assertEqual({"Ashford", "Brook", "Carlow", "Dunmore"}, set(rows(labels)))
        ashford = rows(labels)["Ashford"]
        self.assertEqual("pin", ashford["placed_by"])
        for field, moved in {"x": 590000, "y": 5560000, "rotation": 20}.items():
            self.assertAlmostEqual(moved, ashford[field], delta=0.5)
        kept = [layer.name() for layer in project.mapLayers().values() if layer.id() in old_layers]
        self.assertEqual((["Towns"], 3), (kept, len(project.mapLayers())))

    def test_a_layout_map_is_labelled_in_its_own_scale_extent_and_system(self):
        towns = three_towns(simple(settings("name", 10)))
        layout = core.QgsPrintLayout(project)
        layout.initializeDefaults()
        layout.setName("Sheet")
        item = core.QgsLayoutItemMap(layout)
        item.attemptSetSceneRect(QRectF(10, 10, 100, 100))
        item.setCrs(core.QgsCoordinateReferenceSystem("EPSG:3035"))
        to_map = core.QgsCoordinateTransform(towns.crs(), item.crs(), project)
        item.zoomToExtent(to_map.transformBoundingBox(core.QgsRectangle(501000, 5500000, 505000, 5504000)))
        layout.addLayoutItem(item)
        project.layoutManager().addLayout(layout)

        labels, _ = label(LAYOUT="Sheet", MAP=item.uuid())

        self.assertEqual(({"Ash", "Birch"}, "EPSG:3035"), (set(rows(labels)), labels.crs().authid()))
        millimetres = rows(labels)["Ash"].geometry().boundingBox().height() * 100 / item.extent().height()
        noto_sans_height = 1.362
        self.assertAlmostEqual(10 * 25.4 / 72 * noto_sans_height, millimetres, delta=0.1)

    def test_cancelling_the_background_task_stops_the_tool_and_changes_nothing(self):
        towns = three_towns(simple(settings("name", 9)))
        with open("slow", "w") as script:
            script.write("#!/bin/sh\necho $$ > slow.pid\necho 'progress: 50 placing' >&2\nexec sleep 600\n")
        os.chmod("slow", 0o755)
        qgis_host.use_tool(os.path.abspath("slow"))
        feedback, context = Feedback(), core.QgsProcessingContext()
        context.setProject(project)
        algorithm = core.QgsApplication.processingRegistry().algorithmById("maplabel:label")
        task = core.QgsProcessingAlgRunnerTask(algorithm, {"LABELS": "TEMPORARY_OUTPUT", "UNPLACED": "TEMPORARY_OUTPUT"}, context, feedback)
        loop = QEventLoop()
        feedback.progressChanged.connect(lambda percent: percent > 50 and task.cancel())
        task.executed.connect(loop.quit)

        core.QgsApplication.taskManager().addTask(task)
        loop.exec()

        with open("slow.pid") as pid:
            self.assertFalse(os.path.exists(f"/proc/{pid.read().strip()}"))
        self.assertEqual(([], [towns], True), (feedback.errors, list(project.mapLayers().values()), towns.labelsEnabled()))

    def test_faults_are_told_with_their_cause(self):
        for labeling, tool, cause in [
            (simple(settings("name || (", 9)), TOOL, "Towns</b>: name || (: syntax error"),
            (simple(settings("name", 9)), SAMPLES, f"{SAMPLES} was not found"),
            (None, TOOL, "No visible layer has labels"),
        ]:
            with self.subTest(cause):
                three_towns(labeling)
                qgis_host.use_tool(tool)
                feedback = Feedback()
                with self.assertRaises(core.QgsProcessingException):
                    label(feedback)
                self.assertIn(cause, "\n".join(feedback.errors))


if __name__ == "__main__":
    outcome = unittest.main(argv=[sys.argv[0], *sys.argv[4:]], exit=False).result
    sys.stdout.flush()
    os._exit(0 if outcome.wasSuccessful() else 1)  # QGIS may crash while Python tears it down.
