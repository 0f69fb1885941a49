"""What happens at a map's frame."""
import valley_project
from qgis import core
from qgis_host import label, render_layout
from sample_project import Settings, add, rules, settings
from support import PluginTest, rows
from valley_project import add_layout, saved, simple

LONG_NAME = "Llanfairpwllgwyngyllgogerychwyrndrobwll"


def bare_sheet():
    """On its paper, a millimetre is 40 m."""
    item, legend = add_layout("Sheet")
    item.layout().removeLayoutItem(legend)
    return item


class EdgeTests(PluginTest):
    def test_a_point_just_inside_the_frame_is_named_or_listed_and_one_just_outside_is_neither(self):
        valley_project.start()
        spots = {
            "East": (7996, 3000), LONG_NAME: (4, 3000), "North": (4000, 5996), "Corner": (4, 4),
            "Centred": (4000, 4), "Beyond": (8004, 1000)}
        towns = [({"name": name}, spot) for name, spot in spots.items()]
        centred = settings("name", 9, placement=Settings.Placement.OverPoint)
        add(saved("edge", "Point", towns), "Towns", core.QgsMarkerSymbol.createSimple({}),
            rules(("name = 'Centred'", centred), ("ELSE", settings("name", 9))))
        item = bare_sheet()

        labels, unplaced = label(LAYOUT="Sheet")

        self.assertEqual(({"East", LONG_NAME, "North", "Corner"}, 4), (set(rows(labels)), len(render_layout(item))))
        self.assertEqual({"Centred": "outside-frame"}, {text: row["reason"] for text, row in rows(unplaced).items()})

    def test_long_names_at_the_frame_keep_their_curve_and_their_angle_at_a_low_resolution(self):
        valley_project.start()
        name = "Rua de Santa Catarina e de Santo Ildefonso"
        streets = [
            ({"name": f"{name} {number}"}, [
                (500 + 450 * number + number % 2 * step ** 2 / 2, 6000 - (1840 + 10 * number) * step / 20)
                for step in range(21)])
            for number in range(16)]
        curved = settings("name", 7, placement=Settings.Placement.Curved)
        add(saved("top", "LineString", streets), "Streets", core.QgsLineSymbol.createSimple({}), simple(curved))
        item = bare_sheet()
        labels, _ = label(LAYOUT="Sheet")

        boxes = [outline.boundingBox() for outline in render_layout(item, dpi=150).values()]

        self.assertEqual(labels.featureCount(), sum(box.height() > box.width() for box in boxes))
        self.assertLess(min(box.yMinimum() for box in boxes) - item.pos().y(), 2.5)
