"""One run of the tool, on one page of a map."""
import hashlib
import json
from pathlib import Path
from typing import List, Optional

from qgis.core import QgsProcessingFeedback, QgsProcessingMultiStepFeedback

from . import corrections, edges, tool
from .looks import Looks
from .record import Json, PageRecord
from .rim import Rim
from .source import FULL_PRECISION, Source, feature_line
from .view import View

# A canvas's scale is rounded to whole pixels of its width.
SAME_SCALE = 0.005


class PageRun:
    """The tool gets only names of our own making, relative to the folder, so no text of the user's meets a shell."""

    def __init__(self, view: View, sources: List[Source], earlier: Optional[PageRecord], folder: Path) -> None:
        self.view = view
        self.sources = sources
        self.earlier = earlier
        self.folder = folder
        plane = view.plane
        self.record = PageRecord(view.settings.destinationCrs().toWkt(), plane.rotation, plane.units_per_pixel)
        self.record.title = view.frame.title
        self.record.identity = view.identity
        self.record.corrections = corrections.for_view(earlier, view) if earlier else []
        self.report: Json = {"notes": [], "omissions": []}

    def run(self, program: str, fitting: List[str], keeps_places: bool, feedback: QgsProcessingFeedback) -> None:
        """Fills the record and the report, unless it is cancelled or the page has no names."""
        steps = QgsProcessingMultiStepFeedback(2, feedback)
        looks = Looks()
        inputs = []
        for done, source in enumerate(self.sources, start=1):
            inputs.append(source.write(self.folder, looks, feedback))
            steps.setProgress(100 * done / len(self.sources))
        if feedback.isCanceled() or not any(source.names for source in self.sources):
            return

        steps.setCurrentStep(1)
        blocked = self._blocked(looks)
        inputs.append(self.folder / self._save_text("edges.geojsonl", blocked + self._frame(looks)))
        style = looks.style(fitting)
        self.record.fingerprint = hashlib.sha256((json.dumps(style) + blocked).encode()).hexdigest()

        box, width = self.view.box()
        sides = [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()]
        arguments = [
            "label", *[path.name for path in inputs if path], "--style", self._save("style.json", style),
            "--crs", "planar", "--bbox=" + ",".join(map(repr, sides)), "--width", str(width),
            "--guidelines", "none", "--formats", "geojson", "--progress", "--out", "out",
            *self._pins(), *(self._previous() if keeps_places else [])]
        tool.run(program, arguments, self.folder, steps)
        if not feedback.isCanceled():
            self._read_result()

    def _blocked(self, looks: Looks) -> str:
        properties = {"look": looks.number({"keepOut": True}), edges.EDGE: True}
        return "".join(
            feature_line(str(number), properties, area.asJson(FULL_PRECISION))
            for number, area in enumerate(self.view.blocked()))

    def _frame(self, looks: Looks) -> str:
        properties = {"look": looks.number({"obstacleWeight": 0}), edges.EDGE: True}
        return feature_line("frame", properties, edges.frame_line(Rim(self.view)).asJson(FULL_PRECISION))

    def _pins(self) -> List[str]:
        if not self.record.corrections:
            return []
        pins = {"formatVersion": corrections.PINS_VERSION, "corrections": self.record.corrections}
        return ["--pins", self._save("pins.json", pins)]

    def _previous(self) -> List[str]:
        earlier, now = self.earlier, self.record
        if earlier is None or not earlier.labels or (earlier.crs, earlier.rotation) != (now.crs, now.rotation):
            return []
        if abs(earlier.units_per_pixel / now.units_per_pixel - 1) > SAME_SCALE:
            return []

        # Under other settings, the names that were left out get another chance.
        omissions = earlier.omissions if earlier.fingerprint == now.fingerprint else []
        (self.folder / "previous").mkdir()
        self._save("previous/labels.geojson", {"type": "FeatureCollection", "features": earlier.labels})
        self._save("previous/report.json", {"formatVersion": 1, "omissions": omissions})
        return ["--previous", "previous"]

    def _read_result(self) -> None:
        self.report = self._load("out/report.json")
        self.record.labels = self._load("out/labels.geojson")["features"]
        for label in self.record.labels:
            label["properties"]["feature_id"] = str(label["properties"]["feature_id"])

        # These may well have room next time.
        passing = {"outside-frame", "hidden"}
        self.record.omissions = [row for row in self.report["omissions"] if row["reason"] not in passing]

    def _save(self, name: str, content: Json) -> str:
        return self._save_text(name, json.dumps(content))

    def _save_text(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def _load(self, name: str) -> Json:
        return json.loads((self.folder / name).read_text(encoding="utf-8"))
