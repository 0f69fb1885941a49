"""The Processing algorithm: its parameters and outputs."""
from typing import Any, Dict, List

from qgis.core import (
    QgsFeatureSink, QgsLayoutItemRegistry, QgsProcessing, QgsProcessingAlgorithm, QgsProcessingContext,
    QgsProcessingException, QgsProcessingFeedback, QgsProcessingMultiStepFeedback, QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterBoolean, QgsProcessingParameterEnum,
    QgsProcessingParameterExtent, QgsProcessingParameterFeatureSink, QgsProcessingParameterLayout,
    QgsProcessingParameterLayoutItem, QgsProcessingParameterScale, QgsProject)

from . import layouts, results, storing, tables, tool, view
from .job import MapJob

Parameters = Dict[str, Any]

FITTING = {
    "wrap": "Wrap it", "rotate": "Turn it with its area", "abbreviate": "Abbreviate it", "shrink": "Shrink it",
    "outside": "Put it beside its area", "callout": "Put it on a leader line",
}
DEFAULT_FITTING = ["wrap", "rotate", "outside"]

HELP = """Labels the canvas, or a layout's maps and each page of its atlas, with the layers' own label settings.

The labels become a layer that is saved with the project. Move, turn, hide, restyle or reword one with QGIS's label \
tools, and it stays so on the next run."""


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
        steps = [list(FITTING).index(step) for step in DEFAULT_FITTING]
        for parameter in [
            QgsProcessingParameterLayout("LAYOUT", "Layout, instead of the canvas", optional=True),
            QgsProcessingParameterLayoutItem("MAP", "Only this map in that layout", None, "LAYOUT", map_item, True),
            QgsProcessingParameterExtent("EXTENT", "Extent, instead of the canvas's", optional=True),
            QgsProcessingParameterScale("SCALE", "Scale, instead of the canvas's", optional=True),
            QgsProcessingParameterEnum("FITTING", "When a name has no room", list(FITTING.values()), True, steps, True),
            QgsProcessingParameterBoolean("KEEP", "Keep the last run's labels where they are", True),
            QgsProcessingParameterBoolean("SWITCH_OFF", "Hide the layers' own labels on this map", True),
        ]:
            self.addParameter(parameter)

        for name, title, shape in [
            ("LABELS", "Extra copy of the labels", QgsProcessing.TypeVectorPolygon),
            ("UNPLACED", "Extra copy of the unplaced names", QgsProcessing.TypeVectorPoint),
        ]:
            copy = QgsProcessingParameterFeatureSink(name, title, shape, optional=True, createByDefault=False)
            self.addParameter(copy)

    def prepareAlgorithm(
            self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> bool:
        project = context.project()
        if project is None:
            raise QgsProcessingException("MapLabel labels a project's layers, and no project is open.")
        for result in results.newer(project):
            raise QgsProcessingException(
                f"The layer {result.layer.name()} has format {result.version}, which needs a newer MapLabel plugin.")

        self.parameters = parameters
        self.program = tool.find()
        self.is_done = False
        jobs = [MapJob(project, map) for map in self._maps(parameters, context)]
        self.jobs = [job for job in jobs if job.labelled]
        if not self.jobs:
            raise QgsProcessingException("No visible layer has labels. Switch them on in a layer's properties.")
        for warning in dict.fromkeys(warning for job in self.jobs for warning in job.warnings):
            feedback.pushWarning(warning)
        return True

    def processAlgorithm(
            self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Parameters:
        fitting = [list(FITTING)[index] for index in sorted(self.parameterAsEnums(parameters, "FITTING", context))]
        keeps_places = self.parameterAsBoolean(parameters, "KEEP", context)
        steps = QgsProcessingMultiStepFeedback(len(self.jobs), feedback)
        for number, job in enumerate(self.jobs):
            steps.setCurrentStep(number)
            job.run(self.program, fitting, keeps_places, steps)
            if feedback.isCanceled():
                return {}
        if not any(job.labels or job.unplaced for job in self.jobs):
            raise QgsProcessingException("No feature in this extent has a label at this scale.")
        self.is_done = True
        return {}

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Parameters:
        """Back on the main thread. Nothing before this has changed the project."""
        jobs, self.jobs = self.jobs, []
        if not self.is_done or feedback.isCanceled():
            return {}

        # A script that names a table of its own, and does not load it, gets that table alone.
        wanted = self.parameters.get("LABELS")
        is_stored = not wanted or isinstance(wanted, QgsProcessingOutputLayerDefinition)
        outputs = self._store(jobs, context) if is_stored else {}
        for name, table, rows in [
            ("LABELS", tables.LABELS, jobs[0].labels), ("UNPLACED", tables.UNPLACED, jobs[0].unplaced),
        ]:
            if self._wants_copy(name, is_stored):
                outputs[name] = self._copy(name, table, rows, jobs[0], context)
        return outputs

    def _maps(self, parameters: Parameters, context: QgsProcessingContext) -> List[view.Map]:
        if parameters.get("LAYOUT"):
            layout = self.parameterAsLayout(parameters, "LAYOUT", context)
            if layout is None:
                raise QgsProcessingException(f"The project has no layout named {parameters['LAYOUT']}.")
            if not parameters.get("MAP"):
                return layouts.maps_of(layout, None)
            item = self.parameterAsLayoutItem(parameters, "MAP", context, layout)
            return layouts.maps_of(layout, item.uuid() if item is not None else "")

        extent = self.parameterAsExtent(parameters, "EXTENT", context, context.project().crs())
        scale = self.parameterAsDouble(parameters, "SCALE", context)
        return [view.of_canvas(context.project(), None if extent.isEmpty() else extent, scale if scale > 0 else None)]

    def _store(self, jobs: List[MapJob], context: QgsProcessingContext) -> Parameters:
        project = context.project()
        for job in jobs:
            _refuse_if_edited(project, job)
        hides_own = self.parameterAsBoolean(self.parameters, "SWITCH_OFF", context)
        labels, unplaced = [storing.store(project, job, hides_own) for job in jobs][0]
        return {"LABELS": labels.id(), "UNPLACED": unplaced.id()}

    def _wants_copy(self, name: str, is_stored: bool) -> bool:
        """A temporary copy of what the project already holds would serve nobody."""
        wanted = self.parameters.get(name)
        if isinstance(wanted, QgsProcessingOutputLayerDefinition):
            wanted = wanted.sink.staticValue()
        is_temporary = wanted == QgsProcessing.TEMPORARY_OUTPUT or str(wanted).startswith("memory:")
        return bool(wanted) and not (is_stored and is_temporary)

    def _copy(
            self, name: str, table: tables.Table, rows: List[tables.Row], job: MapJob,
            context: QgsProcessingContext) -> str:
        sink, target = self.parameterAsSink(self.parameters, name, context, table.fields(), table.shape, job.crs)
        if sink is None or not sink.addFeatures(table.features(rows), QgsFeatureSink.Flag.FastInsert):
            raise QgsProcessingException(f"Could not write {target or name}.")

        # The project has these rows already.
        to_load = context.layersToLoadOnCompletion()
        context.setLayersToLoadOnCompletion({key: details for key, details in to_load.items() if key != target})
        return target


def _refuse_if_edited(project: QgsProject, job: MapJob) -> None:
    now = {key: page.corrections for key, page in results.earlier_pages(project, job.map.name).items()}
    if now != {key: page.corrections for key, page in job.earlier.items()}:
        raise QgsProcessingException(
            f"{job.map.title}: the labels were edited during the run, so they are left as they are. Run it again.")
