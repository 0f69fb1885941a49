"""Headless QGIS with a real map canvas, and the plugin loaded from its zip."""
import os
import sys
import tempfile
import zipfile
from unittest import mock

os.environ["QT_QPA_PLATFORM"] = "offscreen"
from qgis import core, gui, utils
from qgis.PyQt.QtCore import QSize
from qgis.testing import start_app

application = start_app(cleanup=False)
sys.path.append(os.path.join(core.QgsApplication.pkgDataPath(), "python", "plugins"))
canvas = gui.QgsMapCanvas()

# Only the desktop's main window is a stand-in.
utils.iface = mock.Mock(spec=gui.QgisInterface)
utils.iface.mapCanvas.return_value = canvas
utils.iface.mainWindow.return_value = None
tree_model = core.QgsLayerTreeModel(core.QgsProject.instance().layerTreeRoot())
utils.iface.layerTreeView.return_value = gui.QgsLayerTreeView()
utils.iface.layerTreeView().setModel(tree_model)

import processing
from processing.core.ProcessingConfig import ProcessingConfig

project = core.QgsProject.instance()


def load_plugin(archive, tool):
    with zipfile.ZipFile(archive) as packed:
        packed.extractall("plugins")
    sys.path.insert(0, os.path.abspath("plugins"))
    import maplabel
    ProcessingConfig.initialize()
    plugin = maplabel.classFactory(utils.iface)
    plugin.initGui()
    use_tool(tool)
    return plugin


def use_tool(path):
    ProcessingConfig.setSettingValue("MAPLABEL_TOOL", path)


class Feedback(core.QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.warnings, self.errors, self.steps = [], [], []
        self.progressChanged.connect(self.steps.append)

    def pushWarning(self, warning):
        self.warnings.append(warning)

    def pushInfo(self, info):
        pass

    def reportError(self, error, fatalError=False):
        self.errors.append(error)


def label(feedback=None, **parameters):
    """Returns the layers of the labels and of the unplaced names."""
    before = set(project.mapLayers())
    processing.runAndLoadResults("maplabel:label", parameters, feedback or Feedback())
    added = [layer for layer in project.mapLayers().values() if layer.id() not in before]
    by_role = {layer.customProperty("maplabel/role"): layer for layer in added}
    canvas.setLayers(visible_layers())
    return by_role.get("labels"), by_role.get("unplaced")


def visible_layers():
    tree = project.layerTreeRoot()
    return [layer for layer in tree.layerOrder() if tree.findLayer(layer).isVisible()]


def show(extent, width, height):
    canvas.freeze(True)
    canvas.setFrameStyle(0)
    canvas.resize(QSize(width, height))
    canvas.show()
    application.processEvents()
    canvas.setDestinationCrs(project.crs())
    canvas.setExtent(extent)
    canvas.setLayers(visible_layers())


def render(picture=None):
    """Draws the visible layers as the canvas would, and returns the outline of each label that QGIS drew, in pixels."""
    settings = core.QgsMapSettings(canvas.mapSettings())
    settings.setLayers(visible_layers())
    settings.setLabelingEngineSettings(project.labelingEngineSettings())
    context = core.QgsExpressionContext(core.QgsExpressionContextUtils.globalProjectLayerScopes(None))
    context.appendScope(core.QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    if picture:
        job.renderedImage().save(picture)

    results = job.takeLabelingResults()
    return _outlines(results, settings.mapToPixel().transform)


def render_layout(item, picture=None, dpi=-1):
    """The same for a layout's map as it is exported, in millimetres on the paper."""
    exporter = core.QgsLayoutExporter(item.layout())
    settings = core.QgsLayoutExporter.PdfExportSettings()
    settings.dpi = dpi
    assert exporter.exportToPdf(picture or "layout.pdf", settings) == core.QgsLayoutExporter.Success
    results = exporter.labelingResults()[item.uuid()]
    return _outlines(results, lambda corner: core.QgsPointXY(item.mapToScene(item.mapToItemCoords(corner.toQPointF()))))


def _outlines(results, transform):
    """By layer, row and rule. A curved label comes as one box for each letter."""
    boxes = {}
    for box in results.allLabels():
        if not box.isUnplaced:
            corners = [transform(corner) for corner in box.cornerPoints]
            key = (box.layerID, box.featureId, box.providerID)
            boxes.setdefault(key, []).append(core.QgsGeometry.fromPolygonXY([corners]))
    return {key: core.QgsGeometry.collectGeometry(parts) for key, parts in boxes.items()}


def drawn_layers(outlines):
    return {project.mapLayer(layer_id).name() for layer_id, _, _ in outlines}


def reopen(name):
    """Saves the project, moves its folder, and opens it from there."""
    folder = tempfile.mkdtemp(dir=".")
    assert project.write(os.path.abspath(os.path.join(folder, name)))
    canvas.setLayers([])
    project.clear()
    os.rename(folder, f"{folder}-moved")
    path = os.path.abspath(os.path.join(f"{folder}-moved", name))
    assert project.read(path)
    canvas.setLayers(visible_layers())
    return path
