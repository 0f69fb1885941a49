"""Draws features in millimetres on a sheet, and writes them as GeoJSON in degrees."""
import json
import math
import random
from pathlib import Path
from typing import Any, Optional

from shapely.geometry import LineString, Polygon, mapping
from shapely.ops import transform

from houses.page import Shape

SEED = 23
METRES_PER_DEGREE = 111_320

Spot = tuple[float, float]
# The GeoJSON of each layer, by its name. The names are those of the real data, since a rule may name a layer.
Layers = dict[str, dict[str, Any]]


class Dice(random.Random):
    """Seeded shapes and names."""

    def __init__(self) -> None:
        super().__init__(SEED)
        self._used: set[str] = set()

    def name(self, starts: list[str], ends: list[str]) -> str:
        name = self.choice([start + end for start in starts for end in ends if start + end not in self._used])
        self._used.add(name)
        return name

    def winding(self, start: Spot, end: Spot, sway: float, steps: int = 40) -> Shape:
        (x, y), across, up = start, end[0] - start[0], end[1] - start[1]
        waves, length = self.choice((2, 3, -2, -3)), math.hypot(across, up)
        asides = [(step / steps, sway * math.sin(waves * math.pi * step / steps) / length) for step in range(steps + 1)]
        return LineString(
            [(x + share * across - aside * up, y + share * up + aside * across) for share, aside in asides]
        )

    def blob(self, centre: Spot, width: float, height: float, corners: int = 36) -> Shape:
        phases = [self.uniform(0, math.tau) for _ in range(2)]
        turns = [math.tau * corner / corners for corner in range(corners)]
        reaches = [
            0.5 + 0.04 * math.sin(3 * turn + phases[0]) + 0.025 * math.sin(7 * turn + phases[1]) for turn in turns
        ]
        return Polygon(
            [
                (centre[0] + reach * width * math.cos(turn), centre[1] + reach * height * math.sin(turn))
                for turn, reach in zip(turns, reaches)
            ]
        )


class Extract:
    """Features with OpenStreetMap's tags, on a sheet whose lower left corner lies at `corner`."""

    def __init__(self, corner: Spot, scale: int, size: Spot) -> None:
        self._corner = corner
        self._degrees_per_mm = scale / 1000 / METRES_PER_DEGREE
        self._size = size
        self._features: list[dict[str, Any]] = []

    def add(self, shape: Shape, name: Optional[str] = None, **tags: Any) -> None:
        fields = {key: str(value) for key, value in {"name": name, **tags}.items() if value is not None}
        identity = f"{'n' if shape.geom_type == 'Point' else 'w'}{len(self._features) + 1}"
        self._features.append({**feature(transform(self._to_degrees, shape), fields), "id": identity})

    def add_in_pieces(self, line: Shape, name: Optional[str], pieces: int, **tags: Any) -> None:
        """As mappers split a way."""
        points = list(line.coords)
        cuts = [round(piece * (len(points) - 1) / pieces) for piece in range(pieces + 1)]
        for start, end in zip(cuts, cuts[1:]):
            self.add(LineString(points[start:end + 1]), name, **tags)

    def collection(self) -> dict[str, Any]:
        return {**collection(self._features), "frame": [*self._corner, *self._to_degrees(*self._size)]}

    def _to_degrees(self, x: float, y: float) -> Spot:
        longitude, latitude = self._corner
        return round(longitude + x * self._degrees_per_mm / math.cos(math.radians(latitude)), 8), round(
            latitude + y * self._degrees_per_mm, 8
        )


def feature(shape: Shape, fields: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "properties": fields, "geometry": mapping(shape)}


def collection(features: list[dict[str, Any]]) -> dict[str, Any]:
    return {"type": "FeatureCollection", "features": features}


def write_layers(layers: Layers, folder: Path) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{name}.geojson" for name in layers]
    for path, layer in zip(paths, layers.values()):
        path.write_text(json.dumps(layer, ensure_ascii=False), encoding="utf-8")
    return paths
