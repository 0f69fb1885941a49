"""Labels each page of one map, and gathers the rows for its tables."""
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Dict, List, Tuple

from qgis.core import (
    QgsCoordinateReferenceSystem, QgsMapLayer, QgsProcessingException, QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback, QgsProject, QgsVectorLayer)

from . import corrections, gaps, identity, released, results, tables, unreadable
from .drawing import Look
from .page import PageRun
from .plane import Plane
from .record import Json, PageRecord
from .source import Source, name_of
from .view import ONLY_PAGE, Map, View

# A piece of a street whose name stands on another piece is not missing. A hidden label is listed as its correction.
NOT_MISSING = {"merged", "hidden"}
OUTSIDE_FRAME = "outside-frame"

HIDDEN = "You hid this label. Delete this row to have it back at the next run."
WAITING = "It waits for its feature. Delete this row to drop it."
PAGE_GONE = "It was made on {page}, which this map no longer has. It waits for that page. Delete this row to drop it."
NO_FEATURE = {"status": "no-feature", "reason": "No feature on this page has a label."}


class MapJob:
    """Made on the main thread, where the project may be read. It runs on any."""

    def __init__(self, project: QgsProject, map: Map) -> None:
        self.map = map
        self.crs = QgsCoordinateReferenceSystem(map.views[0].settings.destinationCrs())
        if any(view.settings.destinationCrs() != self.crs for view in map.views):
            raise QgsProcessingException(f"{map.title}: MapLabel needs one system for all pages of an atlas.")

        _refuse([fault for view in map.views for fault in unreadable.faults(view.wanted_layers, view.settings.scale())])
        switched_off = {
            layer_id for result in results.in_project(project) for layer_id in released.switched_off(result.layer)
            if not result.layer.customProperty(released.SWITCHED_ON_AGAIN)}
        self.sources = {
            view.page: [
                Source(layer, view, layer.id() in switched_off)
                for layer in view.settings.layers() if _is_drawn(layer, view)]
            for view in map.views}
        sources = [source for page in self.sources.values() for source in page]
        _refuse([f"{source.title}: {fault}" for source in sources for fault in source.faults()])

        self.labelled = sorted({source.id for source in sources if source.has_labels})
        self.titles = {name_of(layer.id()): layer.name() for layer in project.mapLayers().values()}
        self.earlier = results.earlier_pages(project, map.name)
        self.new_keys = identity.matched(
            {key: page.identity for key, page in self.earlier.items()},
            {view.page: view.identity for view in map.views})
        self.new_keys.update(
            {key: key for key, page in self.earlier.items() if not page.identity and key in self.sources})
        self.looks = {
            tables.look_of(source, rule): Look(source.title, placing.settings)
            for source in sources for rule, placing in source.placings.items() if placing.settings.drawLabels}
        self.warnings = _not_carried(sources) + [
            f"{result.layer.name()}: could not keep these settings of single labels: {', '.join(names)}."
            for result in results.in_project(project, map.name) for names in [result.unkept_settings()] if names]

        self.pages: Dict[str, PageRecord] = {}
        self.labels: List[tables.Row] = []
        self.unplaced: List[tables.Row] = []

    def run(self, program: str, fitting: List[str], keeps_places: bool, feedback: QgsProcessingFeedback) -> None:
        steps = QgsProcessingMultiStepFeedback(len(self.map.views), feedback)
        earlier, gone = self._earlier_pages()
        for number, view in enumerate(self.map.views):
            steps.setCurrentStep(number)
            title = ", ".join(filter(None, [self.map.title, view.frame.title]))
            feedback.setProgressText(f"Labelling: {title}")
            with tempfile.TemporaryDirectory(prefix="maplabel-") as scratch:
                page = PageRun(view, self.sources.pop(view.page), earlier.get(view.page), Path(scratch))
                page.run(program, fitting, keeps_places, steps)
            if feedback.isCanceled():
                return
            self._take(page, title, feedback)

        for key, record in gone.items():
            self._take_gone(key, record, feedback)

    def _earlier_pages(self) -> Tuple[Dict[str, PageRecord], Dict[str, PageRecord]]:
        """Those that are still there, by their new keys, and those with corrections that are gone."""
        # Corrections from before the map had pages go to each, and take effect where their features are.
        if list(self.earlier) == [ONLY_PAGE]:
            return {view.page: self.earlier[ONLY_PAGE] for view in self.map.views}, {}

        found = {self.new_keys[key]: page for key, page in self.earlier.items() if key in self.new_keys}
        gone: Dict[str, PageRecord] = {}
        for key, page in self.earlier.items():
            if key not in self.new_keys and page.corrections:
                # Another page may have its key now.
                gone[key if key == ONLY_PAGE else f"gone {len(gone) + 1}"] = page
        return found, gone

    def _take_gone(self, key: str, gone: PageRecord, feedback: QgsProcessingFeedback) -> None:
        view = self.map.views[0]
        title = gone.title or "the map without its atlas"
        self.pages[key] = replace(gone, labels=[], omissions=[], listed=list(range(len(gone.corrections))))
        for number, entry in enumerate(corrections.for_view(gone, view)):
            values = self._unplaced(entry, key, "correction", PAGE_GONE.format(page=title))
            self._list_correction(number, entry, values, view.plane)
        feedback.pushWarning(f"{self.map.title}: {title} is gone. Its corrections are kept among the unplaced names.")

    def _take(self, page: PageRun, title: str, feedback: QgsProcessingFeedback) -> None:
        sources = {source.name: source for source in page.sources}
        record = self.pages[page.view.page] = page.record
        for number, label in enumerate(record.labels):
            self._take_label(number, label, sources[label["properties"]["layer"]], record)

        omissions = [omission for omission in page.report["omissions"] if _is_missing(omission, sources)]
        for omission in omissions:
            source = sources[omission["layer"]]
            explanation = page.report["reasons"][omission["reason"]]["explanation"]
            values = self._unplaced(omission, page.view.page, omission["reason"], explanation)
            self.unplaced.append(tables.unplaced_row(values, source.names[values["feature_id"]].spot, record.plane))

        self._take_corrections(page, title, feedback)
        for note in page.report["notes"]:
            for name, layer_title in self.titles.items():
                note = note.replace(f"{name}.geojsonl", layer_title).replace(name, layer_title)
            feedback.pushInfo(note.replace("labels.geojson:", "The last run:"))
        feedback.pushInfo(f"{title}: {len(record.labels):,} labels. Names left out: {len(omissions):,}.")
        if not record.labels:
            feedback.pushWarning(f"{title} has no labels.")

    def _take_label(self, number: int, label: Json, source: Source, record: PageRecord) -> None:
        correction = label["properties"].get("correction")
        row = tables.label_row(label, source, None if correction is None else record.corrections[correction])
        row.values["number"] = number
        self.labels.append(row)

        name = source.names[label["properties"]["feature_id"]]
        record.rows.append({
            "values": {column: row.values[column] for column in tables.EDITABLE},
            "spot": None if name.is_scattered else name.spot,
            "pixels_per_buffer": name.type.pixels_per_buffer,
            "pixels_per_size": name.type.pixels_per_size,
            "follows_line": source.follows_line(name),
        })

    def _take_corrections(self, page: PageRun, title: str, feedback: QgsProcessingFeedback) -> None:
        """Those without a label stand among the unplaced names, where the user can drop them."""
        record = page.record
        outcomes = page.report.get("corrections") or [NO_FEATURE] * len(record.corrections)
        for number, (entry, outcome) in enumerate(zip(record.corrections, outcomes)):
            if outcome["status"] != "applied":
                values = self._unplaced(entry, page.view.page, "correction", f"{outcome['reason']} {WAITING}")
                feedback.pushWarning(
                    f"{title}: the correction of \"{entry['text']}\" is kept, but has no effect. {outcome['reason']}")
            elif entry.get("hidden"):
                values = self._unplaced(entry, page.view.page, "hidden", HIDDEN)
            else:
                continue
            self._list_correction(number, entry, values, record.plane)
            record.listed.append(number)

    def _list_correction(self, number: int, entry: Json, values: Json, plane: Plane) -> None:
        spot = (entry["was"]["x"], entry["was"]["y"])
        self.unplaced.append(tables.unplaced_row({**values, "correction": number}, spot, plane))

    def _unplaced(self, feature: Json, page: str, reason: str, explanation: str) -> Json:
        return {
            "layer": self.titles.get(feature["layer"]), "feature_id": str(feature["feature_id"]),
            "text": feature["text"], "reason": reason, "explanation": explanation, "page": page,
        }


def _is_missing(omission: Json, sources: Dict[str, Source]) -> bool:
    """The tool gives one reason both for what lies beside the map, and for a name that its edge leaves no room."""
    if omission["reason"] == OUTSIDE_FRAME:
        return sources[omission["layer"]].names[str(omission["feature_id"])].is_on_map
    return omission["reason"] not in NOT_MISSING


def _refuse(faults: List[str]) -> None:
    if faults:
        raise QgsProcessingException("\n".join(dict.fromkeys(faults)))


def _is_drawn(layer: QgsMapLayer, view: View) -> bool:
    if not isinstance(layer, QgsVectorLayer) or results.is_result(layer):
        return False
    has_shapes = layer.isValid() and layer.isSpatial() and layer.renderer() is not None
    return has_shapes and layer.isInScaleRange(view.settings.scale())


def _not_carried(sources: List[Source]) -> List[str]:
    """Each rule is looked at once, however many pages it labels."""
    rules = {
        (source.id, rule): (source, placing.settings)
        for source in sources for rule, placing in source.placings.items()}
    found: Dict[str, List[str]] = {}
    for source, settings in rules.values():
        if settings.drawLabels:
            found.setdefault(source.title, []).extend(gaps.not_carried(settings, source.kind))
    return [
        f"{title}: could not carry over {', '.join(dict.fromkeys(names))}." for title, names in found.items() if names]
