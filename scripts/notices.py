"""Gathers the licences and notices of the NuGet packages that a published tool holds."""
import json
import re
import shutil
from pathlib import Path
from typing import Iterator, List
from xml.etree import ElementTree

# The texts of the licences that packages only name, and llama.cpp's, whose package has none.
LICENCES = Path(__file__).resolve().parent / "licences"
NOTICE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)

# A self-contained program lists the packages of .NET itself under this prefix.
RUNTIME_PREFIX = "runtimepack."


def write(tool: Path, assets: Path) -> None:
    """Fills the tool's folder `notices`. `assets` is the project's project.assets.json."""
    target = tool / "notices"
    shutil.copytree(LICENCES, target)
    entries = []
    for package in _packages(tool, assets):
        name = package.parent.name
        own_notices = [path for path in sorted(package.iterdir()) if _is_notice(path)]
        for path in own_notices:
            (target / name).mkdir(exist_ok=True)
            shutil.copyfile(path, target / name / path.name)
        entries.append(_entry(package, own_notices))
    (target / "packages.txt").write_text("\n".join(entries), encoding="utf-8")


def _is_notice(path: Path) -> bool:
    return path.is_file() and NOTICE_FILE.search(path.name) is not None


def _packages(tool: Path, assets: Path) -> Iterator[Path]:
    restored = json.loads(assets.read_text(encoding="utf-8"))
    shipped = json.loads((tool / "maplabel.deps.json").read_text(encoding="utf-8"))["libraries"]
    names = {name.replace(RUNTIME_PREFIX, "") for name, library in shipped.items() if library["type"] != "project"}
    for name in sorted(names, key=str.lower):
        places = [Path(folder, name.lower()) for folder in restored["packageFolders"]]
        yield next(place for place in places if place.is_dir())


def _entry(package: Path, own_notices: List[Path]) -> str:
    description = ElementTree.parse(next(package.glob("*.nuspec")))

    def field(name: str) -> str:
        return description.findtext(f"{{*}}metadata/{{*}}{name}", "").strip()

    licence = field("license")
    if licence and not own_notices and not (LICENCES / f"{licence}.txt").is_file():
        raise SystemExit(f"{field('id')} is under the licence {licence}. Add its text to {LICENCES}.")

    lines = [
        f"{field('id')} {field('version')}",
        field("copyright") or f"By {field('authors')}",
        f"Licence: {licence or field('licenseUrl')}",
        field("projectUrl"),
        f"Its own notices are in {package.parent.name}/" if own_notices else "",
    ]
    return "\n  ".join(line for line in lines if line) + "\n"
