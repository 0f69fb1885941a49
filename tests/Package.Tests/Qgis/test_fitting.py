"""What becomes of a polygon's name that has no room."""
import valley_project
from qgis import core
from qgis_host import canvas, label, show
from sample_project import Settings, add, rules, settings
from support import PluginTest
from valley_project import EXTENT, saved

CALLOUT = 5


def box(name, left, bottom, width, height):
    right, top = left + width, bottom + height
    return {"name": name}, [[(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]]


def countries(boxes, *conditions_and_settings):
    valley_project.start()
    labeling = rules(*conditions_and_settings, ("ELSE", settings("name", 9)))
    layer = add(saved("countries", "Polygon", boxes), "Countries", core.QgsFillSymbol.createSimple({}), labeling)
    show(EXTENT, 800, 600)
    return {row["name"]: row.geometry() for row in layer.getFeatures()}


def by_name(labels):
    return {row["text"].replace("\n", " "): row for row in labels.getFeatures()}


class FittingTests(PluginTest):
    def test_a_name_leaves_its_polygon_for_a_neighbour_only_where_the_layer_or_the_run_allows_it(self):
        fields, mainland = box("Mainland", 0, 3000, 8000, 3000)
        enclaves = [box("Enclave", 2000, 4000, 60, 60), box("Allowed", 6000, 4000, 60, 60)]
        narrow = [box("Narrowland", 4000, 3300, 400, 300)]
        mainland += [rings[0] for _, rings in enclaves + narrow]
        allowed = settings("name", 9)
        allowed.dataDefinedProperties().setProperty(Settings.Property.PolygonLabelOutside, core.QgsProperty.fromValue(True))
        boxes = [(fields, mainland), *enclaves, *narrow, box("Isle and Islet", 4000, 2900, 60, 60)]
        shapes = countries(boxes, ("name = 'Allowed'", allowed))

        labels, unplaced = label()

        found = by_name(labels)
        self.assertFalse(found["Isle and Islet"].geometry().intersects(shapes["Mainland"]))
        self.assertTrue(shapes["Narrowland"].contains(found["Narrowland"].geometry().centroid()))
        self.assertTrue(shapes["Mainland"].contains(found["Allowed"].geometry()))
        self.assertEqual({"Enclave"}, set(by_name(unplaced)))
        self.assertIn("Enclave", by_name(label(FITTING=[CALLOUT])[0]))

    def test_names_wrap_and_turn_as_their_layer_says_and_never_to_a_word_a_line(self):
        wrapped = settings("name", 9)
        wrapped.autoWrapLength = 30
        level = settings("name", 9, placement=Settings.Placement.Horizontal)
        boxes = [
            box("Upper Middle Lower", 1000, 1000, 520, 700), box("Long Meadow", 3000, 1000, 620, 500),
            box("Long Acres", 3000, 4000, 420, 420), box("Level Strip", 5000, 1000, 220, 3000), box("Turned Strip", 7000, 1000, 220, 3000),
            box("Westland", 1000, 5000, 560, 190), box("Eastland", 1560, 5000, 540, 190)]
        countries(boxes, ("name = 'Long Meadow'", wrapped), ("name = 'Level Strip'", level))

        found = by_name(label()[0])

        self.assertLess(found["Upper Middle Lower"]["text"].count("\n"), 2)
        self.assertEqual(["Long Meadow", "Long\nAcres"], [found[name]["text"] for name in ("Long Meadow", "Long Acres")])
        self.assertEqual((0, 90), tuple(abs(found[name]["rotation"]) for name in ("Level Strip", "Turned Strip")))
        with self.subTest("The names of neighbours stand further apart than words"):
            gap = found["Westland"].geometry().distance(found["Eastland"].geometry())
            self.assertGreater(gap / canvas.mapUnitsPerPixel(), 8.9)
