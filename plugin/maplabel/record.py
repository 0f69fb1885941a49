"""What the last run knew of each page. It is saved with the project, beside the labels' table."""
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Dict, List

from .plane import Plane

Json = Dict[str, Any]

FORMAT_VERSION = 2


@dataclass
class PageRecord:
    crs: str
    """As WKT. Places are in the tool's plane of this system."""
    rotation: float = 0
    units_per_pixel: float = 0
    corrections: List[Json] = field(default_factory=list)
    """The entries of a pins file."""
    listed: List[int] = field(default_factory=list)
    """The corrections that have no label, and stand among the unplaced names."""
    labels: List[Json] = field(default_factory=list)
    """The features of labels.geojson."""
    rows: List[Json] = field(default_factory=list)
    """For each label, what its row held before the user edited it."""
    omissions: List[Json] = field(default_factory=list)
    fingerprint: str = ""
    """Of the style and the blocked areas."""
    title: str = ""
    identity: Dict[str, str] = field(default_factory=dict)
    """By which an atlas's page is found again."""

    @property
    def plane(self) -> Plane:
        return Plane(self.rotation, self.units_per_pixel)


def write(path: str, pages: Dict[str, PageRecord]) -> None:
    content = {"formatVersion": FORMAT_VERSION, "pages": {key: asdict(page) for key, page in pages.items()}}
    Path(path).write_text(json.dumps(content), encoding="utf-8")


def read(path: str) -> Dict[str, PageRecord]:
    content = json.loads(Path(path).read_text(encoding="utf-8"))
    return {key: PageRecord(**page) for key, page in content["pages"].items()}
