#!/usr/bin/python3
"""Write the COUNT largest towns of some countries as a table, the largest first. Some countries list fewer.

usage: make_table.py CITIES.json OUT.csv COUNT COUNTRY...
CITIES.json comes from fetch_cities.sh, and a country is its two-letter code.
"""
import csv
import sys

from running import load


def main(source: str, out: str, count: str, *countries: str) -> None:
    # GeoNames gives 0 where it does not know the population.
    towns = [(name, lon, lat, people) for _, name, country, people, lon, lat in load(source)
             if country in countries and people > 0]
    towns.sort(key=lambda town: -town[-1])
    largest = towns[:int(count)]
    with open(out, "w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(("name", "lon", "lat", "population"))
        table.writerows(largest)
    print(f"{out}: {len(largest):,} towns")


if __name__ == "__main__":
    main(*sys.argv[1:])
