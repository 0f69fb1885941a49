"""The zip, the toolbar, and finding the tool."""
import configparser
import os
import subprocess
import sys
import zipfile
from pathlib import Path
from unittest import mock

import qgis_host
from qgis import utils
from support import ARCHIVE, PluginTest, plugin

MAKE_ZIP = Path(__file__).resolve().parents[3] / "plugin" / "make_zip.py"


def metadata_of(archive):
    metadata = configparser.ConfigParser()
    with zipfile.ZipFile(archive) as packed:
        metadata.read_string(packed.read("maplabel/metadata.txt").decode())
    return metadata["general"]


def program(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)
    return str(path)


class InstallingTests(PluginTest):
    def test_the_toolbar_has_its_button(self):
        utils.iface.addToolBarIcon.assert_called_once_with(plugin.button)
        self.assertFalse(plugin.button.icon().isNull())

    def test_the_zip_names_the_publisher_only_as_its_command_does(self):
        site = "https://example.org"
        given = {"email": "maps@example.org", "tracker": f"{site}/a%20b", "repository": site}
        options = [f"--{name}={value}" for name, value in given.items()]

        subprocess.run([sys.executable, MAKE_ZIP, "given.zip", *options], check=True, capture_output=True)

        self.assertEqual(given, {name: metadata_of("given.zip")[name] for name in given})
        self.assertFalse(set(given) & set(metadata_of(ARCHIVE)))
        refused = subprocess.run([sys.executable, MAKE_ZIP, "bad.zip", "--email=a@b\nname=c"], capture_output=True)
        self.assertEqual((2, False), (refused.returncode, os.path.exists("bad.zip")))

    def test_on_windows_the_program_behind_the_batch_file_is_run(self):
        from maplabel import tool
        home = Path("home").resolve()
        tools = home / ".dotnet" / "tools"
        shim = program(tools / "maplabel.cmd", '@echo off\r\n"%~dp0.store\\maplabel\\win-x64\\maplabel.exe" %*\r\n')
        qgis_host.use_tool("")

        with mock.patch.object(tool, "IS_WINDOWS", True), mock.patch.dict(os.environ, HOME=str(home), PATH=""):
            self.assertEqual(shim, tool.find())
            behind = program(tools / ".store" / "maplabel" / "win-x64" / "maplabel.exe")
            self.assertEqual(behind, tool.find())
            published = program(home / "published" / "maplabel.exe")
            qgis_host.use_tool(str(home / "published"))
            self.assertEqual(published, tool.find())

    def test_an_archive_is_found_where_it_was_unpacked(self):
        from maplabel import tool
        home = Path("unpacked Zürich").resolve()
        qgis_host.use_tool("")

        with mock.patch.dict(os.environ, HOME=str(home), PATH=""):
            program(home / "maplabel-1.9.0-linux-x64" / "maplabel" / "maplabel")
            newest = program(home / "maplabel-1.10.0-linux-x64" / "maplabel" / "maplabel")
            self.assertEqual(newest, tool.find())
            plain = program(home / "maplabel" / "maplabel")
            self.assertEqual(plain, tool.find())

            elsewhere = program(home / "apps" / "maplabel" / "maplabel")
            for setting in [elsewhere, str(home / "apps" / "maplabel"), str(home / "apps")]:
                qgis_host.use_tool(setting)
                self.assertEqual(elsewhere, tool.find())
