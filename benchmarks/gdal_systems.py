#!/usr/bin/python3
"""Prints GDAL's word on every Nth EPSG system, for the reprojection benchmark (Debian: python3-gdal).

A row: the code, its .prj, and then x, y, longitude and latitude of nine spots in its area of use.
"""
import itertools
import math
import sys

from osgeo import gdal, osr

METRES_PER_DEGREE = 111_320


def system(code: int) -> osr.SpatialReference:
    found = osr.SpatialReference()
    found.ImportFromEPSG(code)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


gdal.PushErrorHandler("CPLQuietErrorHandler")
current = [info for info in osr.GetCRSInfoListFromDatabase("EPSG") if not info.deprecated and info.type == osr.OSR_CRS_TYPE_PROJECTED]
for info in current[::int(sys.argv[1])]:
    own, wgs84 = system(int(info.code)), system(4326)
    there, back = osr.CoordinateTransformation(wgs84, own), osr.CoordinateTransformation(own, wgs84)
    if there.this is None or back.this is None:
        continue
    width, height = (info.east_lon_degree - info.west_lon_degree) % 360 or 360, info.north_lat_degree - info.south_lat_degree
    spots = []
    for across, up in itertools.product((0.15, 0.5, 0.85), repeat=2):
        lon, lat = (info.west_lon_degree + across * width + 180) % 360 - 180, info.south_lat_degree + up * height
        x, y, _ = there.TransformPoint(lon, lat)
        spot = [x, y, *back.TransformPoint(x, y)[:2]]
        # Beyond a country's edge GDAL may take one shift there and another back, and then has no one answer to hold ours to.
        comes_back = math.hypot((spot[2] - lon) * math.cos(math.radians(lat)), spot[3] - lat) * METRES_PER_DEGREE < 1
        spots += spot if comes_back else []
    print(info.code, own.ExportToWkt(["FORMAT=WKT1_ESRI"]) or "", *spots, sep="\t")
