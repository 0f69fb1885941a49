"""The result layers in a project: how they are recognised, and what they remember."""
import json
from dataclasses import asdict
from typing import Dict, List, Optional, Sequence, Set, Tuple

from qgis.core import QgsExpression, QgsFeature, QgsMapLayer, QgsProcessingException, QgsProject, QgsVectorLayer

from . import corrections, identity, record, released
from .lettering import is_null
from .record import FORMAT_VERSION, PageRecord
from .view import ONLY_PAGE, Frame, Map

LABELS = "labels"
UNPLACED = "unplaced"

# These are saved with the project.
VERSION = "maplabel/formatVersion"
ROLE = "maplabel/role"
VIEW = "maplabel/view"
FRAMES = "maplabel/frames"
MARKS = "maplabel/marks"
COVERS = "maplabel/covers"
TABLE = "maplabel/table"
RECORD = "maplabel/record"


class Result:
    """The labels of the canvas, or of one layout map with all its pages."""

    def __init__(self, layer: QgsVectorLayer, project: QgsProject) -> None:
        self.layer = layer
        self.project = project
        self.map_name: str = layer.customProperty(VIEW)
        self.version = int(layer.customProperty(VERSION, 1))

    @property
    def is_released(self) -> bool:
        return self.version == 1

    @property
    def is_lost(self) -> bool:
        """Its file is missing, or it was a temporary layer of a project that has been closed since."""
        return not self.layer.isValid() or (self.is_released and self.layer.featureCount() == 0)

    def frames(self) -> Dict[str, Frame]:
        """By page. Format 1 has none."""
        saved = json.loads(self.layer.customProperty(FRAMES, "{}"))
        return {page: Frame(**frame) for page, frame in saved.items()}

    def marks(self) -> Tuple[Sequence[str], Dict[str, str]]:
        """The traits that tell an atlas's pages apart, and each page's mark."""
        saved = json.loads(self.layer.customProperty(MARKS, "{}"))
        return saved.get("traits", ["id"]), saved.get("pages", {page: page for page in self.frames()})

    def covers(self) -> List[str]:
        """The ids of the layers whose own labels it stands in for."""
        return released.switched_off(self.layer) if self.is_released else json.loads(self.layer.customProperty(COVERS))

    def remember(self, map: Map, covers: List[str]) -> None:
        marks = {view.page: identity.mark(view.identity, map.traits) for view in map.views}
        self.layer.setCustomProperty(FRAMES, json.dumps({view.page: asdict(view.frame) for view in map.views}))
        self.layer.setCustomProperty(MARKS, json.dumps({"traits": map.traits, "pages": marks}))
        self.layer.setCustomProperty(COVERS, json.dumps(covers))

    def pages(self) -> Dict[str, PageRecord]:
        """With the user's edits as corrections, whether or not the edits have been saved."""
        if self.is_lost:
            return {}
        if self.layer.subsetString():
            raise QgsProcessingException(
                f"The layer {self.layer.name()} has a filter, so its hidden rows would count as deleted. Clear it.")
        if self.is_released:
            return {ONLY_PAGE: released.page_of(self.layer)}

        pages = self._record()
        rows: Dict[str, Dict[int, QgsFeature]] = {page: {} for page in pages}
        for row in self.layer.getFeatures():
            if not is_null(row["page"]) and not is_null(row["number"]):
                rows.setdefault(row["page"], {})[row["number"]] = row
        return {key: corrections.edited(page, rows[key], self._listed(key)) for key, page in pages.items()}

    def unkept_settings(self) -> List[str]:
        """What the user set for single labels beyond our columns. QGIS keeps that in an auxiliary table."""
        extra = self.layer.auxiliaryLayer()
        if extra is None:
            return []
        names = [field.name() for field in extra.auxiliaryFields()]
        columns = [name for name in extra.fields().names() if any(full.endswith(name) for full in names)]
        used = {name for row in extra.getFeatures() for name in columns if not is_null(row[name])}
        return sorted(name.split("_")[-1] for name in used)

    def _record(self) -> Dict[str, PageRecord]:
        name = self.layer.customProperty(RECORD)
        try:
            return record.read(self.project.resolveAttachmentIdentifier(name))
        except (OSError, ValueError) as error:
            raise QgsProcessingException(
                f"The corrections of {self.layer.name()} cannot be read from the project's {name}: {error}. "
                "Open the project that the layer was made in, or remove the layer to start afresh.") from error

    def _listed(self, page: str) -> Optional[Set[int]]:
        for unplaced in layers(self.project, UNPLACED, self.map_name):
            if unplaced.isValid() and not unplaced.subsetString():
                wanted = f'"page" = {QgsExpression.quotedString(page)} AND "correction" IS NOT NULL'
                return {row["correction"] for row in unplaced.getFeatures(wanted)}
        return None


def is_result(layer: QgsMapLayer) -> bool:
    return bool(layer.customProperty(ROLE))


def layers(project: QgsProject, role: Optional[str] = None, map_name: Optional[str] = None) -> List[QgsVectorLayer]:
    ours = [layer for layer in project.mapLayers().values() if is_result(layer)]
    return [
        layer for layer in ours
        if role in (None, layer.customProperty(ROLE)) and map_name in (None, layer.customProperty(VIEW))]


def in_project(project: QgsProject, map_name: Optional[str] = None) -> List[Result]:
    return [Result(layer, project) for layer in layers(project, LABELS, map_name)]


def newer(project: QgsProject) -> List[Result]:
    return [result for result in in_project(project) if result.version > FORMAT_VERSION]


def earlier_pages(project: QgsProject, map_name: str) -> Dict[str, PageRecord]:
    return {key: page for result in in_project(project, map_name) for key, page in result.pages().items()}
