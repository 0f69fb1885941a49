"""MapLibre is nearly all of a small web map's bytes, and no release reads it back. Fixtures keep only its names."""
from pathlib import PurePath

PLACEHOLDER = b"/* Left out of the fixture. */\n"


def is_part(path):
    return PurePath(path).name.startswith("maplibre-gl")
