"""The Linux archive, on what is to it a machine without .NET."""
import re
import unittest
import zipfile
from pathlib import Path

from archives import REPOSITORY, foreign_files, labels_of, new_folder, on_linux, park_in, report_of, run, unpacked


class LinuxTests(unittest.TestCase):
    def setUp(self):
        self.tool = unpacked("linux-x64")
        self.folder = new_folder()

    def test_it_makes_a_map_with_its_own_runtime_and_models(self):
        model = REPOSITORY / "samples" / "tiny-cartographer.gguf"
        options = ["--formats", "geojson,gpkg,png", "--llm", model, "--llm-budget", "1", "--out", "map"]

        # The loader then says which libraries it starts, so an installed .NET cannot stand in unnoticed.
        messages = on_linux(self.folder, "label", *park_in(self.folder), *options, LD_DEBUG="files")

        started = [Path(path) for path in re.findall(r"calling init: (.*)", messages)]
        runtime = [path.parent for path in started if path.name in ("libhostfxr.so", "libcoreclr.so")]
        self.assertEqual([self.tool, self.tool], runtime)
        result = self.folder / "map"
        self.assertEqual({"ran"}, {stage["status"] for stage in report_of(result)["stages"].values()})
        self.assertEqual({"Ashford", "Green"}, set(labels_of(result)))
        self.assertEqual(b"\x89PNG", (result / "map.png").read_bytes()[:4])

    def test_it_labels_its_sample(self):
        on_linux(self.folder, "label", self.tool / "samples", "--out", "map")

        self.assertLessEqual({"Vienna", "Danube", "Austria"}, set(labels_of(self.folder / "map")))

    @unittest.skipUnless(Path("/usr/lib/python3/dist-packages/qgis").is_dir(), "Needs python3-qgis, which ./test installs.")
    def test_its_plugin_finds_it_in_the_home_folder_and_labels_a_project(self):
        driver = REPOSITORY / "tests" / "Package.Tests" / "Qgis" / "test_plugin.py"
        no_setting = ""
        arguments = [self.tool / "maplabel-qgis.zip", no_setting, self.tool / "samples"]
        one_test = ["test_settings", "-k", "three_layers_get_more_legal_labels"]
        desktop = {"HOME": str(self.tool.parent), "PATH": str(self.folder), "LC_ALL": "C.UTF-8", "PROJ_NETWORK": "OFF"}

        messages = run(["/usr/bin/python3", "-B", driver, *arguments, *one_test], self.folder, desktop)

        self.assertIn("Ran 1 test", messages)

    def test_it_holds_the_plugin_and_the_licences_and_nothing_for_other_systems(self):
        with zipfile.ZipFile(self.tool / "maplabel-qgis.zip") as plugin:
            self.assertIn("maplabel/metadata.txt", plugin.namelist())
        notices = [
            "Apache-2.0.txt", "llama.cpp.txt", "microsoft.ml.onnxruntime/ThirdPartyNotices.txt",
            "microsoft.netcore.app.runtime.linux-x64/THIRD-PARTY-NOTICES.TXT",
            "skiasharp.nativeassets.linux.nodependencies/THIRD-PARTY-NOTICES.txt"]
        for name in ["LICENSE", "CREDITS.md", "OFL.txt", *(f"notices/{notice}" for notice in notices)]:
            self.assertTrue((self.tool / name).is_file(), name)
        self.assertIn("NetTopologySuite", (self.tool / "notices" / "packages.txt").read_text(encoding="utf-8"))
        self.assertEqual([], foreign_files(self.tool, "linux-x64"))
