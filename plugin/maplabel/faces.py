"""Measures the font that QGIS draws against the plain one that the tool sets."""
from qgis.core import QgsTextFormat
from qgis.PyQt.QtGui import QFont, QFontInfo, QFontMetricsF

METRICS_SIZE = 1000
PLAIN_STYLES = {"", "regular", "normal", "book", "roman", "bold", "italic", "oblique", "bold italic", "bold oblique"}


def is_plain(text: QgsTextFormat) -> bool:
    """Whether family, bold and italic say all about its face, unlike in "Condensed Light"."""
    return text.namedStyle().lower() in PLAIN_STYLES


class Face:
    """Lengths are in ems."""

    def __init__(self, text: QgsTextFormat, family: str, is_bold: bool, is_italic: bool) -> None:
        plain = QFont(family)
        plain.setBold(is_bold)
        plain.setItalic(is_italic)
        plain.setPixelSize(METRICS_SIZE)
        self.family = QFontInfo(plain).family()

        drawn = QFont(plain if is_plain(text) else text.font())
        drawn.setPixelSize(METRICS_SIZE)
        drawn.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, 0)
        drawn.setWordSpacing(0)
        stretch = getattr(text, "stretchFactor", int)()
        if stretch > 100:
            drawn.setStretch(stretch)

        self.plain = QFontMetricsF(plain)
        self.drawn = QFontMetricsF(drawn)
        self.is_as_set = is_plain(text) and stretch <= 100
        self.height = self.drawn.height() / METRICS_SIZE

    def surplus(self, line: str) -> float:
        """How much wider QGIS draws the line."""
        if self.is_as_set:
            return 0
        return max(0, self.drawn.horizontalAdvance(line) - self.plain.horizontalAdvance(line)) / METRICS_SIZE

    def width(self, line: str) -> float:
        return self.drawn.horizontalAdvance(line) / METRICS_SIZE
