"""Has a release write some of its file formats: files.py MAPLABEL FIXTURES FORMAT..."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import maplibre
import model

REPOSITORY = Path(__file__).resolve().parents[4]
SAMPLE_MODEL = REPOSITORY / "samples/tiny-cartographer.gguf"

tool, fixtures = (Path(argument).resolve() for argument in sys.argv[1:3])
given, written = fixtures / "given", fixtures / "written"
scratch = Path(tempfile.mkdtemp())


def run(*arguments, cache=scratch / "cache"):
    environment = {**os.environ, "MAPLABEL_CACHE": str(cache)}
    return subprocess.run([tool, *arguments], cwd=given, env=environment, check=True, stdout=subprocess.PIPE).stdout


def train(*arguments):
    command = ["dotnet", "run", "--no-build", "-c", "Release", "--project", REPOSITORY / "training", "--"]
    subprocess.run([*command, *arguments, "--threads", "1"], check=True)


def result():
    options = ["--zoom", "10.5", "--style", "style.json", "--formats", "geojson,gpkg"]
    run("label", "county.geojson", *options, "--out", written / "result")


def web_map():
    run("label", "county.geojson", "--zoom", "9-11", "--out", written / "web")
    for file in filter(maplibre.is_part, (written / "web").iterdir()):
        file.write_bytes(maplibre.PLACEHOLDER)


def advice():
    options = ["--zoom", "10", "--guidelines", "none", *model.start(model.PORT_OF_STORED_ANSWERS)]
    run("label", "towns.geojson", *options, "--out", scratch / "advised", cache=written / "cache")


def profile():
    run("preferences", "fit", "answers.json", "--out", written / "profile.json")


def area_model():
    network = written / "area-model.onnx"
    lessons = ["--rule-share", "1", "--placement", "upper-left", "--invented", "200", "--steps", "200", "--batch", "16"]
    shape = ["--stacks", "1", "--width", "4", "--cell-size", "32"]
    train(given / "lots.geojson", "--crs", "pixels", *lessons, *shape, "--out", network)
    options = ["--crs", "pixels", "--area-model", network]
    run("areas", "predict", "lots.geojson", *options, "--out", written / "area-points.geojson")


def guideline_index():
    run("guidelines", "index", "--guidelines", shutil.copy(given / "house.md", scratch))
    shutil.copy(scratch / "house.md.index.json", written)


def dataset():
    # Nothing reads a data set's pictures back, so they are left out.
    run("dataset", "shops.csv", "--out", scratch / "dataset")
    shutil.copy(scratch / "dataset/dataset.json", written)
    evaluation = run("evaluate", written / "dataset.json", "--split", "train", "--json")
    (written / "evaluation.json").write_bytes(evaluation)


def adapter():
    """Teaches the sample model a house style that the guidelines do not tell: below and to the left."""
    style = scratch / "below-left.json"
    style.write_text(json.dumps({"positions": ["BL"], "distance": 12}))
    run("label", "shops.csv", "--zoom", "18", "--style", style, "--formats", "geojson", "--out", scratch / "finished")
    run("dataset", "shops.csv", "--labels", scratch / "finished/labels.geojson", "--out", scratch / "lessons")
    options = ["--base", SAMPLE_MODEL, "--guidelines", given / "house.md", "--rank", "1", "--epochs", "40"]
    train("adapter", scratch / "lessons", *options, "--out", written / "adapter.gguf")


FORMATS = [result, web_map, advice, profile, area_model, guideline_index, dataset, adapter]

written.mkdir(exist_ok=True)
writers = {write.__name__: write for write in FORMATS}
for name in sys.argv[3:]:
    writers[name]()
shutil.rmtree(scratch)
