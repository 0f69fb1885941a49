"""An atlas's pages keep their own labels and corrections when its coverage layer is edited."""
import tempfile

from qgis import core
from qgis_host import Feedback, label, project, render_layout
from sample_project import settings
from support import PluginTest, edit, rows
from valley_project import SOUTH, WEST, add_layout, atlas_of, simple, three_towns, turn_pages

# Each of these pages holds one of the three towns.
ASH, BIRCH, CEDAR = [(WEST + 1000 + step, SOUTH + step, WEST + 3000 + step, SOUTH + 2000 + step) for step in (0, 2000, 4000)]


def add_page(pages, name, edges):
    page = core.QgsFeature(pages.fields())
    page["name"] = name
    page.setGeometry(core.QgsGeometry.fromRect(core.QgsRectangle(*edges)))
    assert pages.dataProvider().addFeature(page)


def atlas_from_shapefile(edges_by_name, page_name):
    path = f"{tempfile.mkdtemp(dir='.')}/pages.shp"
    draft = core.QgsVectorLayer("Polygon?crs=EPSG:25832&field=name:string", "Pages", "memory")
    core.QgsVectorFileWriter.writeAsVectorFormat(draft, path, "UTF-8", draft.crs(), "ESRI Shapefile")
    pages = project.addMapLayer(core.QgsVectorLayer(path, "Pages"), False)
    for name, edges in edges_by_name.items():
        add_page(pages, name, edges)
    item, legend = add_layout("Atlas")
    item.layout().removeLayoutItem(legend)
    item.setAtlasDriven(True)
    item.setAtlasScalingMode(core.QgsLayoutItemMap.Auto)
    atlas_of(item).setCoverageLayer(pages)
    atlas_of(item).setPageNameExpression(page_name)
    atlas_of(item).setEnabled(True)
    return item, pages


def delete_first(pages):
    with core.edit(pages):
        pages.deleteFeature(0)
    assert next(pages.getFeatures()).id() == 0


def printed(item, labels):
    """Our texts on each page."""
    pages = [render_layout(item) for _ in turn_pages(item)]
    return [{labels.getFeature(row)["text"] for layer, row, _ in page if layer == labels.id()} for page in pages]


class PageTests(PluginTest):
    def test_pages_keep_their_corrections_when_a_row_is_deleted_and_those_of_the_lost_page_are_listed(self):
        three_towns(simple(settings("left(name, 5)", 9)))
        item, pages = atlas_from_shapefile({"a": ASH, "b": BIRCH, "c": CEDAR}, "name")
        labels, _ = label(LAYOUT="Atlas")
        for text, row in rows(labels).items():
            edit(labels, row, text=text.upper())
        delete_first(pages)
        delete_first(pages)
        self.assertEqual([{"{CEDA"}], printed(item, labels))
        with core.edit(pages):
            pages.changeAttributeValue(0, 0, "renamed")
        feedback = Feedback()

        labels, unplaced = label(feedback, LAYOUT="Atlas")

        self.assertEqual([{"{CEDA"}], printed(item, labels))
        self.assertEqual({"Ash", "Birch"}, {row["text"] for row in unplaced.getFeatures("reason = 'correction'")})
        self.assertIn("page 1 (a) is gone", feedback.warnings[0])
        with self.subTest("The pages come back, one of them moved, after a correction was dropped"):
            unplaced.startEditing()
            unplaced.deleteFeature(rows(unplaced)["Birch"].id())
            add_page(pages, "b", BIRCH)
            add_page(pages, "a", [edge + 100 for edge in ASH])
            delete_first(pages)
            labels, unplaced = label(LAYOUT="Atlas")
            self.assertEqual(({"ASH", "Birch"}, {"{Ceda"}), (set(rows(labels)), set(rows(unplaced))))

    def test_turned_pages_with_one_frame_and_no_names_never_print_each_others_labels(self):
        three_towns(simple(settings("name || attribute(@atlas_feature, 'name')", 9)))
        item, pages = atlas_from_shapefile({"1900": ASH, "1950": ASH}, "")
        item.dataDefinedProperties().setProperty(core.QgsLayoutObject.MapRotation, core.QgsProperty.fromExpression("10"))
        labels, _ = label(LAYOUT="Atlas")
        edit(labels, rows(labels)["Ash1900"], text="Old Ash")

        delete_first(pages)
        add_page(pages, "2000", ASH)

        self.assertEqual([{"Ash1950"}, set()], printed(item, labels))
        self.assertEqual({"Ash1950", "Ash2000"}, set(rows(label(LAYOUT="Atlas")[0])))
