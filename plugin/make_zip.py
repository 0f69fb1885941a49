#!/usr/bin/env python3
"""Builds the zip that QGIS installs. Its plugin repository also asks for an email, a tracker and a repository."""
import argparse
import re
import sys
import zipfile
from pathlib import Path
from typing import Callable

REPOSITORY = Path(__file__).resolve().parent.parent
PLUGIN = REPOSITORY / "plugin" / "maplabel"
METADATA = "metadata.txt"
REQUIRED = ["email", "tracker", "repository"]


def matching(pattern: str, kind: str) -> Callable[[str], str]:
    def checked(value: str) -> str:
        if not re.fullmatch(pattern, value):
            raise argparse.ArgumentTypeError(f"{value!r} is not {kind}")
        return value
    return checked


def main() -> None:
    address = matching(r"https?://\S+", "an address that starts with http:// or https://")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", nargs="?", type=Path, default=REPOSITORY / "out" / "maplabel-qgis.zip")
    parser.add_argument("--email", type=matching(r"[^@\s]+@[^@\s]+", "an email address"), help="the publisher's")
    parser.add_argument("--tracker", type=address, help="where users report faults")
    parser.add_argument("--repository", type=address, help="where the source is")
    parser.add_argument("--homepage", type=address, help="where the manual is")
    options = vars(parser.parse_args())
    target = options.pop("target")

    # QGIS reads the file with Python's configparser, to which a single % is a mistake.
    given = "".join(f"{name}={value.replace('%', '%%')}\n" for name, value in options.items() if value)
    target.parent.mkdir(parents=True, exist_ok=True)
    files = sorted(path for path in PLUGIN.iterdir() if path.is_file() and path.name != METADATA)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(f"{PLUGIN.name}/{METADATA}", (PLUGIN / METADATA).read_text(encoding="utf-8") + given)
        for path in [*files, REPOSITORY / "LICENSE"]:
            archive.write(path, f"{PLUGIN.name}/{path.name}")
    print(target)

    missing = [f"--{name}" for name in REQUIRED if not options[name]]
    if missing:
        print(f"note: QGIS installs this zip, but its plugin repository needs {', '.join(missing)}.", file=sys.stderr)


if __name__ == "__main__":
    main()
