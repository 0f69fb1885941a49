#!/usr/bin/env bash
# Learns a house's style from one city, labels others with it, and compares them with the house's own maps.
# usage: house_transfer.sh MAPLABEL HOUSE OUT_DIR FIRST.osm.pbf OTHER.osm.pbf...
# HOUSE is a style file, which is used at zoom 18, or the N of a scale 1:N at which QGIS is the house.
# QGIS_PYTHON is the command that runs QGIS's Python.
set -euo pipefail
maplabel=$1 house=$2 out=$3
shift 3
here=$(dirname "$0")

for city in "$@"; do
  name=$(basename "$city" .osm.pbf)
  if [[ -f $house ]]; then
    data=$city labels=$out/$name/labels.geojson scale=(--zoom 18) points=()
    "$maplabel" label "$city" "${scale[@]}" --style "$house" --formats geojson --out "$out/$name"
  else
    data=$out/$name/city.gpkg labels=$out/$name/extracted.geojson scale=(--scale "$house") points=("$data")
    ${QGIS_PYTHON:-python3} "$here/house_qgis.py" "$city" "$house" "$out/$name"
  fi

  if [[ $city == "$1" ]]; then
    time "$maplabel" learn "$data" --labels "$labels" --out "$out/learnt.json"
    wc -l "$out/learnt.json"
  else
    "$maplabel" label "$data" "${scale[@]}" --style "$out/learnt.json" --formats geojson --out "$out/$name-learnt"
    echo "$name: $("$here/house_agreement.py" "$labels" "$out/$name-learnt/labels.geojson" "${points[@]}")"
  fi
done
