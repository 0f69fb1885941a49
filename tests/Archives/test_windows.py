"""The Windows archive under Wine, which keeps Windows's rules for paths, code pages and open files."""
import contextlib
import hashlib
import json
import shutil
import sqlite3
import subprocess
import unittest
import zipfile

import wine
from archives import REPOSITORY, foreign_files, labels_of, new_folder, on_linux, park_in, report_of, unpacked
from wine import on_windows, windows_path

SAMPLES = REPOSITORY / "samples"
TOWNS = SAMPLES / "towns.geojson"
RESULT = "résultat 地図"
STYLE = {
    "version": 8,
    "glyphs": "glyphs/{fontstack}/{range}.pbf",
    "sources": {"alps": {"type": "vector", "tiles": ["tiles/{z}/{x}/{y}.pbf"]}},
    "layers": [{
        "id": "towns", "type": "symbol", "source": "alps", "source-layer": "towns",
        "layout": {"text-field": "{name}", "text-font": ["Noto Sans Regular"]},
    }],
}


def setUpModule():
    unittest.addModuleCleanup(wine.stop)
    wine.start()


def hashes_of(result):
    files = [path for path in result.rglob("*") if path.is_file()]
    return {str(path.relative_to(result)): hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


class WindowsTests(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.folder = new_folder()
        self.result = self.folder / RESULT

    def tearDown(self):
        self.assertEqual([], list(wine.TEMPORARY.glob("maplabel-*")))

    def label_as_on_linux(self, *arguments):
        """Both systems must give the same bytes. Returns the messages on Windows."""
        on_linux(self.folder, "label", *arguments, "--out", "linux")
        messages = on_windows(self.folder, "label", *arguments, "--out", windows_path(self.result))
        self.assertEqual(hashes_of(self.folder / "linux"), hashes_of(self.result))
        return messages

    def ogr2ogr(self, *arguments):
        subprocess.run(["ogr2ogr", *arguments], cwd=self.folder, check=True, capture_output=True)

    def zipped_sample(self):
        """A GeoPackage, a shapefile in another system, and GeoJSON."""
        (self.folder / "parts").mkdir()
        self.ogr2ogr("parts/villes é.gpkg", TOWNS)
        self.ogr2ogr("-t_srs", "EPSG:3035", "-lco", "ENCODING=UTF-8", "parts/rivers.shp", SAMPLES / "rivers.geojson")
        shutil.copy(SAMPLES / "countries.geojson", self.folder / "parts")
        shutil.make_archive(self.folder / "données Č", "zip", self.folder / "parts")
        return "données Č.zip"

    def test_a_sheet_and_its_geopackage_are_made_from_a_zip_and_corrected_in_place(self):
        sample = self.zipped_sample()
        (wine.TEMPORARY / "maplabel-left-by-a-killed-run.scratch").touch()

        messages = self.label_as_on_linux(sample, "--formats", "geojson,gpkg,svg,png,pdf,html")

        self.assertIn(RESULT, messages)
        report = report_of(self.result)
        self.assertEqual(3, len(report["layers"]))
        with contextlib.closing(sqlite3.connect(self.result / "labels.gpkg")) as package:
            texts = [text for text, in package.execute("SELECT text FROM labels")]
        self.assertEqual(report["labels"], len(texts))
        self.assertLessEqual({"Vienna", "Zürich", "Danube", "Austria"}, set(texts))

        corrections = [{"text": "Vienna", "reword": "Vídeň"}, {"text": "Graz", "x": 15.41, "y": 46.93}]
        (self.folder / "pins é.json").write_text(json.dumps({"formatVersion": 2, "corrections": corrections}))
        self.label_as_on_linux(sample, "--pins", "pins é.json", "--previous", RESULT, "--formats", "geojson,gpkg")

        labels = labels_of(self.result)
        self.assertEqual(("pin", "previous"), (labels["Graz"]["placed_by"], labels["Zürich"]["placed_by"]))
        self.assertIn(["Vídeň"], [label.get("lines") for label in labels.values()])
        self.assertEqual({"labels.geojson", "labels.gpkg", "labels.qml", "report.json"}, set(hashes_of(self.result)))

    def test_a_web_map_is_made_from_a_zip_and_revised_in_place(self):
        sample = self.zipped_sample()

        self.label_as_on_linux(sample, "--zoom", "5-7")
        self.label_as_on_linux(sample, "--zoom", "5-7", "--previous", RESULT)

        self.assertEqual(b"PMTiles", (self.result / "map.pmtiles").read_bytes()[:7])
        self.assertGreater(report_of(self.result)["zooms"][-1]["labels"], 100)

    def test_zipped_mbtiles_are_labelled_in_their_style(self):
        self.ogr2ogr("-nln", "towns", "-dsco", "MINZOOM=4", "-dsco", "MAXZOOM=6", "tiles.mbtiles", TOWNS)
        on_linux(self.folder, "label", TOWNS, "--zoom", "6-7", "--out", "web")
        with zipfile.ZipFile(self.folder / "tuiles é.zip", "w", zipfile.ZIP_DEFLATED) as kit:
            kit.write(self.folder / "tiles.mbtiles", "tiles.mbtiles")
            kit.writestr("style.json", json.dumps(STYLE))
            for glyphs in (self.folder / "web" / "glyphs").rglob("*.pbf"):
                kit.write(glyphs, glyphs.relative_to(self.folder / "web"))

        self.label_as_on_linux("tuiles é.zip", "--zoom", "6-7")

        self.assertGreater(report_of(self.result)["zooms"][-1]["labels"], 50)

    def test_a_note_names_a_file_in_a_folder_as_on_linux(self):
        (self.folder / "données").mkdir()
        (self.folder / "données" / "towns.csv").write_text("name,lon,lat\nGraz,15.4,47\nLinz,14.3,48.3\nLost,,\n")

        self.label_as_on_linux("données", "--formats", "geojson")

        self.assertIn("données/towns.csv", " ".join(report_of(self.result)["notes"]))

    def test_models_and_a_font_load_from_a_path_with_any_letters(self):
        model = shutil.copy(SAMPLES / "tiny-cartographer.gguf", self.folder / "modèle 地.gguf")
        adapter = REPOSITORY / "tests/Workflow.Tests/Releases/Fixtures/2/written/adapter.gguf"
        adapter = shutil.copy(adapter, self.folder / "réglé 地.gguf")
        shutil.copy(REPOSITORY / "engine/Text/Fonts/NotoSansHebrew-Regular.ttf", self.folder / "écriture 地.ttf")
        (self.folder / "style.json").write_text(json.dumps({"font": "écriture 地.ttf"}))
        advice = ["--llm", windows_path(model), "--llm-adapter", windows_path(adapter), "--llm-budget", "1"]

        on_windows(self.folder, "label", *park_in(self.folder), *advice, "--style", "style.json", "--out", RESULT)

        self.assertEqual({"ran"}, {stage["status"] for stage in report_of(self.result)["stages"].values()})
        self.assertEqual("Noto Sans Hebrew", labels_of(self.result)["Ashford"]["font"])

    def test_a_result_that_another_program_has_open_is_named_and_kept_whole(self):
        arguments = ["label", windows_path(TOWNS), "--formats", "geojson,html", "--out", RESULT]
        on_windows(self.folder, *arguments)
        before = hashes_of(self.result)

        with wine.held_open(self.result / "index.html"):
            messages = on_windows(self.folder, *arguments, "--zoom", "5", status=1)

        self.assertIn(f"{RESULT}\\index.html is open in another program", messages)
        self.assertEqual(before, hashes_of(self.result))

    def test_it_holds_nothing_for_other_systems(self):
        self.assertEqual([], foreign_files(unpacked("win-x64"), "win-x64"))
