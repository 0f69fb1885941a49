"""The tool's style for one page."""
import json
from typing import Dict, List

from . import obstacles
from .lettering import Keys


class Looks:
    """The distinct looks of a map's features. Each becomes one rule of the style."""

    def __init__(self) -> None:
        self.numbers: Dict[str, int] = {}
        self.has_shunned = False
        self.highest_bar = 0.0

    def number(self, keys: Keys) -> int:
        return self.numbers.setdefault(json.dumps(keys), len(self.numbers))

    def notice(self, obstacle: obstacles.Obstacle) -> None:
        self.has_shunned |= obstacles.SHUNNED in obstacle.fields
        self.highest_bar = max(self.highest_bar, obstacle.fields.get(obstacles.BARS, 0))

    def style(self, fitting: List[str]) -> Keys:
        rules = []
        for saved, number in self.numbers.items():
            keys = json.loads(saved)
            if "text" in keys:
                for name, more in obstacles.relations(keys["priority"], self.has_shunned, self.highest_bar).items():
                    keys[name] = keys.get(name, []) + more

            # Whoever asks for leader lines wants them to reach over the neighbours.
            if "callout" in fitting:
                keys.pop("divides", None)
            rules.append({"where": {"look": number}, **keys})

        # QGIS draws every symbol whatever we say, so none can yield. One without label settings ranks lowest.
        return {"text": False, "fitting": fitting, "symbolCoverable": True, "priority": 0, "rules": rules}
