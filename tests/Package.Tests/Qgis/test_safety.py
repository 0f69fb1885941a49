"""Whatever happens, either our labels or the layers' own are drawn."""
import contextlib
import os
import re
import shutil
import zipfile
from pathlib import Path

import qgis_host
from qgis import core
from qgis.PyQt.QtCore import QEventLoop
from qgis_host import Feedback, canvas, drawn_layers, label, processing, project, render, render_layout, reopen
from sample_project import Settings, add, settings
from support import SAMPLES, TOOL, PluginTest, edit, export_warnings, layer_named, plugin, rows, use_script
from valley_project import EXTENT, add_atlas, add_layout, atlas_of, simple, three_towns

FIXTURES = os.path.join(os.path.dirname(os.path.abspath(__file__)), "../../Workflow.Tests/Releases/Fixtures")
OURS, OWN = {"Labels: Canvas"}, {"../<b>Towns</b>"}


def show_of(layer):
    label_settings = layer.labeling().settings()
    show = label_settings.dataDefinedProperties().property(Settings.Property.Show)
    return show.isActive(), show.field(), show.expressionString()


def is_running(process_id):
    try:
        with open(f"/proc/{process_id}/stat") as status:
            return status.read().split()[2] != "Z"
    except FileNotFoundError:
        return False


def open_release_2(folder):
    shutil.copytree(os.path.join(FIXTURES, "2/written/qgis"), folder)
    assert project.read(os.path.abspath(f"{folder}/project.qgz"))
    qgis_host.show(core.QgsRectangle(570000, 5540000, 620000, 5590000), 500, 500)


class SafetyTests(PluginTest):
    def test_the_layers_own_labels_show_wherever_ours_do_not(self):
        from maplabel.watcher import Watcher
        own = settings("name", 9)
        own.dataDefinedProperties().setProperty(Settings.Property.Show, core.QgsProperty.fromField("people"))
        three_towns(simple(own))
        label(LABELS=os.path.abspath("copy.gpkg"))

        labels, _ = label(LABELS=os.path.abspath("copy.gpkg"))

        self.assertEqual((OURS, 3), (drawn_layers(render()), len(project.mapLayers())))
        self.assertEqual(set(rows(labels)), set(rows(core.QgsVectorLayer("copy.gpkg"))))
        self.assertFalse(labels.isTemporary())
        with self.subTest("After a failed run"):
            use_script("kill -KILL $$")
            with self.assertRaises(core.QgsProcessingException):
                label()
            self.assertEqual(OURS, drawn_layers(render()))
        with self.subTest("With our layer unticked"):
            project.layerTreeRoot().findLayer(labels).setItemVisibilityChecked(False)
            self.assertEqual(OWN, drawn_layers(render()))
            project.layerTreeRoot().findLayer(labels).setItemVisibilityChecked(True)
        with self.subTest("Far out"):
            canvas.zoomByFactor(3)
            self.assertEqual(OWN, drawn_layers(render()))
            canvas.setExtent(EXTENT)
        with self.subTest("In a QGIS without the plugin"):
            path = reopen("kept.qgz")
            with zipfile.ZipFile(path) as saved:
                self.assertEqual(3, sum("maplabel" in name for name in saved.namelist()))
            plugin.watcher.close()
            canvas.setLayers([])
            project.read(path)
            self.assertEqual(OURS, drawn_layers(render()))
            project.removeMapLayer(layer_named("Labels: Canvas"))
            self.assertEqual(OWN, drawn_layers(render()))
            plugin.watcher = Watcher(project)
        with self.subTest("Without the file beside a .qgs"):
            project.read(path)
            loose = reopen("loose.qgs")
            os.remove(loose.replace(".qgs", "_attachments.zip"))
            canvas.setLayers([])
            project.clear()
            project.read(loose)
            self.assertEqual(OWN, drawn_layers(render()))
        with self.subTest("Once our layer is removed, the settings are as they were"):
            project.read(path)
            project.removeMapLayer(layer_named("Labels: Canvas"))
            self.assertEqual((True, "people", ""), show_of(layer_named(*OWN)))

    def test_labels_that_touch_are_all_drawn_by_a_qgis_that_cannot_read_anothers_overlap_setting(self):
        three_towns(simple(settings("name", 9)))
        labels, _ = label()
        ash, birch = rows(labels)["Ash"], rows(labels)["Birch"]
        edit(labels, ash, x=birch["x"] + 50, y=birch["y"])
        path = reopen("other.qgs")
        saved = Path(path).read_text()

        Path(path).write_text(re.sub(r' (displayAll|overlapHandling|allowDegraded)="\w+"', "", saved))
        project.read(path)

        self.assertEqual(3, len(render()))

    def test_a_guard_gives_back_whatever_setting_it_found(self):
        from maplabel import own_labels
        for show, drawn in [
            (core.QgsProperty(), 3), (core.QgsProperty.fromExpression("people > 100 -- the larger"), 2),
            (core.QgsProperty.fromExpression("name = 'Ash'", False), 3), (core.QgsProperty.fromField("a b", False), 3),
        ]:
            own = settings("name", 9)
            own.dataDefinedProperties().setProperty(Settings.Property.Show, show)
            towns = three_towns(simple(own))
            before = show_of(towns)
            for condition, expected in [("true", 0), ("false", drawn), (None, drawn)]:
                own_labels.guard(towns, condition)
                self.assertEqual(expected, len(render()), before)
            self.assertEqual(before, show_of(towns))

    def test_a_script_that_asks_for_a_table_leaves_the_project_alone(self):
        towns = three_towns(simple(settings("name", 9)))

        outputs = processing.run("maplabel:label", {"LABELS": "TEMPORARY_OUTPUT", "UNPLACED": "TEMPORARY_OUTPUT"})

        self.assertEqual((3, [towns]), (outputs["LABELS"].featureCount(), list(project.mapLayers().values())))

    def test_a_project_of_release_2_is_drawn_and_a_new_run_replaces_its_layers_and_keeps_its_pin(self):
        open_release_2("release-2")
        old_layers = set(project.mapLayers())
        self.assertEqual(4, len(render()))
        item, _ = add_layout("Sheet", canvas.extent())
        label(LAYOUT="Sheet")
        self.assertEqual(({"Labels: Sheet"}, 4), (drawn_layers(render_layout(item)), len(render())))

        labels, _ = label(LABELS=os.path.abspath("release-2/labels.gpkg"))

        self.assertEqual(({"Ashford", "Brook", "Carlow", "Dunmore"}, 4), (set(rows(labels)), len(render())))
        ashford = rows(labels)["Ashford"]
        self.assertEqual("pin", ashford["placed_by"])
        for field, moved in {"x": 590000, "y": 5560000, "rotation": 20}.items():
            self.assertAlmostEqual(moved, ashford[field], delta=0.5)
        kept = [layer.name() for layer in project.mapLayers().values() if layer.id() in old_layers]
        self.assertEqual(["Towns"], kept)

    def test_a_project_of_release_2_that_loses_its_labels_gets_the_layers_own_back(self):
        open_release_2("removed")
        self.assertIn("other pages have no names", export_warnings(add_atlas("Atlas")[0])[0])
        project.removeMapLayers([layer.id() for layer in project.mapLayers().values() if layer.name() != "Towns"])
        self.assertEqual({"Towns"}, drawn_layers(render()))

        canvas.setLayers([])
        project.clear()
        os.remove("removed/labels.gpkg")
        project.read(os.path.abspath("removed/project.qgz"))
        self.assertEqual({"Towns"}, drawn_layers(render()))

    def test_an_edit_during_a_run_is_not_lost(self):
        three_towns(simple(settings("name", 9)))
        labels, _ = label()
        feedback = Feedback()
        feedback.progressChanged.connect(lambda _: edit(labels, rows(labels)["Ash"], size=20))

        with contextlib.suppress(core.QgsProcessingException):
            label(feedback)

        self.assertIn("edited during the run", "".join(feedback.errors))
        self.assertEqual(20, rows(layer_named("Labels: Canvas"))["Ash"]["size"])

    def test_cancelling_the_background_task_stops_the_tool_behind_a_script_and_changes_nothing(self):
        towns = three_towns(simple(settings("name", 9)))
        use_script(f"sleep 600 &\necho $! > '{os.getcwd()}/slow.pid'\necho 'progress: 50 placing' >&2\nwait")
        feedback, context = Feedback(), core.QgsProcessingContext()
        context.setProject(project)
        algorithm = core.QgsApplication.processingRegistry().algorithmById("maplabel:label")
        task = core.QgsProcessingAlgRunnerTask(algorithm, {}, context, feedback)
        loop = QEventLoop()
        feedback.progressChanged.connect(lambda percent: percent > 50 and task.cancel())
        task.executed.connect(loop.quit)

        core.QgsApplication.taskManager().addTask(task)
        loop.exec()

        with open("slow.pid") as process_id:
            self.assertFalse(is_running(process_id.read().strip()))
        self.assertEqual(([], [towns]), (feedback.errors, list(project.mapLayers().values())))
        self.assertEqual(OWN, drawn_layers(render()))

    def assert_refused(self, cause, **parameters):
        before = set(project.mapLayers())
        feedback = Feedback()
        with self.assertRaises(core.QgsProcessingException) as raised:
            label(feedback, **parameters)
        self.assertIn(cause, "\n".join([*feedback.errors, str(raised.exception)]))
        self.assertEqual(before, set(project.mapLayers()))

    def test_a_layer_that_cannot_be_read_is_named_and_nothing_changes(self):
        towns = three_towns(simple(settings("name", 9)))
        core.QgsVectorFileWriter.writeAsVectorFormat(towns, "farms.shp", "UTF-8", towns.crs(), "ESRI Shapefile")
        add(os.path.abspath("farms.shp"), "Farms", core.QgsMarkerSymbol.createSimple({}), simple(settings("name", 9)))
        add_layout("Sheet")
        path = reopen("moved.qgz")
        os.rename("farms.dbf", "elsewhere.dbf")
        project.read(path)
        self.assert_refused("Farms: its field name cannot be read", LAYOUT="Sheet")

        os.rename("farms.shp", "elsewhere.shp")
        for is_reopened in (False, True):
            if is_reopened:
                project.read(path)
            for parameters in ({}, {"LAYOUT": "Sheet"}):
                self.assert_refused("The layer Farms cannot be read", **parameters)

        project.layerTreeRoot().findLayer(layer_named("Farms")).setItemVisibilityChecked(False)
        self.assertIn("Birch", rows(label(LAYOUT="Sheet")[0]))
        atlas_of(add_atlas("Atlas")[0]).setCoverageLayer(layer_named("Farms"))
        self.assert_refused("The atlas's layer Farms cannot be read", LAYOUT="Atlas")

    def test_faults_are_told_with_their_cause(self):
        for labeling, tool, cause in [
            (simple(settings("name || (", 9)), TOOL, "Towns</b>: name || (: "),
            (simple(settings("name", 9)), SAMPLES, f"{SAMPLES} was not found"),
            (simple(settings("''", 9)), TOOL, "No feature in this extent has a label"),
            (None, TOOL, "No visible layer has labels"),
        ]:
            with self.subTest(cause):
                three_towns(labeling)
                qgis_host.use_tool(tool)
                self.assert_refused(cause)
