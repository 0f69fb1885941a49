"""One run of the tool on a map's layers."""
import json
from pathlib import Path
from typing import Any, Dict, List

from qgis.core import QgsMapLayer, QgsProcessingException, QgsProcessingFeedback, QgsProcessingMultiStepFeedback, QgsProject, QgsVectorLayer

from . import pins, results, tool
from .source import Looks, Source
from .view import View


class Job:
    """Made on the main thread, where the project may be read. It runs on any."""

    def __init__(self, project: QgsProject, view: View) -> None:
        self.tool = tool.find()
        self.view = view
        layers = [layer for layer in view.settings.layers() if _is_drawn(layer, view)]
        made_way = results.switched_off(project)
        self.labelled = [layer.id() for layer in layers if layer.labeling() and (layer.labelsEnabled() or layer.id() in made_way)]
        if not self.labelled:
            raise QgsProcessingException("No visible layer has labels. Switch them on in a layer's properties.")

        # A layer's title is the user's text, so it names no file.
        self.sources = [Source(layer, view, layer.id() in self.labelled, f"layer{index}") for index, layer in enumerate(layers)]
        faults = [f"{source.title}: {fault}" for source in self.sources for fault in source.faults()]
        if faults:
            raise QgsProcessingException("\n".join(faults))

        self.pins = [pin for labels in results.earlier(project, results.LABELS, view.name) for pin in pins.read(labels, view.settings)]

    def warnings(self) -> List[str]:
        gaps = [(source.title, source.not_carried()) for source in self.sources]
        warnings = [f"{title}: could not carry over {', '.join(names)}." for title, names in gaps if names]
        if self.view.settings.rotation() != 0:
            warnings.append("Could not carry over the map's rotation: the labels are placed for north at the top.")
        return warnings

    def run(self, folder: Path, fitting: List[str], feedback: QgsProcessingFeedback) -> None:
        """Leaves labels.gpkg and report.json in the folder, unless it is cancelled."""
        steps = QgsProcessingMultiStepFeedback(2, feedback)
        feedback.setProgressText("Reading the layers")
        looks = Looks()
        inputs = []
        for done, source in enumerate(self.sources, start=1):
            inputs.append(source.write(folder, looks, feedback))
            steps.setProgress(100 * done / len(self.sources))
        if feedback.isCanceled():
            return
        if not any(source.anchors for source in self.sources):
            raise QgsProcessingException("No feature in this extent has a label at this scale.")

        steps.setCurrentStep(1)
        feedback.setProgressText("Placing the labels")
        extent = self.view.settings.visibleExtent()
        frame = [extent.xMinimum(), extent.yMinimum(), extent.xMaximum(), extent.yMaximum()]
        tool.run([
            self.tool, "label", *[str(path) for path in inputs if path],
            "--crs", "planar", "--bbox=" + ",".join(map(repr, frame)), "--width", str(self.view.settings.outputSize().width()),
            "--style", _saved(folder / "style.json", looks.style(fitting)),
            "--pins", _saved(folder / "pins.json", pins.as_file(self.pins, self.sources)),
            "--guidelines", "none", "--formats", "gpkg", "--progress", "--out", str(folder),
        ], steps)


def _is_drawn(layer: QgsMapLayer, view: View) -> bool:
    if not isinstance(layer, QgsVectorLayer) or results.is_result(layer):
        return False
    return layer.isValid() and layer.isSpatial() and layer.renderer() is not None and layer.isInScaleRange(view.settings.scale())


def _saved(path: Path, content: Dict[str, Any]) -> str:
    path.write_text(json.dumps(content), encoding="utf-8")
    return str(path)
