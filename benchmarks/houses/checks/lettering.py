"""Checks of a name's type and words."""
import colorsys
import re
from typing import Optional

from houses.checks.tallies import Test
from houses.labels import Label, Run

SIZE_TOLERANCE_PX = 0.2

# What passes for each colour word: the range of hue in degrees, of saturation, and of value.
COLOURS = {
    "black": ((0, 360), (0, 1), (0, 0.14)),
    "grey": ((0, 360), (0, 0.12), (0.25, 0.75)),
    "brown": ((10, 50), (0.3, 1), (0.2, 0.7)),
    "orange": ((15, 45), (0.7, 1), (0.75, 1)),
    "green": ((75, 170), (0.25, 1), (0.2, 1)),
    "blue": ((190, 250), (0.35, 1), (0.3, 1)),
    "navy": ((205, 255), (0.5, 1), (0.2, 0.6)),
    "purple": ((260, 320), (0.3, 1), (0.25, 1)),
}


def is_colour(colour: str, wanted: str) -> bool:
    if wanted.startswith("#"):
        return colour[:7].lower() == wanted.lower()
    hue, saturation, value = colorsys.rgb_to_hsv(*(channel / 255 for channel in bytes.fromhex(colour[1:7])))
    return all(low <= found <= high for found, (low, high) in zip((hue * 360, saturation, value), COLOURS[wanted]))


def has_type(
    run: Run, size: Optional[float] = None, bold: Optional[bool] = None, italic: Optional[bool] = None, colour: str = ""
) -> bool:
    """What is not given may be anything."""
    return all(
        [
            size is None or abs(run.size - size) <= SIZE_TOLERANCE_PX,
            bold in (None, run.bold),
            italic in (None, run.italic),
            not colour or is_colour(run.colour, colour),
        ]
    )


def set_in(
    size: Optional[float] = None,
    bold: Optional[bool] = None,
    italic: Optional[bool] = None,
    colour: str = "",
    capitals: bool = False,
) -> Test:
    """The type of the name itself, whatever follows it."""
    return lambda label: has_type(label.runs[0], size, bold, italic, colour) and (not capitals or in_capitals(label))


def ends_in(size: float, bold: Optional[bool] = None, colour: str = "") -> Test:
    """The type of a figure after the name."""

    def holds(label: Label) -> bool:
        *name, figure = label.runs
        return bool(name) and bool(re.search(r"\d", figure.text)) and has_type(figure, size, bold, colour=colour)

    return holds


def in_capitals(label: Label) -> bool:
    name = label.runs[0].text
    return name.replace("ß", "SS").isupper()


def reads(label: Label, text: str) -> bool:
    """Whatever the case of the letters, and wherever the lines break."""
    return squeezed(label.text) == squeezed(text)


def squeezed(text: str) -> str:
    return "".join(text.upper().split())


def has_word(text: str, *words: str) -> bool:
    return any(re.search(rf"(?<!\w){re.escape(word)}(?!\w)", text, re.IGNORECASE) for word in words)


def shortens(forms: dict[str, str]) -> Test:
    def holds(label: Label) -> bool:
        due = [word for word in forms if has_word(label.feature.name, word)]
        return all(squeezed(forms[word]) in squeezed(label.text) and not has_word(label.text, word) for word in due)

    return holds


def drops(word: str) -> Test:
    """The word is gone, and the name's other long words are still there."""

    def holds(label: Label) -> bool:
        others = [other for other in label.feature.name.split() if len(other) > 3 and not has_word(other, word)]
        return not has_word(label.text, word) and all(squeezed(other) in squeezed(label.text) for other in others)

    return holds
