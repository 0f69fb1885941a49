"""What the user does to single labels outlasts a new run."""
import math

import valley_project
from qgis import core
from qgis_host import Feedback, canvas, label, project, render, reopen, show
from sample_project import Settings, add, rules, settings
from support import PluginTest, edit, layer_named, outline_of, rows
from valley_project import add_layout, saved, simple, three_towns

SEEN = ["text", "size", "bold", "italic", "color", "font", "align"]


def rivers(labels):
    return sorted((row for row in labels.getFeatures() if row["layer"] == "Rivers"), key=lambda row: row["x"])


def spots(labels):
    return {(row["text"], round(row["x"]), round(row["y"])) for row in labels.getFeatures()}


class CorrectionTests(PluginTest):
    def assert_drawn_alike(self, one, other, pixels):
        self.assertEqual(one.constGet().numGeometries(), other.constGet().numGeometries())
        self.assertLess(one.hausdorffDistance(other), pixels)

    def test_every_kind_of_correction_is_saved_and_outlasts_a_run_that_leaves_the_other_labels_alone(self):
        valley_project.build()
        labels, _ = label()
        found = rows(labels)
        first, *repeats = rivers(labels)
        bent = next(row for row in repeats if row["path"])
        unmoved = outline_of(bent, render())

        # The label tools find the fields to write through the rule that drew the label.
        rule = next(key[2] for key in render() if key[1] == bent.id())
        for_tools = labels.labeling().settings(rule)
        self.assertEqual("x", for_tools.dataDefinedProperties().property(for_tools.Property.PositionX).field())
        edit(labels, bent, x=bent["x"] + 100, y=bent["y"] + 200, rotation=bent["rotation"] + 10)
        edit(labels, found["Kingsbridge"], x=found["Kingsbridge"]["x"] + 150, y=found["Kingsbridge"]["y"] + 250)
        edit(labels, found["Ashby"], rotation=-25)
        edit(labels, found["Elmford"], size=12, bold=1, color="#aa0000", font="Noto Serif")
        edit(labels, found["Fernton"], text="Fernton\nMagna", align="right")
        edit(labels, found["Dunwick"], shown=0)
        labels.deleteFeatures([found["Holmby"].id(), first.id()])
        before, edited, expected = render(), rows(labels), spots(labels)
        bent_outline = outline_of(bent, before)
        self.assertGreater(bent_outline.hausdorffDistance(unmoved), 15)
        reopen("corrected.qgs")
        feedback = Feedback()

        labels, unplaced = label(feedback)

        after, found = render("corrected.png"), rows(labels)
        self.assertEqual([], feedback.warnings)
        for text in ["Kingsbridge", "Ashby"]:
            self.assert_drawn_alike(outline_of(edited[text], before), outline_of(found[text], after), 0.1)
        for text in ["Elmford", "Fernton\nMagna"]:
            self.assertEqual([edited[text][name] for name in SEEN], [found[text][name] for name in SEEN])
        self.assertEqual(len(repeats), len(rivers(labels)))
        self.assert_drawn_alike(bent_outline, outline_of(rivers(labels)[repeats.index(bent)], after), 1)
        hidden = {row["text"]: row for row in unplaced.getFeatures() if row["reason"] == "hidden"}
        self.assertEqual({"Dunwick", "Holmby", "Winding Water"}, set(hidden))
        self.assertFalse({"Dunwick", "Holmby"} & set(found))

        # Only the neighbours of a corrected label may have given way.
        corrected = [row.geometry() for row in labels.getFeatures() if row["placed_by"] == "pin"]
        for text, x, y in expected - spots(labels):
            if text not in ["Dunwick", "Elmford", "Fernton\nMagna"]:
                gap = min(core.QgsGeometry.fromWkt(f"POINT({x} {y})").distance(shape) for shape in corrected)
                self.assertLess(gap / canvas.mapUnitsPerPixel(), 100, text)
        self.assertGreater(len(expected & spots(labels)), 0.9 * len(expected))

        with self.subTest("A correction is taken back, and the others hold"):
            unplaced.startEditing()
            unplaced.deleteFeature(hidden["Holmby"].id())
            edit(labels, found["Ashby"], x=None, y=None)
            kept = {text: [found[text][name] for name in [*SEEN, "x", "y"]] for text in ["Kingsbridge", "Elmford"]}

            labels, _ = label()

            found = rows(labels)
            self.assertEqual((True, False, 0), ("Holmby" in found, "Dunwick" in found, found["Ashby"]["rotation"]))
            self.assertEqual(kept, {text: [found[text][name] for name in [*SEEN, "x", "y"]] for text in kept})

    def test_a_labels_own_size_outlasts_a_new_size_of_its_rule(self):
        towns = three_towns(simple(settings("name", 8)))
        labels, _ = label()
        edit(labels, rows(labels)["Ash"], size=11)
        towns.setLabeling(simple(settings("name", 10)))

        found = rows(label()[0])

        self.assertEqual((11, 10), (found["Ash"]["size"], found["Birch"]["size"]))

    def test_moved_names_of_lines_turn_with_the_map_and_stay_upright_and_a_shield_stays_level(self):
        valley_project.start()
        arc = [(4000 + 800 * math.cos(step / 10), 3000 + 800 * math.sin(step / 10)) for step in range(5, 27)]
        lines = [({"name": "Straight Street", "ref": "A 1"}, [(2500, 2000), (5500, 2500)]), ({"name": "Bent Crescent"}, arc)]
        add(saved("turning", "LineString", lines), "Roads", core.QgsLineSymbol.createSimple({}), rules(
            ("ref IS NOT NULL", valley_project.shield()), ("", settings("name", 9, placement=Settings.Placement.Curved))))
        item, legend = add_layout("Sheet")
        item.layout().removeLayoutItem(legend)
        labels, _ = label(LAYOUT="Sheet")
        for row in labels.getFeatures():
            edit(labels, row, y=row["y"] + 100)
        before = rows(labels)
        item.setMapRotation(150)

        found = rows(label(LAYOUT="Sheet")[0])

        self.assertAlmostEqual(-150, found["A 1"]["rotation"], delta=0.1)
        for text in ["Straight Street", "Bent Crescent"]:
            self.assertAlmostEqual(180, abs(found[text]["rotation"] - before[text]["rotation"]), delta=10)
            on_ground = before[text].geometry()
            on_ground.translate(0, 100)
            self.assertLess(found[text].geometry().hausdorffDistance(on_ground), 40, text)

    def test_corrections_keep_their_features_when_a_shapefile_renumbers_its_rows(self):
        valley_project.start()
        strips = [
            ({"name": name}, [[(left, 0), (left + 1500, 0), (left + 1500, 5000), (left, 5000), (left, 0)]])
            for name, left in zip(["Ash", "Birch", "Cedar", "Elm"], range(1000, 7000, 1500))]
        draft = core.QgsVectorLayer(saved("strips", "Polygon", strips))
        core.QgsVectorFileWriter.writeAsVectorFormat(draft, "strips.shp", "UTF-8", draft.crs(), "ESRI Shapefile")
        source = add("strips.shp", "Strips", core.QgsFillSymbol.createSimple({}), simple(settings("upper(name)", 9)))
        show(valley_project.EXTENT, 800, 600)
        labels, _ = label()
        before = rows(labels)
        edit(labels, before["BIRCH"], y=before["BIRCH"]["y"] + 500)
        edit(labels, before["CEDAR"], shown=0)
        with core.edit(source):
            source.deleteFeature(0)
        self.assertEqual("Birch", source.getFeature(0)["name"])

        after = rows(label()[0])

        self.assertEqual({"BIRCH", "ELM"}, set(after))
        self.assertAlmostEqual(before["BIRCH"]["y"] + 500, after["BIRCH"]["y"], delta=0.1)
        self.assertAlmostEqual(before["ELM"]["y"], after["ELM"]["y"], delta=0.1)

    def test_a_correction_without_its_feature_is_logged_and_waits(self):
        three_towns(simple(settings("name", 9)))
        labels, _ = label()
        edit(labels, rows(labels)["Ash"], x=501500, y=5502500, rotation=20)
        feedback = Feedback()

        _, unplaced = label(feedback, EXTENT="505000,508000,5503000,5506000")

        self.assertEqual("correction", rows(unplaced)["Ash"]["reason"])
        self.assertIn('the correction of "Ash" is kept', feedback.warnings[0])
        reopen("waiting.qgz")
        label()
        ash = rows(layer_named("Labels: Canvas"))["Ash"]
        for field, value in {"x": 501500, "y": 5502500, "rotation": 20}.items():
            self.assertAlmostEqual(value, ash[field], delta=0.1)
        self.assertEqual(3, len(project.mapLayers()))
