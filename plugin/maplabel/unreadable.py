"""Finds layers whose data cannot be read. Labels made without them would hide theirs once the data is back."""
import os
from typing import Iterable, List

from qgis.core import QgsMapLayer, QgsProviderRegistry, QgsVectorLayer, QgsWkbTypes

from . import results

# GDAL's own paths, such as that of a file in a zip.
VIRTUAL_PATH = "/vsi"


def faults(layers: Iterable[QgsMapLayer], scale: float) -> List[str]:
    shown = [layer for layer in layers if _is_source(layer) and layer.isInScaleRange(scale)]
    return [
        f"The layer {layer.name()} cannot be read. Repair its data source, or take it off the map."
        for layer in shown if not can_read(layer)]


def can_read(layer: QgsVectorLayer) -> bool:
    """A layer stays valid if its file goes while the project is open."""
    return layer.isValid() and not _has_lost_file(layer)


def _is_source(layer: QgsMapLayer) -> bool:
    is_vector = isinstance(layer, QgsVectorLayer) and layer.geometryType() != QgsWkbTypes.NullGeometry
    return is_vector and not results.is_result(layer)


def _has_lost_file(layer: QgsVectorLayer) -> bool:
    path = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or ""
    return os.path.isabs(path) and not path.startswith(VIRTUAL_PATH) and not os.path.exists(path)
