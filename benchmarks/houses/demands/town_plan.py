"""The demands of town-plan.md."""
import re

from shapely.ops import nearest_points

from houses.checks.lettering import drops, has_word, in_capitals, reads, set_in, shortens, squeezed
from houses.checks.positions import GRAZE_PX, centred, outside
from houses.checks.tallies import ALWAYS, Tallies, Verdicts
from houses.features import Feature
from houses.ground import Ground
from houses.labels import Label
from houses.page import MM, PT
from houses.sheet import Sheet

STREETS = ("primary", "secondary", "tertiary", "residential", "unclassified", "living_street", "pedestrian")
SMALL_TYPE = 8.1 * PT
STREET_REACH = 15 * MM
# At a corner, a street that is this little further off may pass for the nearest.
CORNER = 2 * MM


def judge(close: Sheet, far: Sheet) -> Verdicts:
    """The same map at zoom 18 and at zoom 16."""
    yield from hotels(close, far, Tallies(close))
    for chapter in (worship, restaurants, streets):
        yield from chapter(close, Tallies(close))


def lesser_hotels(sheet: Sheet) -> list[Feature]:
    return [hotel for hotel in sheet.named("tourism", "hotel") if hotel.number("stars") != 5]


def hotels(sheet: Sheet, far: Sheet, tally: Tallies) -> Verdicts:
    rated = [hotel for hotel in sheet.named("tourism", "hotel") if hotel.number("stars")]
    others = lesser_hotels(sheet)

    yield "Five-star hotels are named in bold purple capitals", tally.every(
        [hotel for hotel in rated if hotel not in others], set_in(bold=True, colour="purple", capitals=True)
    )
    yield "All other hotels are named in plain grey", tally.every(
        others, set_in(bold=False, italic=False, colour="grey")
    )
    yield "only at zoom 17 or closer", tally.of(
        [(hotel.name, not far.labels_of([hotel])) for hotel in lesser_hotels(far)], others, ALWAYS
    )
    yield "Add the number of stars after the name", tally.every(rated, gives_stars)


def gives_stars(label: Label) -> bool:
    text, name, stars = squeezed(label.text), squeezed(label.feature.name), int(label.feature.number("stars"))
    rest = text.removeprefix(name)
    return text.startswith(name) and (str(stars) in rest or len(re.findall("[*★☆]", rest)) == stars)


def worship(sheet: Sheet, tally: Tallies) -> Verdicts:
    churches = sheet.named("amenity", "place_of_worship")

    def stands_below(label: Label) -> bool:
        building = label.feature.shape
        below = label.shape.bounds[3] <= building.centroid.y + GRAZE_PX
        return below and centred(label.shape, building) and outside(label.shape, building)

    yield "The name stands centred below the building, never on it", tally.every(churches, stands_below)
    yield "never on it, in italics", tally.every(churches, set_in(italic=True))
    yield 'Drop the word "Église"', tally.every(
        [church for church in churches if has_word(church.name, "Église")], drops("Église")
    )


def restaurants(sheet: Sheet, tally: Tallies) -> Verdicts:
    places = sheet.named("amenity", "restaurant")
    roads = Ground(road.shape for road in sheet.tagged("highway") if road.kind == "line")
    main_roads = Ground(
        road.shape for road in sheet.tagged("highway", *STREETS) if road.kind == "line" and "tunnel" not in road.fields
    )

    def faces_away(label: Label) -> bool:
        """From the nearest street, or from any lane or path that is nearer still."""
        door = label.feature.shape.centroid
        reach = min(road.distance(door) for road in main_roads.near(door, STREET_REACH)) + CORNER
        kerbs = (nearest_points(road, door)[0] for road in roads.near(door, reach))
        return any(
            (label.middle.x - door.x) * (door.x - kerb.x) + (label.middle.y - door.y) * (door.y - kerb.y) > 0
            for kerb in kerbs
        )

    yield "named on the side away from the street", tally.every(
        [place for place in places if main_roads.meets(place.shape.centroid, STREET_REACH)], faces_away
    )
    yield "in small brown type", tally.every(
        places, lambda label: set_in(colour="brown")(label) and label.runs[0].size <= SMALL_TYPE
    )
    yield "Fast food is not named", tally.unnamed(sheet.named("amenity", "fast_food"), kept=places)


def streets(sheet: Sheet, tally: Tallies) -> Verdicts:
    roads = [road for road in sheet.named("highway") if road.kind == "line"]
    tunnels = [road for road in roads if road.fields.get("tunnel") == "yes"]
    in_the_open = [road for road in roads if road.fields["highway"] in STREETS and "tunnel" not in road.fields]
    primary = [road for road in in_the_open if road.fields["highway"] == "primary"]
    avenues = [road for road in in_the_open if road not in primary and has_word(road.name, "Avenue")]

    yield "Primary roads are in capitals", tally.every(primary, in_capitals)
    yield "never abbreviated", tally.every(primary, lambda label: reads(label, label.feature.name))
    # A permission shows only in the names that use it, so there must be one.
    shortened = [label for label in sheet.labels_of(avenues) if not reads(label, label.feature.name)]
    yield "Other streets may be shortened", tally.of(
        [(label.text, shortens({"Avenue": "Av."})(label)) for label in shortened], avenues, ALWAYS
    )
    yield "Tunnels are not named", tally.unnamed(tunnels, kept=in_the_open)
