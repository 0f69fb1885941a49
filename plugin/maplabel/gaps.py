"""Names the label settings that MapLabel has no key for."""
from typing import List

from qgis.core import QgsPalLayerSettings, QgsReadWriteContext, QgsTextFormat
from qgis.PyQt.QtXml import QDomDocument

from .lettering import Property
from .placement import Placement

CARRIED_OVERRIDES = {int(key) for key in (
    Property.Show, Property.Family, Property.Size, Property.Bold, Property.Italic, Property.Color, Property.Priority,
    Property.BufferDraw, Property.BufferSize, Property.BufferColor)}


def not_carried(settings: QgsPalLayerSettings) -> List[str]:
    text = QgsTextFormat(settings.format())
    font = text.font()
    callout = settings.callout()
    is_used = {
        "the background": text.background().enabled(),
        "the shadow": text.shadow().enabled(),
        "the mask": text.mask().enabled(),
        "HTML formatting": text.allowHtmlFormatting(),
        "vertical text": text.orientation() != QgsTextFormat.HorizontalOrientation,
        "the line height": text.lineHeight() != 1,
        "word spacing": font.wordSpacing() != 0,
        "negative letter spacing": font.letterSpacing() < 0,
        "underlining and strikeout": font.underline() or font.strikeOut(),
        "the number format": settings.formatNumbers,
        "direction symbols": settings.lineSettings().addDirectionSymbol(),
        "callouts": callout is not None and callout.enabled(),
        "the geometry generator": settings.geometryGeneratorEnabled,
        "the offset": settings.placement == Placement.OverPoint and (settings.xOffset != 0 or settings.yOffset != 0),
        "the rotation": settings.angleOffset != 0,
        "a label for every part": settings.labelPerPart,
        "the limit on the number of labels": settings.thinningSettings().limitNumberOfLabelsEnabled(),
        "the least size of a feature": settings.thinningSettings().minimumFeatureSize() > 0,
        "overlapping labels": _allows_overlap(settings),
    }
    return [name for name, used in is_used.items() if used] + _overrides(settings)


def _overrides(settings: QgsPalLayerSettings) -> List[str]:
    properties = settings.dataDefinedProperties()
    definitions = QgsPalLayerSettings.propertyDefinitions()
    keys = [key for key in sorted(properties.propertyKeys()) if properties.isActive(key) and key not in CARRIED_OVERRIDES]
    return [f"the data-defined {definitions[key].name()}" for key in keys]


def _allows_overlap(settings: QgsPalLayerSettings) -> bool:
    """Read from the saved form, since QGIS 3.22 and later versions share no call for it."""
    saved = settings.writeXml(QDomDocument(), QgsReadWriteContext())
    handling = saved.firstChildElement("placement").attribute("overlapHandling")
    return handling.startswith("Allow") or saved.firstChildElement("rendering").attribute("displayAll") == "1"
