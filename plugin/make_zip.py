#!/usr/bin/env python3
"""Builds the zip that QGIS installs.

usage: make_zip.py [OUT.zip]    (default: out/maplabel-qgis.zip)
"""
import sys
import zipfile
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
PLUGIN = REPOSITORY / "plugin" / "maplabel"

target = Path(sys.argv[1]) if len(sys.argv) > 1 else REPOSITORY / "out" / "maplabel-qgis.zip"
target.parent.mkdir(parents=True, exist_ok=True)
files = sorted(path for path in PLUGIN.iterdir() if path.is_file())
with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
    for path in [*files, REPOSITORY / "LICENSE"]:
        archive.write(path, f"{PLUGIN.name}/{path.name}")
print(target)
