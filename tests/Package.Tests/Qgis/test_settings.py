"""What is carried over from the layers' own label settings."""
import unittest

import sample_project
import valley_project
from qgis import core
from qgis.PyQt.QtGui import QImage
from qgis_host import Feedback, canvas, label, render, show
from sample_project import Settings, add, count_legal, rules, settings
from support import SAMPLES, PluginTest, outline_of, rows
from valley_project import EXTENT, saved, simple, three_towns


class SettingsTests(PluginTest):
    def test_three_layers_get_more_legal_labels_than_from_qgis_and_each_is_drawn_where_it_was_placed(self):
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
        for row in labels.getFeatures():
            placed = canvas.mapSettings().mapToPixel().transform(row.geometry().boundingBox().center())
            off = outline_of(row, drawn).boundingBox().center().distance(placed)
            self.assertLess(off, 2 if row["path"] else 1.1, row["text"])

    def test_rules_expressions_and_overrides_are_carried_over_and_the_rest_is_named(self):
        large = settings("name || char(10) || people", 15, "#aa0000", bold=True)
        large.multilineAlign = Settings.MultiRight
        small = settings("name", 9, italic=True)
        for key, expression in {
            Settings.Property.Size: "if(people = 100, 6, 12)", Settings.Property.LabelRotation: "20",
            Settings.Property.ShapeDraw: "people = 1000", Settings.Property.ShapeFillColor: "if(people, '#00ff00', 0)",
        }.items():
            small.dataDefinedProperties().setProperty(key, core.QgsProperty.fromExpression(expression))
        small.formatNumbers = True
        symbol = core.QgsMarkerSymbol.createSimple({"size": "40", "size_unit": "Pixel"})
        three_towns(rules(("people > 5000", large), ("ELSE", small)), symbol)
        feedback = Feedback()

        labels, _ = label(feedback)

        expected = {
            "Ash": (6, "#222222", False, True),
            "Birch": (12, "#222222", False, True),
            "{Cedar} & \"Co\"\n10000": (15, "#aa0000", True, False),
        }
        found = rows(labels)
        looks = {text: (row["size"], row["color"], row["bold"], row["italic"]) for text, row in found.items()}
        self.assertEqual(expected, looks)
        self.assertEqual("right", found["{Cedar} & \"Co\"\n10000"]["align"])
        warning = "../<b>Towns</b>: could not carry over the number format, the data-defined LabelRotation."
        self.assertEqual([warning], feedback.warnings)
        ash = core.QgsGeometry.fromWkt("POINT(502000 5501000)")
        gap = found["Ash"].geometry().distance(ash) / canvas.mapUnitsPerPixel()
        self.assertTrue(20 <= gap < 26, gap)
        drawn = render("overrides.png")
        self.assertIn("#00ff00", colors("overrides.png", outline_of(found["Birch"], drawn)))
        self.assertNotIn("#00ff00", colors("overrides.png", outline_of(found["Ash"], drawn)))

    def test_a_shield_has_its_box_and_room_for_it_and_a_mask_cuts_the_road(self):
        valley_project.start()
        lines = [({"name": "Long Lane", "ref": None}, [(0, 3000), (8000, 3000)])]
        lines += [({"name": "High Street", "ref": None}, [(0, 1000), (8000, 1000)])]
        lines += [({"name": None, "ref": "B 345"}, [(4000, 5000), (4060, 5020)])]
        roads = add(saved("masked", "LineString", lines), "Roads",
                    core.QgsLineSymbol.createSimple({"color": "#ff0000", "width": "1"}), None)
        lane = settings("name", 12, placement=Settings.Placement.Line)
        lane.dataDefinedProperties().setProperty(Settings.Property.BufferDraw, core.QgsProperty.fromValue(False))
        lane.lineSettings().setPlacementFlags(on_line())
        text = core.QgsTextFormat(lane.format())
        text.mask().setEnabled(True)
        text.mask().setSize(3)
        text.mask().setMaskedSymbolLayers([reference_to_line(roads)])
        lane.setFormat(text)
        roads.setLabeling(rules(
            ("ref IS NOT NULL", valley_project.shield()), ("name = 'High Street'", Settings(lane)), ("ELSE", lane)))
        show(EXTENT, 800, 600)

        labels, _ = label()

        drawn = render("shield.png")
        number, name = rows(labels)["B 345"], rows(labels)["Long Lane"]
        self.assertIn(valley_project.SHIELD_BLUE, colors("shield.png", outline_of(number, drawn)))
        room = number.geometry().boundingBox().width() / canvas.mapUnitsPerPixel()
        box = outline_of(number, drawn).boundingBox().width() + 2 * 1.5 * canvas.mapSettings().outputDpi() / 25.4
        self.assertAlmostEqual(box, room, delta=1.5)
        self.assertNotIn("#ff0000", colors("shield.png", outline_of(name, drawn)))
        self.assertIn("#ff0000", colors("shield.png", outline_of(name, drawn).buffer(30, 2)))
        with self.subTest("Rules that mask the same symbols are one mask to QGIS, which pays for each"):
            street = rows(labels)["High Street"]
            self.assertNotIn("#ff0000", colors("shield.png", outline_of(street, drawn)))
            self.assertEqual(1, len({rule for _, row_id, rule in drawn if row_id in (street.id(), name.id())}))

    def test_a_symbol_that_is_no_obstacle_may_be_covered_and_a_heavy_line_may_not(self):
        towns = three_towns(simple(settings("name", 9, priority=3)))
        dots = [({"name": None}, (2000 + x, 1000 + y)) for x in range(-600, 601, 80) for y in range(-400, 401, 80)]
        free = settings("name", 6, priority=10)
        free.obstacleSettings().setIsObstacle(False)
        add(saved("dots", "Point", dots), "Dots", core.QgsMarkerSymbol.createSimple({}), simple(free))
        fences = [({"name": None}, [(4000 + x, 2400), (4000 + x, 3600)]) for x in range(-800, 801, 80)]
        heavy = settings("name", 6)
        heavy.drawLabels = False
        heavy.obstacleSettings().setFactor(2)
        add(saved("fences", "LineString", fences), "Fences", core.QgsLineSymbol.createSimple({}), simple(heavy))
        show(EXTENT, 800, 600)

        labels, unplaced = label()

        self.assertIn("Ash", rows(labels))
        self.assertEqual({"Birch": (towns.name(), "relation")}, {
            text: (row["layer"], row["reason"]) for text, row in rows(unplaced).items()})

    @unittest.skipUnless(hasattr(core.QgsLabelThinningSettings, "allowDuplicateRemoval"), "Came with QGIS 3.44.")
    def test_no_duplicates_stand_within_the_distance(self):
        same = settings("'Halt'", 9)
        same.thinningSettings().setAllowDuplicateRemoval(True)
        same.thinningSettings().setMinimumDistanceToDuplicate(100)
        three_towns(simple(same))

        labels, unplaced = label()

        self.assertEqual((2, ["duplicate"]), (labels.featureCount(), [row["reason"] for row in unplaced.getFeatures()]))


def colors(picture, outline):
    image, box = QImage(picture), outline.boundingBox()
    columns = range(int(box.xMinimum()) + 1, int(box.xMaximum()))
    lines = range(int(box.yMinimum()) + 1, int(box.yMaximum()))
    return {image.pixelColor(x, y).name() for x in columns for y in lines}


def on_line():
    flags = core.Qgis.LabelLinePlacementFlag if hasattr(core.Qgis, "LabelLinePlacementFlag") else core.QgsLabeling
    return flags.OnLine


def reference_to_line(layer):
    part = layer.renderer().symbol().symbolLayer(0)
    return core.QgsSymbolLayerReference(layer.id(), part.id() if hasattr(part, "id") else core.QgsSymbolLayerId("", 0))
