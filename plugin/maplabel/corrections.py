"""Turns the user's edits of the labels' table into the corrections of a pins file."""
import copy
import math
from dataclasses import replace
from typing import Dict, List, Optional, Set

from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsFeature, QgsSymbolLayerUtils

from .lettering import LARGEST_SIZE, WIDEST_HALO, is_null
from .plane import Plane, Spot, turned
from .record import Json, PageRecord
from .ruler import within
from .view import View

PINS_VERSION = 2
IDENTITY = ["layer", "feature_id", "text"]
WAS = ["x", "y", "angle", "font_size", "letter_spacing", "lines", "fitting", "leader"]
PLACE = ["x", "y", "angle"]
FOLLOWS = "follows_feature"
CHANGES = [*PLACE, "hidden", "reword", "style"]
STEEPEST_UPRIGHT = 90


def edited(page: PageRecord, rows: Dict[int, QgsFeature], still_listed: Optional[Set[int]]) -> PageRecord:
    """The page with the corrections that now hold, and without the labels that were set free.

    `rows` are its labels' by their numbers. `still_listed` are the corrections among its unplaced names.
    """
    entries: Dict[int, Json] = dict(enumerate(copy.deepcopy(page.corrections)))
    if still_listed is not None:
        for number in set(page.listed) - still_listed:
            del entries[number]

    kept = []
    added = []
    for number, (label, before) in enumerate(zip(page.labels, page.rows)):
        earlier = label["properties"].get("correction")
        entry = entries[earlier] if earlier in entries else _entry_for(label, before, page.units_per_pixel)
        row = rows.get(number)
        is_freed = row is not None and _is_unpinned(row)
        if row is None or row["shown"] == 0:
            entry["hidden"] = True
        if row is not None:
            _Edit(entry, label["properties"], before, row, page.plane).apply()

        is_corrected = any(name in entry for name in CHANGES)
        if earlier not in entries and is_corrected:
            added.append(entry)
        elif earlier in entries and is_freed and not is_corrected:
            del entries[earlier]
        if not is_freed:
            kept.append(label)
    return replace(page, corrections=[*entries.values(), *added], labels=kept, rows=[], listed=[])


def for_view(page: PageRecord, view: View) -> List[Json]:
    """Its corrections in the plane of a map that may since have been turned, or given another system."""
    crs = QgsCoordinateReferenceSystem.fromWkt(page.crs)
    target = view.settings.destinationCrs()
    if crs == target and page.rotation == view.plane.rotation:
        return page.corrections
    transform = QgsCoordinateTransform(crs, target, view.settings.transformContext())

    def moved(spot: Spot) -> Spot:
        point = transform.transform(*page.plane.to_map(spot))
        return view.plane.from_map((point.x(), point.y()))

    def turn_at(spot: Spot) -> float:
        """Of the ground, on the paper. Another system has another north."""
        (x, y), (next_x, next_y) = moved(spot), moved((spot[0] + page.units_per_pixel, spot[1]))
        return math.degrees(math.atan2(next_y - y, next_x - x))

    entries = copy.deepcopy(page.corrections)
    for entry in entries:
        was = entry.get("was", {})
        if was.get(FOLLOWS) or "curve" in was:
            _turn(entry, turn_at((was["x"], was["y"])))
        for place in (entry, was):
            if "x" in place:
                place["x"], place["y"] = moved((place["x"], place["y"]))
        if "spot" in entry:
            entry["spot"] = list(moved(entry["spot"]))
    return entries


def _turn(entry: Json, degrees: float) -> None:
    """A label that could be read, and would now stand on its head, runs the other way."""
    was = entry["was"]
    angle = entry.get("angle", was["angle"])
    if _is_upright(angle) and not _is_upright(angle + degrees):
        degrees += 180
        if "curve" in was:
            was["curve"] = [[-along, -up, bend] for along, up, bend in reversed(was["curve"])]
    for place in (entry, was):
        if "angle" in place:
            place["angle"] = _least_angle(place["angle"] + degrees)


def _is_upright(degrees: float) -> bool:
    return abs(_least_angle(degrees)) <= STEEPEST_UPRIGHT


def _least_angle(degrees: float) -> float:
    return (degrees + 180) % 360 - 180


class _Edit:
    """What the user did to one row."""

    def __init__(self, entry: Json, label: Json, before: Json, row: QgsFeature, plane: Plane) -> None:
        self.entry = entry
        self.label = label
        self.before = before
        self.plane = plane
        self.is_unpinned = _is_unpinned(row)
        values = before["values"]
        self.changes = {name: row[name] for name in values if not is_null(row[name]) and row[name] != values[name]}
        self.now = {**values, **self.changes}

    def apply(self) -> None:
        if "text" in self.changes and self.now["text"].strip():
            self.entry["reword"] = self.now["text"]
        elif "text" in self.changes:
            self.entry["hidden"] = True
        style = self._style()
        if "align" in self.changes:
            self.entry["was"]["align"] = self.now["align"].lower()
        if style or "align" in self.changes:
            self.entry["style"] = {**self.entry.get("style", {}), **style}

        if self.is_unpinned:
            for name in PLACE:
                self.entry.pop(name, None)
        elif self.changes.keys() & {"x", "y", "rotation"}:
            self._place()

    def _font_size(self) -> float:
        """Not rounded, so that the next run gives the very size back."""
        pixels_per_size = self.before.get("pixels_per_size") or self.label["font_size"] / self.before["values"]["size"]
        return min(max(self.now["size"] * pixels_per_size, 1), LARGEST_SIZE)

    def _style(self) -> Json:
        style = {
            "size": ("fontSize", self._font_size()),
            "font": ("font", self.now["font"]),
            "bold": ("bold", bool(self.now["bold"])),
            "italic": ("italic", bool(self.now["italic"])),
            "color": ("color", _hex(self.now["color"])),
            "halo_color": ("haloColor", _hex(self.now["halo_color"])),
            "buffer": ("haloWidth", within(self.now["buffer"] * self.before["pixels_per_buffer"] / 2, 0, WIDEST_HALO)),
        }
        return dict(pair for column, pair in style.items() if column in self.changes and pair[1] != "")

    def _place(self) -> None:
        x, y = self.plane.from_map((self.now["x"], self.now["y"]))
        self.entry.update(x=x, y=y, angle=self.plane.angle_of(self.now["rotation"]))

        # The new place is seen from where the point is now, which new data may have moved.
        if "spot" in self.entry and self.label["kind"] == "point":
            spot = self.before["spot"]
            self.entry["was"]["x"] += spot[0] - self.entry["spot"][0]
            self.entry["was"]["y"] += spot[1] - self.entry["spot"][1]
            self.entry["spot"] = spot


def _is_unpinned(row: QgsFeature) -> bool:
    """QGIS's unpin tool empties the position."""
    return is_null(row["x"]) or is_null(row["y"])


def _entry_for(label: Json, before: Json, units_per_pixel: float) -> Json:
    properties = label["properties"]
    entry = {name: properties[name] for name in IDENTITY}
    entry["was"] = {name: properties[name] for name in WAS if name in properties}
    entry["was"]["align"] = before["values"]["align"]
    if before.get("follows_line") or "rotate" in properties.get("fitting", ""):
        entry["was"][FOLLOWS] = True
    if label["geometry"]["type"] == "MultiPolygon":
        boxes = label["geometry"]["coordinates"]
        entry["was"]["curve"] = [_on_curve(box[0], properties, units_per_pixel) for box in boxes]
    if before["spot"] is not None:
        entry["spot"] = before["spot"]
    return entry


def _on_curve(corners: List[Spot], label: Json, units_per_pixel: float) -> List[float]:
    """A box's corners start at its lower left, and run anticlockwise."""
    (left, bottom), (next_x, next_y), (right, top) = corners[:3]
    offset = ((left + right) / 2 - label["x"], (bottom + top) / 2 - label["y"])
    along, up = turned(offset, -label["angle"])
    degrees = math.degrees(math.atan2(next_y - bottom, next_x - left)) - label["angle"]
    return [round(along / units_per_pixel, 3), round(up / units_per_pixel, 3), round(_least_angle(degrees), 3)]


def _hex(text: str) -> str:
    color = QgsSymbolLayerUtils.decodeColor(text)
    if not color.isValid():
        return ""
    return color.name() if color.alpha() == 255 else f"{color.name()}{color.alpha():02x}"
