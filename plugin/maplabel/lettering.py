"""Evaluates QGIS's text settings for a feature: its text, its type, and the room that they take."""
import math
from dataclasses import dataclass
from typing import Any, Dict, List, Tuple

from qgis.core import (
    NULL, QgsPalLayerSettings, QgsStringUtils, QgsSymbolLayerUtils, QgsTextBackgroundSettings, QgsTextFormat,
    QgsUnitTypes)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime
from qgis.PyQt.QtGui import QColor

from .faces import Face, is_plain
from .ruler import Ruler, within

Keys = Dict[str, Any]
Property = QgsPalLayerSettings.Property
Background = QgsTextBackgroundSettings

LARGEST_SIZE = 500
TALLEST_LINE = 1000
WIDEST_SPACING = 100
WIDEST_HALO = 20

# QGIS's other alignments leave it to the label's position.
ALIGNMENTS = {0: "left", 1: "center", 2: "right"}

# Data-defined settings that only QGIS needs to know. Their values travel in the labels' table.
PAINT = ("Shape", "Shadow", "Mask", "Buffer", "Underline", "Strikeout", "FontOpacity", "FontBlendMode", "ZIndex")
IN_COLUMNS = {
    "size": Property.Size, "font": Property.Family, "bold": Property.Bold, "italic": Property.Italic,
    "color": Property.Color, "buffer": Property.BufferSize, "halo_color": Property.BufferColor,
}


@dataclass
class Type:
    """One label's lettering."""
    keys: Keys
    """For the tool's style."""
    columns: Keys
    """For QGIS to draw it."""
    margin: float
    """How far its background reaches beyond the tool's footprint, in px."""
    pixels_per_buffer: float
    pixels_per_size: float
    """Before QGIS rounds the type to whole dots."""
    ems: float
    """The width of its longest line."""


def paint_overrides(settings: QgsPalLayerSettings) -> Dict[int, str]:
    """The names of the active ones, by their keys."""
    properties = settings.dataDefinedProperties()
    definitions = QgsPalLayerSettings.propertyDefinitions()
    in_columns = {int(key) for key in IN_COLUMNS.values()}
    keys = [key for key in properties.propertyKeys() if properties.isActive(key) and key not in in_columns]
    return {key: definitions[key].name() for key in keys if definitions[key].name().startswith(PAINT)}


class Lettering:
    """One set of label settings, evaluated for the feature of the render context."""

    def __init__(self, settings: QgsPalLayerSettings, ruler: Ruler) -> None:
        self.settings = settings
        self.format = QgsTextFormat(settings.format())
        self.ruler = ruler
        self.scope = ruler.context.expressionContext()
        self.properties = settings.dataDefinedProperties()
        self.expression = settings.getLabelExpression() if settings.isExpression and settings.drawLabels else None
        self.paint = paint_overrides(settings)
        self.faces: Dict[Tuple[str, bool, bool], Face] = {}

        # QGIS 3.22 has no forced bold or italic.
        font = self.format.font()
        style = self.format.namedStyle().lower()
        self.is_bold = font.bold() or "bold" in style or getattr(self.format, "forcedBold", bool)()
        self.is_italic = font.italic() or "italic" in style or getattr(self.format, "forcedItalic", bool)()

    def lines(self) -> List[str]:
        if not self.settings.drawLabels or not self.switch(Property.Show, True):
            return []

        if self.expression is not None:
            text = _as_text(self.expression.evaluate(self.scope))
        else:
            column = self.scope.fields().lookupField(self.settings.fieldName)
            text = _as_text(self.scope.feature().attribute(column)) if column >= 0 else ""

        if self.settings.useSubstitutions:
            text = self.settings.substitutions.process(text)
        text = QgsStringUtils.capitalize(text, self.format.capitalization())
        if self.settings.wrapChar:
            text = text.replace(self.settings.wrapChar, "\n")
        if self.settings.autoWrapLength > 0:
            is_longest = self.settings.useMaxLineLengthForAutoWrap
            text = QgsStringUtils.wordWrap(text, self.settings.autoWrapLength, is_longest)
        return [line.strip() for line in text.splitlines() if line.strip()]

    def type(self, lines: List[str]) -> Type:
        family = self.properties.valueAsString(Property.Family, self.scope, self.format.font().family())[0]
        is_bold = self.switch(Property.Bold, False) or self.is_bold
        is_italic = self.switch(Property.Italic, False) or self.is_italic
        face = self._face(family, is_bold, is_italic)
        size = self.number(Property.Size, self.format.size())
        pixels = self.ruler.type_size(size, self.format.sizeUnit(), self.format.sizeMapUnitScale())
        pixels = within(pixels, 1, LARGEST_SIZE)

        longest = max(lines, key=len)
        height = self._height(face, pixels, len(lines))
        across, up = self._background(face, longest, pixels, height)
        surplus = self._spacing(longest) + face.surplus(longest) * pixels + 2 * across

        # The tool makes room for whatever widens the text as if it were letter spacing.
        gaps = len(longest) - 1
        spacing = math.ceil(10 * surplus / gaps) / 10 if gaps else 0

        buffer = self.format.buffer()
        buffer_size = self.number(Property.BufferSize, buffer.size())
        pixels_per_buffer = self.ruler.pixels(1, buffer.sizeUnit(), buffer.sizeMapUnitScale())
        has_buffer = self.switch(Property.BufferDraw, buffer.enabled())
        keys = {
            "font": face.family, "fontSize": pixels, "bold": is_bold, "italic": is_italic,
            "lineHeight": within((height + 2 * up) / len(lines), 1, TALLEST_LINE),
            "letterSpacing": within(spacing, 0, WIDEST_SPACING),

            # QGIS draws a buffer with a pen of its width, half of which lies under the letters.
            "haloWidth": within(buffer_size * pixels_per_buffer / 2, 0, WIDEST_HALO) if has_buffer else 0,
        }

        # Bold and italic would take the place of a face such as "Condensed Bold".
        has_plain_face = is_plain(self.format)
        columns = {
            "size": size, "font": face.family, "buffer": buffer_size,
            "bold": int(is_bold if has_plain_face else self.switch(Property.Bold, False)),
            "italic": int(is_italic if has_plain_face else self.switch(Property.Italic, False)),
            "color": self._color(Property.Color, self.format.color()),
            "halo_color": self._color(Property.BufferColor, buffer.color()),
            "align": ALIGNMENTS.get(int(self.settings.multilineAlign)) if len(lines) > 1 else None,
            "paint": {name: _as_json(self.properties.value(key, self.scope)) for key, name in self.paint.items()},
        }
        pixels_per_size = self._in_text_unit(size) / size if size > 0 else 1
        return Type(keys, columns, 0 if gaps else across, pixels_per_buffer, pixels_per_size, face.width(longest))

    def switch(self, key: int, default: bool) -> bool:
        return self.properties.valueAsBool(key, self.scope, default)[0]

    def number(self, key: int, default: float) -> float:
        return self.properties.valueAsDouble(key, self.scope, default)[0]

    def _color(self, key: int, default: QColor) -> str:
        return color_text(self.properties.valueAsColor(key, self.scope, default)[0])

    def _in_text_unit(self, length: float) -> float:
        return self.ruler.pixels(length, self.format.sizeUnit(), self.format.sizeMapUnitScale())

    def _spacing(self, line: str) -> float:
        font = self.format.font()
        return self._in_text_unit(font.letterSpacing() * len(line) + font.wordSpacing() * line.count(" "))

    def _height(self, face: Face, pixels: float, lines: int) -> float:
        first = face.height * pixels
        unit = getattr(self.format, "lineHeightUnit", lambda: QgsUnitTypes.RenderPercentage)()
        if unit == QgsUnitTypes.RenderPercentage:
            return first + (lines - 1) * first * self.format.lineHeight()
        return first + (lines - 1) * self.ruler.pixels(self.format.lineHeight(), unit, self.format.sizeMapUnitScale())

    def _background(self, face: Face, line: str, pixels: float, text_height: float) -> Tuple[float, float]:
        """How far it reaches beyond the text on each side, across and up."""
        shape = self.format.background()
        if not self.switch(Property.ShapeDraw, shape.enabled()):
            return 0, 0

        text_width = face.width(line) * pixels
        unit, limits = shape.sizeUnit(), shape.sizeMapUnitScale()
        width = self.ruler.pixels(self.number(Property.ShapeSizeX, shape.size().width()), unit, limits)
        height = self.ruler.pixels(self.number(Property.ShapeSizeY, shape.size().height()), unit, limits)
        kind = shape.type()
        is_marker = kind in (Background.ShapeSVG, Background.ShapeMarkerSymbol)
        if shape.sizeType() == Background.SizeBuffer:
            inner_width, inner_height = _around(kind, text_width, text_height)
            width, height = inner_width + 2 * width, inner_height + 2 * (width if is_marker else height)
        elif is_marker or kind in (Background.ShapeSquare, Background.ShapeCircle):
            height = width

        offset = shape.offset()
        across = self.ruler.pixels(abs(offset.x()), shape.offsetUnit(), shape.offsetMapUnitScale())
        up = self.ruler.pixels(abs(offset.y()), shape.offsetUnit(), shape.offsetMapUnitScale())
        return max(0, (width - text_width) / 2 + across), max(0, (height - text_height) / 2 + up)

    def _face(self, family: str, is_bold: bool, is_italic: bool) -> Face:
        key = (family, is_bold, is_italic)
        if key not in self.faces:
            self.faces[key] = Face(self.format, *key)
        return self.faces[key]


def color_text(color: QColor) -> str:
    return color.name() if color.alpha() == 255 else QgsSymbolLayerUtils.encodeColor(color)


def is_null(value: Any) -> bool:
    return value is None or value == NULL


def _around(kind: int, width: float, height: float) -> Tuple[float, float]:
    """The size of the least background of this kind that holds the text."""
    if kind == Background.ShapeRectangle:
        return width, height
    if kind == Background.ShapeEllipse:
        return width * math.sqrt(2), height * math.sqrt(2)
    side = math.hypot(width, height) if kind == Background.ShapeCircle else max(width, height)
    return side, side


def _as_text(value: Any) -> str:
    if is_null(value):
        return ""
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)


def _as_json(value: Any) -> Any:
    if is_null(value):
        return None
    if isinstance(value, QColor):
        return color_text(value)
    return value if isinstance(value, (bool, int, float, list)) else str(value)
