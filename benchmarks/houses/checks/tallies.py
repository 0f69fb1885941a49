"""When a demand counts as followed."""
from dataclasses import dataclass
from typing import Callable, Iterable, Iterator

from houses.features import Feature
from houses.labels import Label
from houses.sheet import Sheet

ALWAYS = 1.0
MOSTLY = 0.8
FAIR_SHARE = 1 / 3
# For the lowest ranks of a town centre, where most names cannot have room.
CROWDED_SHARE = 0.1
# A line shorter than this for each letter of its name is not expected to carry it.
LETTER_PX = 9

Test = Callable[[Label], bool]


@dataclass(frozen=True)
class Tally:
    obeying: int
    concerned: int
    needed: float
    named: int
    features: int
    fair_share: float
    offenders: tuple[str, ...]

    @property
    def followed(self) -> bool:
        holds = self.concerned > 0 and self.obeying >= self.needed * self.concerned
        return holds and self.named >= self.fair_share * self.features


# Words from the demand's sentence, and how the map stands to it.
Verdicts = Iterator[tuple[str, Tally]]


class Tallies:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet

    def every(self, features: list[Feature], holds: Test, share: float = FAIR_SHARE) -> Tally:
        return self.of(
            [(label.text, holds(label)) for label in self._sheet.labels_of(features)], features, ALWAYS, share
        )

    def where_possible(self, features: list[Feature], holds: Test, possible: Test, share: float = FAIR_SHARE) -> Tally:
        cases = [(label, holds(label)) for label in self._sheet.labels_of(features)]
        return self.of(
            [(label.text, obeys) for label, obeys in cases if obeys or possible(label)], features, MOSTLY, share
        )

    def unnamed(self, features: list[Feature], kept: list[Feature]) -> Tally:
        """`kept` must still have their names, so that an empty map does not pass."""
        return self.of([(feature.name, not self._sheet.labels_of([feature])) for feature in features], kept, ALWAYS)

    def of(
        self, cases: Iterable[tuple[str, bool]], features: list[Feature], needed: float, share: float = FAIR_SHARE
    ) -> Tally:
        listed = list(cases)
        offenders = tuple(name for name, obeys in listed if not obeys)
        wholes = self._wholes(features)
        named = sum(bool(self._sheet.labels_of(whole)) for whole in wholes)
        return Tally(len(listed) - len(offenders), len(listed), needed, named, len(wholes), share, offenders)

    def _wholes(self, features: list[Feature]) -> list[list[Feature]]:
        """Each point and area, and the pieces of each line that is long enough for its name."""
        courses = dict.fromkeys(self._sheet.courses[feature] for feature in features if feature in self._sheet.courses)
        lines = [
            course.pieces for course in courses if course.main_stretch.length >= LETTER_PX * len(course.pieces[0].name)
        ]
        return lines + [[feature] for feature in features if feature not in self._sheet.courses]
