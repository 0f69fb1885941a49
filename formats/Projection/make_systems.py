#!/usr/bin/python3
"""Writes systems.tsv.gz beside this file from the EPSG data set in PROJ's database (Debian: python3-gdal, proj-data).

S rows: code, name, Esri's name, datum, PROJ string.
D rows: datum, names, semi-major axis, flattening, exact or rough, shifts to WGS 84.
A shift is west, south, east, north and seven Helmert parameters (position vector), and the most accurate comes first.
A datum is exact if those shifts give GDAL's own result all over their areas. Where GDAL uses a grid, they do not.
"""
import gzip
import itertools
import math
import re
import sqlite3
from pathlib import Path

from osgeo import gdal, osr

AGREEMENT_METRES = 0.6
# GDAL picks other shifts for these datums' projected systems than for their degrees, metres apart: the reprojection benchmark shows it.
RIVAL_SHIFTS = {3906, 4143, 4168, 4208, 4613, 4618}
POSITION_VECTOR, COORDINATE_FRAME, TRANSLATION = 9606, 9607, 9603
STATED_ELSEWHERE = r" \+(towgs84|nadgrids|datum|ellps|units|to_meter|no_defs|wktext|type)\S*"
WGS84 = (6378137.0, 1 / 298.257223563)

gdal.PushErrorHandler("CPLQuietErrorHandler")
database = sqlite3.connect(next(p for d in osr.GetPROJSearchPaths() if (p := Path(d) / "proj.db").exists()))
UNITS = dict(database.execute("select code, conv_factor from unit_of_measure where auth_name = 'EPSG'"))


def system(code: int) -> osr.SpatialReference:
    found = osr.SpatialReference()
    found.ImportFromEPSG(code)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


def aliases(table: str, code: int) -> list[str]:
    query = "select alt_name from alias_name where table_name = ? and auth_name = 'EPSG' and code = ? and source = 'ESRI'"
    return [name for name, in database.execute(query, (table, code))]


def shifts(code: int) -> list[list[float]]:
    rows = database.execute(
        """select h.accuracy, e.west_lon, e.south_lat, e.east_lon, e.north_lat, h.method_code, h.tx, h.ty, h.tz,
                  h.translation_uom_code, h.rx, h.ry, h.rz, h.rotation_uom_code, h.scale_difference, h.scale_difference_uom_code
           from helmert_transformation h
           join usage u on u.object_table_name = 'helmert_transformation' and u.object_auth_name = h.auth_name and u.object_code = h.code
           join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
           where h.auth_name = 'EPSG' and h.source_crs_code = ? and h.target_crs_code = 4326 and not h.deprecated
             and h.method_code in (?, ?, ?)
             and h.code not in (select superseded_code from supersession where same_source_target_crs
                                and replacement_table_name = 'helmert_transformation' and superseded_auth_name = 'EPSG')""",
        (code, POSITION_VECTOR, COORDINATE_FRAME, TRANSLATION))
    ranked = []
    for accuracy, west, south, east, north, method, tx, ty, tz, length, rx, ry, rz, angle, scale, ratio in rows:
        arcseconds = UNITS.get(angle, 0) * 180 * 3600 / math.pi * (-1 if method == COORDINATE_FRAME else 1)
        values = [t * UNITS[length] for t in (tx, ty, tz)] + [(r or 0) * arcseconds for r in (rx, ry, rz)]
        east += 360 * (east < west)
        shift = [west, south, east, north, *values, (scale or 0) * UNITS.get(ratio, 0) * 1e6]
        ranked.append((999 if accuracy is None else accuracy, -(east - west) * (north - south), shift))
    return [shift for *_, shift in sorted(ranked)]


def geocentric(lon: float, lat: float, a: float, f: float) -> tuple[float, float, float]:
    lon, lat, e2 = math.radians(lon), math.radians(lat), f * (2 - f)
    n = a / math.sqrt(1 - e2 * math.sin(lat) ** 2)
    return n * math.cos(lat) * math.cos(lon), n * math.cos(lat) * math.sin(lon), n * (1 - e2) * math.sin(lat)


def ground_error(shift: list[float], source: tuple[float, float, float], lon: float, lat: float) -> float:
    (x, y, z), (rx, ry, rz), m = source, (math.radians(r / 3600) for r in shift[7:10]), 1 + shift[10] * 1e-6
    ours = shift[4] + m * (x - rz * y + ry * z), shift[5] + m * (rz * x + y - rx * z), shift[6] + m * (-ry * x + rx * y + z)
    apart = [a - b for a, b in zip(ours, geocentric(lon, lat, *WGS84))]
    up = sum(a * b for a, b in zip(apart, geocentric(lon, lat, 1, 0)))
    return math.sqrt(max(0, sum(a * a for a in apart) - up * up))


def is_exact(code: int, known: list[list[float]], a: float, f: float) -> bool:
    transform = osr.CoordinateTransformation(system(code), system(4326))
    for (west, south, east, north, *_), i, j in itertools.product(known, range(7), range(7)):
        lon, lat = west + (east - west) * (i + 0.5) / 7, south + (north - south) * (j + 0.5) / 7
        lon -= 360 * (lon > 180)
        chosen = next(s for s in known if (lon - s[0]) % 360 <= s[2] - s[0] and s[1] <= lat <= s[3])
        theirs = transform.TransformPoint(lon, lat)
        if not math.isfinite(theirs[0]) or ground_error(chosen, geocentric(lon, lat, a, f), *theirs[:2]) > AGREEMENT_METRES:
            return False
    return True


def datum_row(code: int) -> str:
    base, known = system(code), shifts(code)
    a, f = base.GetSemiMajor(), 1 - base.GetSemiMinor() / base.GetSemiMajor()
    if not known and math.isclose(a, WGS84[0]) and math.isclose(f, WGS84[1], rel_tol=1e-6):
        # A datum on this ellipsoid is centred on the Earth, so that EPSG often lists no shift for it.
        known = [[-180, -90, 180, 90, *[0] * 7]]
    datum, name = database.execute(
        """select d.code, d.name from geodetic_crs c join geodetic_datum d on d.auth_name = c.datum_auth_name and d.code = c.datum_code
           where c.auth_name = 'EPSG' and c.code = ?""", (code,)).fetchone()
    exact = code == 4326 or (known and code not in RIVAL_SHIFTS and base.GetAttrValue("PRIMEM") == "Greenwich" and is_exact(code, known, a, f))
    listed = ";".join(",".join(f"{value + 0.0:.9g}" for value in shift) for shift in known)
    names = "|".join([name, *aliases("geodetic_datum", datum)])
    return "\t".join(["D", str(code), names, repr(a), f"{f:.15g}", "exact" if exact else "rough", listed])


def main() -> None:
    flat = dict(database.execute(
        """select c.code, (select min(o.code) from geodetic_crs o where o.auth_name = 'EPSG' and o.datum_code = c.datum_code
                           and o.type = 'geographic 2D' and o.deprecated <= c.deprecated)
           from geodetic_crs c where c.auth_name = 'EPSG' and c.type like 'geographic%'"""))
    systems = database.execute(
        """select code, name, code, 'geodetic_crs' from geodetic_crs where auth_name = 'EPSG' and type like 'geographic%' union
           select code, name, geodetic_crs_code, 'projected_crs' from projected_crs where auth_name = 'EPSG' order by 1""").fetchall()
    rows, definitions = [], {}
    for code, name, base, table in systems:
        found = system(code)
        text = re.sub(STATED_ELSEWHERE, "", found.ExportToProj4() or "+proj=other")
        degrees = math.degrees(found.GetAngularUnits())
        unit = f"to_meter={found.GetLinearUnits():.15g}" if found.IsProjected() else f"to_degree={degrees:.12g}"
        if flat.get(base):
            definitions[code] = f"{flat[base]}\t{text.strip()} +{unit}"
            rows.append(f"S\t{code}\t{name}\t{'|'.join(aliases(table, code))}\t{definitions[code]}")
    for code, name, part in database.execute("select code, name, horiz_crs_code from compound_crs where auth_name = 'EPSG' order by 1"):
        if part in definitions:
            rows.append(f"S\t{code}\t{name}\t\t{definitions[part]}")
    rows += [datum_row(code) for code in sorted(set(flat.values()) - {None})]
    Path(__file__).with_name("systems.tsv.gz").write_bytes(gzip.compress("\n".join(["", *rows, ""]).encode(), mtime=0))


if __name__ == "__main__":
    main()
