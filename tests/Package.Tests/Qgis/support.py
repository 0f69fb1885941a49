"""What the plugin's tests share. It loads the plugin that test_plugin.py was given."""
import os
import sys
import unittest

import qgis_host
from qgis import core
from qgis_host import canvas, project

ARCHIVE, TOOL, SAMPLES = sys.argv[1:4]
plugin = qgis_host.load_plugin(ARCHIVE, TOOL)


class PluginTest(unittest.TestCase):
    def tearDown(self):
        qgis_host.use_tool(TOOL)
        canvas.setLayers([])


def layer_named(name):
    return project.mapLayersByName(name)[0]


def rows(layer):
    return {row["text"]: row for row in layer.getFeatures()}


def edit(layer, row, **values):
    """As QGIS's label tools do. They leave the edit unsaved."""
    layer.startEditing()
    for field, value in values.items():
        assert layer.changeAttributeValue(row.id(), layer.fields().indexOf(field), value)


def outline_of(row, outlines):
    return next(outline for (_, row_id, _), outline in outlines.items() if row_id == row.id())


def export_warnings(item):
    context = core.QgsLayoutValidityCheckContext(item.layout())
    found = core.QgsApplication.validityCheckRegistry().runChecks(
        core.QgsAbstractValidityCheck.TypeLayoutCheck, context, core.QgsFeedback())
    return [result.detailedDescription for result in found if result.checkId == "maplabel"]


def use_script(text):
    """A stand-in for the tool."""
    with open("script", "w") as script:
        script.write(f"#!/bin/sh\n{text}\n")
    os.chmod("script", 0o755)
    qgis_host.use_tool(os.path.abspath("script"))
