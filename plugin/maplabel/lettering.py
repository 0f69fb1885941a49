"""Turns QGIS's text settings into a feature's text, and into MapLabel's style keys for type."""
from typing import Any, Dict, List, Tuple

from qgis.core import NULL, QgsPalLayerSettings, QgsRenderContext, QgsStringUtils, QgsTextFormat
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime
from qgis.PyQt.QtGui import QColor, QFont, QFontInfo, QFontMetricsF

Keys = Dict[str, Any]
Property = QgsPalLayerSettings.Property

LARGEST_SIZE = 500
WIDEST_HALO = 20
METRICS_SIZE = 1000


class Lettering:
    """One set of label settings, evaluated for the feature of the render context."""

    def __init__(self, settings: QgsPalLayerSettings, context: QgsRenderContext, is_screen: bool) -> None:
        self.settings = settings
        self.format = QgsTextFormat(settings.format())
        self.context = context
        self.is_screen = is_screen
        self.properties = settings.dataDefinedProperties()
        self.expression = settings.getLabelExpression() if settings.isExpression else None
        self.faces: Dict[str, Tuple[str, float]] = {}

        # QGIS 3.22 has no forced bold or italic.
        font = self.format.font()
        self.is_bold = font.bold() or getattr(self.format, "forcedBold", bool)()
        self.is_italic = font.italic() or getattr(self.format, "forcedItalic", bool)()

    def lines(self) -> List[str]:
        scope = self.context.expressionContext()
        if not self.properties.valueAsBool(Property.Show, scope, True)[0]:
            return []

        if self.expression is not None:
            text = _as_text(self.expression.evaluate(scope))
        else:
            column = scope.fields().lookupField(self.settings.fieldName)
            text = _as_text(scope.feature().attribute(column)) if column >= 0 else ""

        if self.settings.useSubstitutions:
            text = self.settings.substitutions.process(text)
        text = QgsStringUtils.capitalize(text, self.format.capitalization())
        if self.settings.wrapChar:
            text = text.replace(self.settings.wrapChar, "\n")
        if self.settings.autoWrapLength > 0:
            text = QgsStringUtils.wordWrap(text, self.settings.autoWrapLength, self.settings.useMaxLineLengthForAutoWrap)
        return [line.strip() for line in text.splitlines() if line.strip()]

    def keys(self) -> Keys:
        scope = self.context.expressionContext()
        font = self.format.font()
        family, height_per_size = self._face(self.properties.valueAsString(Property.Family, scope, font.family())[0])
        size = self._size()
        color = self.properties.valueAsColor(Property.Color, scope, self.format.color())[0]
        priority = self.properties.valueAsDouble(Property.Priority, scope, self.settings.priority)[0]
        return {
            "font": family,
            "fontSize": size,
            "lineHeight": round(size * height_per_size, 2),
            "bold": self.properties.valueAsBool(Property.Bold, scope, self.is_bold)[0],
            "italic": self.properties.valueAsBool(Property.Italic, scope, self.is_italic)[0],
            "letterSpacing": max(0, round(self._in_text_unit(font.letterSpacing()), 2)),
            "color": _hex(color, self.format.opacity()),
            "priority": min(10, max(0, round(priority))),
            **self._halo(),
        }

    def _size(self) -> float:
        size = self.properties.valueAsDouble(Property.Size, self.context.expressionContext(), self.format.size())[0]

        # On a screen QGIS sets type in whole pixels.
        pixels = round(self._in_text_unit(size), 0 if self.is_screen else 1)
        return min(LARGEST_SIZE, max(1, pixels))

    def _in_text_unit(self, length: float) -> float:
        return self.context.convertToPainterUnits(length, self.format.sizeUnit(), self.format.sizeMapUnitScale())

    def _halo(self) -> Keys:
        scope = self.context.expressionContext()
        buffer = self.format.buffer()
        if not self.properties.valueAsBool(Property.BufferDraw, scope, buffer.enabled())[0]:
            return {"haloWidth": 0}

        size = self.properties.valueAsDouble(Property.BufferSize, scope, buffer.size())[0]
        color = self.properties.valueAsColor(Property.BufferColor, scope, buffer.color())[0]

        # QGIS draws a buffer with a pen of this width, half of which lies under the letters.
        pen = self.context.convertToPainterUnits(size, buffer.sizeUnit(), buffer.sizeMapUnitScale())
        return {"haloWidth": min(WIDEST_HALO, max(0, round(pen / 2, 1))), "haloColor": _hex(color, buffer.opacity())}

    def _face(self, family: str) -> Tuple[str, float]:
        """The family that QGIS really draws for this name, and its line's height in ems."""
        if family not in self.faces:
            font = QFont(family)
            font.setPixelSize(METRICS_SIZE)
            self.faces[family] = (QFontInfo(font).family(), QFontMetricsF(font).height() / METRICS_SIZE)
        return self.faces[family]


def _as_text(value: Any) -> str:
    if value is None or value == NULL:
        return ""
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)


def _hex(color: QColor, opacity: float) -> str:
    return f"{color.name()}{round(color.alpha() * opacity):02x}"
