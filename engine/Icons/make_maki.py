#!/usr/bin/python3
"""Write maki.tsv, the name and path of each of Maki's icons, from its npm package.

usage: make_maki.py node_modules/@mapbox/maki
"""
import sys
from pathlib import Path
from xml.etree import ElementTree


def row(icon: Path) -> str:
    path = next(ElementTree.parse(icon).iter("{http://www.w3.org/2000/svg}path"))
    return f"{icon.stem.lower()}\t{' '.join(path.attrib['d'].split())}\n"


if __name__ == "__main__":
    icons = sorted(Path(sys.argv[1], "icons").glob("*.svg"))
    Path(__file__).with_name("maki.tsv").write_text("# Maki, by Mapbox. CC0.\n" + "".join(row(icon) for icon in icons))
