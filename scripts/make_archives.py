#!/usr/bin/env python3
"""Builds an archive of the tool for each system. It holds its own .NET, the QGIS plugin and the sample map."""
import argparse
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import notices

REPOSITORY = Path(__file__).resolve().parent.parent
SYSTEMS = ["linux-x64", "linux-arm64", "win-x64", "win-arm64", "osx-x64", "osx-arm64"]
DOCUMENTS = ["LICENSE", "CREDITS.md", "docs/install.md", "engine/Text/Fonts/OFL.txt"]

# The plugin looks for a folder of this name.
FOLDER = "maplabel"

USUAL_COMPRESSION = 6
QUICK_COMPRESSION = 1


def build(system: str, out: Path, quick: bool) -> Path:
    version = ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version")
    ending, pack = ("zip", _zip) if system.startswith("win-") else ("tar.gz", _tar)
    archive = out / f"maplabel-{version}-{system}.{ending}"
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=out) as scratch:
        tool = Path(scratch, FOLDER).resolve()
        _publish(system, tool, quick)
        _add_extras(tool)
        draft = Path(scratch, archive.name)
        pack(tool, draft, QUICK_COMPRESSION if quick else USUAL_COMPRESSION)
        draft.replace(archive)
    return archive


def _publish(system: str, tool: Path, quick: bool) -> None:
    command = ["dotnet", "publish", str(REPOSITORY / "cli"), "-c", "Release", "-r", system, "-o", str(tool)]
    options = ["-p:SelfContained=true", "--nologo", "--verbosity", "quiet"]

    # The project compiles ahead by itself. Asking for that here would also reach the build's own helper, and fail.
    if quick:
        options.append("-p:PublishReadyToRun=false")
    if subprocess.run([*command, *options], stdout=sys.stderr).returncode != 0:
        raise SystemExit(f"The tool could not be built for {system}.")

    # Debug symbols name the folders of the machine that built them.
    for symbols in tool.glob("*.pdb"):
        symbols.unlink()


def _add_extras(tool: Path) -> None:
    notices.write(tool, REPOSITORY / "cli" / "obj" / "project.assets.json")
    for document in DOCUMENTS:
        shutil.copy(REPOSITORY / document, tool)

    (tool / "samples").mkdir()
    for layer in (REPOSITORY / "samples").glob("*.geojson"):
        shutil.copy(layer, tool / "samples")

    make_zip = [sys.executable, str(REPOSITORY / "plugin" / "make_zip.py"), str(tool / "maplabel-qgis.zip")]
    subprocess.run(make_zip, check=True, capture_output=True)


def _zip(tool: Path, archive: Path, level: int) -> None:
    # Some packages' files are dated before 1980, which a zip cannot say.
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=level, strict_timestamps=False) as packed:
        for path in sorted(tool.rglob("*")):
            packed.write(path, path.relative_to(tool.parent))


def _tar(tool: Path, archive: Path, level: int) -> None:
    with tarfile.open(archive, "w:gz", compresslevel=level) as packed:
        packed.add(tool, FOLDER, filter=_for_any_user)


def _for_any_user(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    """Whatever system built it, and whoever did."""
    is_run = entry.isdir() or Path(entry.name).name in ("maplabel", "createdump")
    entry.mode = 0o755 if is_run else 0o644
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    return entry


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("systems", nargs="*", metavar="SYSTEM", help=f"of {', '.join(SYSTEMS)}; by default all")
    parser.add_argument("--out", type=Path, default=REPOSITORY / "out" / "archives", help="the folder for the archives")
    parser.add_argument("--quick", action="store_true", help="for tests: a larger archive, whose tool starts more slowly")
    options = parser.parse_args()
    for system in options.systems:
        if system not in SYSTEMS:
            parser.error(f"{system!r} is not one of {', '.join(SYSTEMS)}")

    for system in options.systems or SYSTEMS:
        print(build(system, options.out, options.quick), flush=True)


if __name__ == "__main__":
    main()
