"""Saves a project that a release's plugin labelled, with a label moved: qgis_project.py PLUGIN.zip MAPLABEL FIXTURES"""
import os
import shutil
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[3] / "Package.Tests/Qgis"))
import qgis_host
import sample_project
from qgis import core
from qgis_host import project

EXTENT = core.QgsRectangle(570000, 5540000, 620000, 5590000)
MOVED = {"x": 590000, "y": 5560000, "rotation": 20}

archive, tool, fixtures = (Path(argument).resolve() for argument in sys.argv[1:])
folder = fixtures / "written/qgis"


def add_towns():
    project.setCrs(core.QgsCoordinateReferenceSystem("EPSG:25832"))
    towns = shutil.copy(fixtures / "given/towns.geojson", folder)
    labeling = core.QgsVectorLayerSimpleLabeling(sample_project.settings("name", 9))
    sample_project.add(str(towns), "Towns", core.QgsMarkerSymbol.createSimple({}), labeling)
    qgis_host.show(EXTENT, 500, 500)


def move(labels, text):
    row = next(row for row in labels.getFeatures() if row["text"] == text)
    changes = {labels.fields().indexOf(field): value for field, value in MOVED.items()}
    assert labels.dataProvider().changeAttributeValues({row.id(): changes})


def save():
    # Otherwise the project names the user who saved it.
    core.QgsSettings().setValue("projects/anonymize_saved_projects", True, core.QgsSettings.Core)
    project.setMetadata(core.QgsProjectMetadata())
    assert project.write(str(folder / "project.qgz"))

    # Closing the layers folds their journals into the GeoPackages.
    qgis_host.canvas.setLayers([])
    project.clear()


folder.mkdir(parents=True)
with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    plugin = qgis_host.load_plugin(archive, str(tool))
    add_towns()
    labels, _ = qgis_host.label(LABELS=str(folder / "labels.gpkg"), UNPLACED=str(folder / "unplaced.gpkg"))
    move(labels, "Ashford")
    save()
os._exit(0)  # QGIS may crash while Python tears it down.
