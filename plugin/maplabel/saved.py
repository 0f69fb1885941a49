"""Reads label settings from their XML."""
from qgis.core import QgsPalLayerSettings, QgsReadWriteContext
from qgis.PyQt.QtXml import QDomDocument


def saved(settings: QgsPalLayerSettings, element: str, attribute: str) -> str:
    """A setting for which QGIS 3.22 and later versions share no call."""
    document = QDomDocument()
    return settings.writeXml(document, QgsReadWriteContext()).firstChildElement(element).attribute(attribute)
