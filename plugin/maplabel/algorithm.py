"""The Processing algorithm: its parameters and outputs."""
import json
import tempfile
from pathlib import Path
from typing import Any, Dict, Iterable

from qgis.core import (
    QgsFeature, QgsFeatureSink, QgsLayoutItemRegistry, QgsMapLayerStyle, QgsProcessing, QgsProcessingAlgorithm, QgsProcessingContext,
    QgsProcessingException, QgsProcessingFeedback, QgsProcessingParameterBoolean, QgsProcessingParameterEnum, QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSink, QgsProcessingParameterLayout, QgsProcessingParameterLayoutItem, QgsProcessingParameterScale,
    QgsVectorLayer, QgsWkbTypes)

from . import results, tables, view
from .job import Job

Parameters = Dict[str, Any]

FITTING = {
    "wrap": "Wrap it", "rotate": "Turn it with its area", "abbreviate": "Abbreviate it", "shrink": "Shrink it",
    "outside": "Put it beside its area", "callout": "Put it on a leader line",
}
DEFAULT_FITTING = ["wrap", "rotate", "outside"]

HELP = """Labels the visible layers at the scale, extent and system of the canvas or of a layout map, with each layer's own label settings.

The labels are added as a layer. Move or turn one with QGIS's label tools, and it stays there on the next run."""


class LabelAlgorithm(QgsProcessingAlgorithm):
    def name(self) -> str:
        return "label"

    def displayName(self) -> str:
        return "Label the map"

    def shortHelpString(self) -> str:
        return HELP

    def createInstance(self) -> "LabelAlgorithm":
        return LabelAlgorithm()

    def initAlgorithm(self, configuration: Any = None) -> None:
        map_item = QgsLayoutItemRegistry.ItemType.LayoutMap
        default_steps = [list(FITTING).index(step) for step in DEFAULT_FITTING]
        for parameter in [
            QgsProcessingParameterLayout("LAYOUT", "Layout, instead of the canvas", optional=True),
            QgsProcessingParameterLayoutItem("MAP", "Map in that layout", None, "LAYOUT", map_item, optional=True),
            QgsProcessingParameterExtent("EXTENT", "Extent, instead of the canvas's", optional=True),
            QgsProcessingParameterScale("SCALE", "Scale, instead of the canvas's", optional=True),
            QgsProcessingParameterEnum("FITTING", "When a name has no room", list(FITTING.values()), True, default_steps, optional=True),
            QgsProcessingParameterBoolean("SWITCH_OFF", "Switch off the layers' own labels", True),
            QgsProcessingParameterFeatureSink("LABELS", "Labels", QgsProcessing.TypeVectorPolygon),
            QgsProcessingParameterFeatureSink("UNPLACED", "Unplaced names", QgsProcessing.TypeVectorPoint),
        ]:
            self.addParameter(parameter)

    def prepareAlgorithm(self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> bool:
        if context.project() is None:
            raise QgsProcessingException("MapLabel labels a project's layers, and no project is open.")

        self.job = Job(context.project(), self._view(parameters, context))
        for warning in self.job.warnings():
            feedback.pushWarning(warning)
        return True

    def processAlgorithm(self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Parameters:
        fitting = [list(FITTING)[index] for index in sorted(self.parameterAsEnums(parameters, "FITTING", context))]
        with tempfile.TemporaryDirectory(prefix="maplabel-") as scratch:
            self.job.run(Path(scratch), fitting, feedback)
            if feedback.isCanceled():
                return {}
            return self._take_result(Path(scratch), parameters, context, feedback)

    def _view(self, parameters: Parameters, context: QgsProcessingContext) -> view.View:
        if parameters.get("LAYOUT"):
            layout = self.parameterAsLayout(parameters, "LAYOUT", context)
            if layout is None:
                raise QgsProcessingException(f"The project has no layout named {parameters['LAYOUT']}.")
            item = self.parameterAsLayoutItem(parameters, "MAP", context, layout) if parameters.get("MAP") else layout.referenceMap()
            if item is None:
                raise QgsProcessingException(f"The layout {layout.name()} has no such map.")
            return view.of_layout_map(item)

        extent = self.parameterAsExtent(parameters, "EXTENT", context, context.project().crs())
        scale = self.parameterAsDouble(parameters, "SCALE", context)
        return view.of_canvas(context.project(), None if extent.isEmpty() else extent, scale if scale > 0 else None)

    def _take_result(self, folder: Path, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Parameters:
        job = self.job
        report = json.loads((folder / "report.json").read_text(encoding="utf-8"))
        for note in report["notes"]:
            feedback.pushInfo(note)

        # The file brings its style, which QGIS applies on opening it.
        placed = QgsVectorLayer(str(folder / "labels.gpkg"), "placed", "ogr")
        style = QgsMapLayerStyle()
        style.readFromLayer(placed)

        def fill(name: str, types: Dict[str, str], shape: Any, rows: Iterable[QgsFeature]) -> str:
            sink, target = self.parameterAsSink(parameters, name, context, tables.fields(types), shape, job.view.settings.destinationCrs())
            if sink is None or not sink.addFeatures(list(rows), QgsFeatureSink.Flag.FastInsert):
                raise QgsProcessingException(f"Could not write {target or name}.")
            return target

        unplaced_rows = list(tables.unplaced_rows(report, job.sources))
        labels = fill("LABELS", tables.LABELS, QgsWkbTypes.Type.MultiPolygon, tables.label_rows(placed, job.sources, job.pins))
        unplaced = fill("UNPLACED", tables.UNPLACED, QgsWkbTypes.Type.Point, unplaced_rows)
        feedback.pushInfo(f"Labels: {report['labels']:,}. Names left out: {len(unplaced_rows):,}.")

        to_switch_off = job.labelled if self.parameterAsBoolean(parameters, "SWITCH_OFF", context) else []
        if context.willLoadLayerOnCompletion(labels):
            context.layerToLoadOnCompletionDetails(labels).setPostProcessor(results.Labels(job.view.name, style, to_switch_off))
        if context.willLoadLayerOnCompletion(unplaced):
            context.layerToLoadOnCompletionDetails(unplaced).setPostProcessor(results.Unplaced(job.view.name))
        return {"LABELS": labels, "UNPLACED": unplaced}
