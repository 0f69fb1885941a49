"""What a layer's own settings say about a name that has no room."""
from typing import List

from qgis.core import QgsPalLayerSettings

from .lettering import Keys, Lettering, Property
from .saved import saved

Placement = QgsPalLayerSettings.Placement

ALLOWS_OUTSIDE = 1

# QGIS centres a name on its polygon however narrow that is. We ask for this share at most to lie beyond it.
OVERHANG = 0.5

# A third line is for a name that has the words to fill it.
WORDS_FOR_THREE_LINES = 5


class Fitting:
    def __init__(self, lettering: Lettering, is_area: bool) -> None:
        self.lettering = lettering
        self.settings: QgsPalLayerSettings = lettering.settings
        self.is_area = is_area
        flags = int(saved(self.settings, "placement", "polygonPlacementFlags") or 0)
        self.allows_outside = bool(flags & ALLOWS_OUTSIDE)

    def keys(self, lines: List[str]) -> Keys:
        words = sum(len(line.split()) for line in lines)
        keys: Keys = {**self._leaving(), "maxLines": 3 if words >= WORDS_FOR_THREE_LINES else 2}
        if self._banned_steps():
            keys["never"] = self._banned_steps()
        return keys

    def _leaving(self) -> Keys:
        """How a name may leave its feature."""
        settings = self.settings
        if settings.placement == Placement.OutsidePolygons:
            return {"areaPlacement": "outside"}
        if settings.fitInPolygonOnly:
            return {}
        if settings.callout() is not None and settings.callout().enabled():
            return {"allow": ["callout"]}
        if self.is_area and not self.lettering.switch(Property.PolygonLabelOutside, self.allows_outside):
            # Beside its polygon, the name may then stand only where no neighbour is.
            return {"overhang": OVERHANG, "divides": True}
        return {}

    def _banned_steps(self) -> List[str]:
        is_banned = {
            "wrap": self.settings.autoWrapLength > 0 or bool(self.settings.wrapChar),
            "rotate": self.settings.placement == Placement.Horizontal,
            "outside": self.settings.fitInPolygonOnly,
            "callout": self.settings.fitInPolygonOnly,
        }
        return [step for step, banned in is_banned.items() if banned]
