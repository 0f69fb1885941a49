"""The houses: each one's specification, maps and demands."""
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from houses.checks.tallies import Verdicts
from houses.demands import atlas, topographic, tourist, town_plan
from houses.invented import harbour, valley, world
from houses.invented.drawing import Layers

FOLDER = Path(__file__).resolve().parent


@dataclass(frozen=True)
class House:
    name: str
    judge: Callable[..., Verdicts]
    # The share of demands that must be followed.
    target: float
    # The options of each run. The judge gets one sheet for each.
    runs: list[list[str]]
    invent: Callable[[], Layers]
    real_inputs: list[str]
    real_options: list[str]

    @property
    def specification(self) -> Path:
        return FOLDER / f"{self.name}.md"


HOUSES = {
    house.name: house
    for house in [
        House(
            "topographic",
            topographic.judge,
            0.9,
            [["--scale", "25000"]],
            valley.invent,
            ["osm/liechtenstein.osm.pbf"],
            ["--bbox", "9.465,47.04,9.645,47.25"],
        ),
        House(
            "tourist",
            tourist.judge,
            0.9,
            [["--scale", "4000"]],
            lambda: harbour.invent(harbour.PORTUGUESE),
            ["osm/porto.osm.pbf"],
            ["--bbox=-8.624,41.136,-8.600,41.152"],
        ),
        House(
            "atlas",
            atlas.judge,
            0.9,
            [["--projection", "equal-earth", "--paper", "A0-landscape"]],
            world.invent,
            [f"natural-earth/{layer}.geojson" for layer in (world.TOWNS, world.COUNTRIES, world.LAKES, world.RIVERS)],
            [],
        ),
        House(
            "town-plan",
            town_plan.judge,
            1,
            [["--zoom", "18"], ["--zoom", "16"]],
            lambda: harbour.invent(harbour.FRENCH),
            ["osm/monaco.osm.pbf"],
            [],
        ),
    ]
}
