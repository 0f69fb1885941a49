"""The demands of tourist.md."""
from shapely.ops import unary_union

from houses.checks.lettering import drops, ends_in, has_word, set_in, shortens, squeezed
from houses.checks.lines import Lines, angle_between, direction_near
from houses.checks.positions import all_of, clear_of, could_stand, gap, inside, on, outside, side, stands
from houses.checks.tallies import ALWAYS, CROWDED_SHARE, Tallies, Verdicts
from houses.features import Feature
from houses.ground import Ground
from houses.labels import Label
from houses.page import MM, MM2, PT, Shape
from houses.sheet import MAIN_KEYS, Sheet

MAIN_STREETS = ("primary", "secondary")
OTHER_STREETS = ("tertiary", "residential", "pedestrian")
PARTICLES = ("de", "da", "do", "das", "dos")
STREET_FORMS = {"Rua": "R.", "Avenida": "Av.", "Travessa": "Tv."}
CHURCH_FORMS = {"Igreja": "Ig.", "Capela": "Cap."}
TOUCH_PX = 1
PARALLEL_DEGREES = 15
STREET_REACH = 15 * MM
# At a corner, a street that is this little further off may pass for the nearest.
CORNER = 2 * MM


def judge(sheet: Sheet) -> Verdicts:
    for chapter in (left_off, sights, sleeping, eating, streets, house_numbers, river, parks):
        yield from chapter(sheet, Tallies(sheet))


def lines_of(sheet: Sheet, *sorts: str) -> list[Feature]:
    return [street for street in sheet.named("highway", *sorts) if street.kind == "line"]


def open_streets(sheet: Sheet) -> list[Feature]:
    return [
        street for street in lines_of(sheet, *MAIN_STREETS, *OTHER_STREETS) if street.fields.get("tunnel", "no") == "no"
    ]


def is_tiny(church: Feature) -> bool:
    return church.kind == "area" and church.shape.area < 10 * MM2


def churches_of(sheet: Sheet) -> list[Feature]:
    return [church for church in sheet.named("amenity", "place_of_worship") if not is_tiny(church)]


def left_off(sheet: Sheet, tally: Tallies) -> Verdicts:
    hotels = sheet.named("tourism", "hotel")
    yield "We don't name shops, banks, pharmacies or car parks", tally.unnamed(
        sheet.named("shop") + sheet.named("amenity", "bank", "pharmacy", "parking"), kept=hotels
    )
    yield "Cafés, bars, pubs and fast food", tally.unnamed(
        sheet.named("amenity", "cafe", "bar", "pub", "fast_food"), kept=hotels
    )
    yield "Guest houses and hostels go in the booklet", tally.unnamed(
        sheet.named("tourism", "guest_house", "hostel"), kept=hotels
    )


def sights(sheet: Sheet, tally: Tallies) -> Verdicts:
    museums, churches = sheet.named("tourism", "museum"), churches_of(sheet)
    broken = [
        label
        for label in sheet.labels_of(museums + churches)
        if len(label.lines) > 1 and has_word(label.text, *PARTICLES)
    ]

    yield "set them in bold, 2.8 mm, in our wine red", tally.every(
        museums, set_in(2.8 * MM, bold=True, colour="#a01830")
    )
    yield "places of worship get purple italics", tally.every(churches, set_in(italic=True, colour="purple"))
    yield 'Write "Ig." for "Igreja" and "Cap." for "Capela"', tally.every(
        [church for church in churches if has_word(church.name, *CHURCH_FORMS)], shortens(CHURCH_FORMS)
    )
    yield "covers less than 10 mm² of paper, skip its name", tally.unnamed(
        [church for church in sheet.named("amenity", "place_of_worship") if is_tiny(church)], kept=churches
    )
    yield "hanging at the end of a line", tally.of(
        [
            (" / ".join(label.lines), all(line.split()[-1] not in PARTICLES for line in label.lines[:-1]))
            for label in broken
        ],
        museums + churches,
        ALWAYS,
    )


def sleeping(sheet: Sheet, tally: Tallies) -> Verdicts:
    hotels = sheet.named("tourism", "hotel")
    rated = [hotel for hotel in hotels if hotel.number("stars")]

    yield "Hotels are in 7 pt navy blue", tally.every(hotels, set_in(7 * PT, colour="navy"))
    yield "Make the four- and five-star ones bold", tally.every(
        hotels, lambda label: set_in(bold=label.feature.number("stars") >= 4)(label)
    )
    yield 'drop the word "Hotel" from the name', tally.every(
        [hotel for hotel in hotels if has_word(hotel.name, "Hotel")], drops("Hotel")
    )
    yield "put it after the name as a figure and an asterisk", tally.every(
        rated, lambda label: squeezed(label.text).endswith(f"{label.feature.fields['stars']}*".upper())
    )
    yield "That rating is in orange, 5 pt", tally.every(rated, ends_in(5 * PT, colour="orange"))


def eating(sheet: Sheet, tally: Tallies) -> Verdicts:
    restaurants = sheet.named("amenity", "restaurant")
    symbols = [restaurant for restaurant in restaurants if restaurant.kind == "point"]
    off_streets = clear_of(Ground(street.shape for street in open_streets(sheet)))
    on_land = clear_of(Ground([river_area(sheet)]))
    sideways = on("R", "L", "TR", "TL", "BR", "BL")

    yield "Restaurants get brown type, just 2 mm", tally.every(
        restaurants, set_in(2 * MM, colour="brown"), CROWDED_SHARE
    )
    yield "try the name directly to the right of it first", tally.where_possible(
        symbols, stands(on("R")), could_stand(sheet, all_of(on("R"), off_streets, on_land)), CROWDED_SHARE
    )
    yield "Never put it straight above or below the symbol", tally.every(
        symbols, lambda label: side(label.shape, label.feature.shape) not in ("T", "B"), CROWDED_SHARE
    )
    yield "Keep that name within 3 mm of the spot", tally.every(
        symbols, lambda label: gap(label) <= 3 * MM + TOUCH_PX, CROWDED_SHARE
    )
    yield "keep a restaurant's name from lying across a street", tally.where_possible(
        symbols, stands(off_streets), could_stand(sheet, all_of(sideways, off_streets, on_land)), CROWDED_SHARE
    )


def streets(sheet: Sheet, tally: Tallies) -> Verdicts:
    lines, named = Lines(sheet), open_streets(sheet)
    tunnels = [street for street in lines_of(sheet) if street.fields.get("tunnel") == "yes"]

    def has_street_type(label: Label) -> bool:
        is_main = label.feature.fields["highway"] in MAIN_STREETS
        return set_in((8 if is_main else 6.5) * PT, bold=is_main, italic=False)(label)

    yield "run along the street, down the middle of the roadway", tally.every(named, lines.lies_on)
    yield "are 8 pt bold, while tertiary, residential and pedestrian streets are 6.5 pt regular", tally.every(
        named, has_street_type
    )
    yield 'We always shorten "Rua"', tally.every(
        [street for street in named if has_word(street.name, *STREET_FORMS)], shortens(STREET_FORMS)
    )
    yield "Steps, footpaths and anything in a tunnel go unnamed", tally.unnamed(
        lines_of(sheet, "steps", "footway") + tunnels, kept=named
    )
    yield "name it at least twice where there's room", lines.named_twice(named, longer_than=150 * MM)


def house_numbers(sheet: Sheet, tally: Tallies) -> Verdicts:
    numbers = [
        house
        for house in sheet.tagged("addr:housenumber")
        if house.kind == "point"
        and not house.name
        and sheet.shows(house)
        and not any(key in house.fields for key in MAIN_KEYS)
    ]
    roads = Ground(road.shape for road in sheet.tagged("highway") if road.kind == "line")
    named_roads = Ground(road.shape for road in open_streets(sheet))

    def is_number(label: Label) -> bool:
        return squeezed(label.text) == squeezed(label.feature.fields["addr:housenumber"]) and set_in(
            1.5 * MM, colour="grey"
        )(label)

    def is_parallel(label: Label) -> bool:
        house = label.feature.shape
        reach = min(road.distance(house) for road in named_roads.near(house, STREET_REACH)) + CORNER
        return any(
            angle_between(label.angles[0], direction_near(road, house)) <= PARALLEL_DEGREES
            for road in roads.near(house, reach)
        )

    yield "printed in 1.5 mm grey figures", tally.every(numbers, is_number, CROWDED_SHARE)
    yield "runs parallel to the nearest street", tally.every(
        [house for house in numbers if named_roads.meets(house.shape, STREET_REACH)], is_parallel, CROWDED_SHARE
    )


def river_area(sheet: Sheet) -> Shape:
    return unary_union([water.shape for water in sheet.tagged("water", "river") if water.kind == "area"])


def river(sheet: Sheet, tally: Tallies) -> Verdicts:
    water = river_area(sheet)
    rivers = [
        line
        for line in sheet.named("waterway", "river")
        if line.shape.intersects(water) and "tunnel" not in line.fields
    ]
    landmarks = sheet.named("tourism", "hotel", "museum") + sheet.named("amenity", "restaurant") + churches_of(sheet)
    riverside = [place for place in landmarks if 0 < place.shape.distance(water) <= 20 * MM]

    yield "Its name is in blue italic capitals, 14 pt", tally.every(
        rivers, set_in(14 * PT, italic=True, colour="blue", capitals=True)
    )
    yield "lies entirely on the water", tally.every(rivers, lambda label: inside(label.shape, water))
    yield "stay on dry land, and never dip into the river", tally.every(
        riverside, lambda label: outside(label.shape, water), CROWDED_SHARE
    )


def parks(sheet: Sheet, tally: Tallies) -> Verdicts:
    greens = [green for green in sheet.named("leisure", "park", "garden") if green.kind == "area"]
    yield "has its name inside it, if at all possible", tally.where_possible(
        [green for green in greens if green.shape.area > 600 * MM2], stands(inside), could_stand(sheet, inside)
    )
    yield "One of less than 100 mm² is named outside", tally.every(
        [green for green in greens if green.shape.area < 100 * MM2], stands(outside)
    )
