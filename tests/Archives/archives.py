"""Builds and unpacks each archive once, and runs the Linux tool as on a machine without .NET."""
import atexit
import functools
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
SECONDS_PER_RUN = 300

SCRATCH = Path(tempfile.mkdtemp(prefix="maplabel-archives-"))
atexit.register(shutil.rmtree, SCRATCH)

# No one code page of Windows has all these letters.
HOME = SCRATCH / "Zoë's Čech 地図"
HOME.mkdir()


@functools.lru_cache(maxsize=None)
def unpacked(system):
    folder = os.environ.get("MAPLABEL_ARCHIVES")
    if not folder:
        folder = SCRATCH / "archives"
        script = REPOSITORY / "scripts" / "make_archives.py"
        subprocess.run([sys.executable, "-B", script, system, "--quick", "--out", folder], check=True)

    [archive] = Path(REPOSITORY, folder).glob(f"maplabel-*-{system}.*")
    shutil.unpack_archive(archive, HOME / system)
    return HOME / system / "maplabel"


def new_folder():
    return Path(tempfile.mkdtemp(prefix="cartes d'été ", dir=HOME))


def park_in(folder):
    """Writes a map that gives every stage work, and returns the arguments that read it."""
    ring = [[0, 0], [400, 0], [400, 120], [150, 120], [150, 300], [0, 300], [0, 0]]
    things = [
        ({"name": "Ashford"}, {"type": "Point", "coordinates": [300, 250]}),
        ({"name": "Green", "class": "leisure", "type": "park"}, {"type": "Polygon", "coordinates": [ring]}),
    ]
    features = [{"type": "Feature", "properties": fields, "geometry": shape} for fields, shape in things]
    (folder / "park.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return ["park.geojson", "--crs", "pixels"]


def run(command, folder, environment, status=0):
    """Returns the messages, which must be UTF-8."""
    result = subprocess.run(
        command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=SECONDS_PER_RUN)
    messages = result.stderr.decode("utf-8")
    assert result.returncode == status, f"{command} ended with {result.returncode}:\n{messages}"
    return messages


def on_linux(folder, *arguments, **variables):
    """Neither PATH nor DOTNET_ROOT is set."""
    return run([unpacked("linux-x64") / "maplabel", *arguments], folder, {"HOME": str(HOME), **variables})


def report_of(result):
    return json.loads((result / "report.json").read_text(encoding="utf-8"))


def labels_of(result):
    features = json.loads((result / "labels.geojson").read_text(encoding="utf-8"))["features"]
    return {feature["properties"]["text"]: feature["properties"] for feature in features}


def foreign_files(tool, system):
    """What an archive holds for other systems, or only for building and debugging."""
    endings = {".pdb", ".lib", ".dylib", *([".so"] if system.startswith("win-") else [".exe"])}
    others = [path for path in (tool / "runtimes").iterdir() if path.name != system]
    return others + [path for path in tool.rglob("*") if path.suffix in endings]
