"""Has a release write each of its file formats: files.py MAPLABEL FIXTURES"""
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import model

tool, fixtures = (Path(argument).resolve() for argument in sys.argv[1:])
given, written = fixtures / "given", fixtures / "written"
scratch = Path(tempfile.mkdtemp())


def run(*arguments):
    environment = {**os.environ, "MAPLABEL_CACHE": str(written / "cache")}
    return subprocess.run([tool, *arguments], cwd=given, env=environment, check=True, stdout=subprocess.PIPE).stdout


model.start()
run("label", "towns.geojson", "--zoom", "9.5", "--style", "style.json", "--formats", "geojson,svg", "--out", written / "result")
run("label", "towns.geojson", "--zoom", "10", "--guidelines", "none", *model.OPTIONS, "--out", scratch / "advised")
run("preferences", "fit", "answers.json", "--out", written / "profile.json")
run("areas", "predict", "lots.geojson", "--crs", "pixels", "--area-model", written / "area-model.onnx", "--out", written / "area-points.geojson")

run("guidelines", "index", "--guidelines", shutil.copy(given / "house.md", scratch))
shutil.copy(scratch / "house.md.index.json", written)

# Nothing reads a data set's pictures back, so they are left out.
run("dataset", "shops.csv", "--out", scratch / "dataset")
shutil.copy(scratch / "dataset/dataset.json", written)
(written / "evaluation.json").write_bytes(run("evaluate", written / "dataset.json", "--split", "train", "--json"))
shutil.rmtree(scratch)
