"""Looks after our layers while the project is opened, edited and saved."""
import os
from typing import Any, List

from qgis.core import QgsDataProvider, QgsMapLayer, QgsMessageLog, QgsProject, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from . import display, results, storing


class Watcher:
    def __init__(self, project: QgsProject) -> None:
        self.project = project
        self.connections = [
            (project.readProject, self._opened),
            (project.layersAdded, self._added),
            (project.layersWillBeRemoved["QStringList"], self._removing),
            (project.writeMapLayer, self._saving_layer),
            (project.writeProject, self._saving),
        ]
        for signal, slot in self.connections:
            signal.connect(slot)
        self._added(results.layers(project))

    def close(self) -> None:
        for signal, slot in self.connections:
            signal.disconnect(slot)
        for layer in filter(_is_attached, results.layers(self.project)):
            self._point_at(layer, self._file_of(layer))

    def _opened(self, _: Any) -> None:
        ours = results.in_project(self.project)
        lost = [result.layer.name() for result in ours if result.is_lost]
        for name in lost:
            QgsMessageLog.logMessage(f"{name} has lost its data, so the layers' own labels are shown.", "MapLabel")

        # A project of format 1 stays as it is until it is labelled again.
        if lost or not any(result.is_released for result in ours):
            display.update(self.project)

    def _added(self, layers: List[QgsMapLayer]) -> None:
        for layer in filter(_is_attached, layers):
            layer.afterCommitChanges.connect(self.project.setDirty)

            # QGIS unpacks attachments into the temporary folder, takes layers from there for temporary ones, and
            # would warn on every closing that they will be lost. It does not know the path in another spelling.
            if layer.isTemporary():
                path = self._file_of(layer)
                self._point_at(layer, path.replace("/", "\\") if os.name == "nt" else f"/.{path}")

    def _removing(self, ids: List[str]) -> None:
        is_closing = len(ids) == self.project.count()
        if not is_closing and any(layer.id() in ids for layer in results.layers(self.project)):
            display.update(self.project, ids)

    def _saving_layer(self, layer: QgsMapLayer, element: QDomElement, document: QDomDocument) -> None:
        if not _is_attached(layer):
            return
        if layer.isModified():
            layer.commitChanges(False)
        source = element.firstChildElement("datasource")
        _, bar, options = layer.source().partition("|")
        attachment = self.project.writePath(self._file_of(layer)) + bar + options
        source.replaceChild(document.createTextNode(attachment), source.firstChild())

    def _saving(self, _: Any) -> None:
        if not results.newer(self.project):
            storing.drop_unused_files(self.project)

    def _file_of(self, layer: QgsVectorLayer) -> str:
        return self.project.resolveAttachmentIdentifier(layer.customProperty(results.TABLE))

    def _point_at(self, layer: QgsVectorLayer, path: str) -> None:
        if layer.isEditable():
            layer.commitChanges()
        was_dirty = self.project.isDirty()
        crs = layer.crs()
        _, bar, options = layer.source().partition("|")
        layer.setDataSource(path + bar + options, layer.name(), "ogr", QgsDataProvider.ProviderOptions())
        layer.setCrs(crs)
        self.project.setDirty(was_dirty)


def _is_attached(layer: QgsMapLayer) -> bool:
    """A user may have pointed our layer at a file of their own."""
    table = layer.customProperty(results.TABLE, "")
    return bool(table) and layer.isValid() and table.rpartition("/")[2] in layer.source()
