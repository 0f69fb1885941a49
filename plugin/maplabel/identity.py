"""Knows an atlas's page again. Its feature's id will not do, since a shapefile renumbers its rows."""
from collections import Counter
from typing import Dict, List, Sequence, Tuple

from qgis.core import QgsExpression, QgsExpressionContext

from .lettering import is_null

Identity = Dict[str, str]
"""A page's value of each trait, which is empty if it has none."""

# These are written into the layers' styles. Through var(), they are not taken for the user's own use of the atlas.
DIAGONAL = "make_line(make_point(x_min(@shape), y_min(@shape)), make_point(x_max(@shape), y_max(@shape)))"
TRAITS = {
    "name": "var('atlas_pagename')",
    "place": f"with_variable('shape', geometry(var('atlas_feature')), geom_to_wkt({DIAGONAL}, 6))",
    "fields": "md5(nullif(to_json(attributes(var('atlas_feature'))), '{}'))",
    "id": "var('atlas_featureid')",
}
FRAME = "frame"

# The fewer traits that a page is drawn by, the more edits of the coverage layer its labels outlast.
BY_PLACE = ["name", "place"]
BY_FIELDS = [*BY_PLACE, "fields"]
BY_ID = [*BY_FIELDS, "id"]

# The surest first. A name comes after the place, since it may be no more than the page's number.
MATCHES = [BY_ID, BY_FIELDS, BY_PLACE, ["place"], [FRAME], ["name"], ["fields"]]


def of_page(context: QgsExpressionContext, frame: Sequence[float]) -> Identity:
    """Of the page that the context's atlas is turned to."""
    values = {trait: QgsExpression(f"concat({text})").evaluate(context) for trait, text in TRAITS.items()}
    identity = {trait: "" if is_null(value) else value for trait, value in values.items()}
    return {**identity, FRAME: " ".join(f"{number:.9g}" for number in frame)}


def telling_traits(pages: List[Identity], map_reads_fields: bool) -> Sequence[str]:
    """The fewest that tell the pages apart."""
    for traits in [BY_FIELDS] if map_reads_fields else [BY_PLACE, BY_FIELDS]:
        if len({mark(page, traits) for page in pages}) == len(pages):
            return traits
    return BY_ID


def mark(page: Identity, traits: Sequence[str]) -> str:
    return "|".join(page.get(trait, "") for trait in traits)


def mark_expression(traits: Sequence[str]) -> str:
    """It gives the mark of the page that is being drawn."""
    parts = ", '|', ".join(TRAITS[trait] for trait in traits)
    return f"concat({parts})"


def matched(earlier: Dict[str, Identity], now: Dict[str, Identity]) -> Dict[str, str]:
    """The new key of each earlier page that is still there."""
    found: Dict[str, str] = {}
    for traits in MATCHES:
        new_keys = _by_own_values(now, traits)
        taken = set(found.values())
        for values, key in _by_own_values(earlier, traits).items():
            if key not in found and values in new_keys and new_keys[values] not in taken:
                found[key] = new_keys[values]
    return found


def _by_own_values(pages: Dict[str, Identity], traits: Sequence[str]) -> Dict[Tuple[str, ...], str]:
    """Values that two pages share say nothing, and neither do empty ones."""
    values = {key: tuple(page.get(trait, "") for trait in traits) for key, page in pages.items()}
    counts = Counter(values.values())
    return {own: key for key, own in values.items() if counts[own] == 1 and any(own)}
