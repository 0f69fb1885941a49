#!/usr/bin/env bash
# Labels a city in a house style, tunes the sample model on it, and scores the model before and after,
# beside the style that is learnt from the same maps.
# usage: house_style.sh MAPLABEL CITY.osm.pbf STYLE.json OUT_DIR [--no-model]
set -euo pipefail
maplabel=$1 city=$2 style=$3 out=$4
repository=$(dirname "$0")/../..
model=$repository/samples/tiny-cartographer.gguf

"$maplabel" label "$city" --zoom 18 --style "$style" --formats geojson --out "$out/house"
"$maplabel" dataset "$city" --labels "$out/house/labels.geojson" --maps 40 --out "$out/data"
if [[ ${5:-} == --no-model ]]; then
  exec "$maplabel" evaluate "$out/data"
fi
time dotnet run -c Release --project "$repository/training" -- adapter "$out/data" --base "$model" --out "$out/house.gguf"
"$maplabel" evaluate "$out/data" --llm "$model" --llm-budget 5000
"$maplabel" evaluate "$out/data" --llm "$model" --llm-budget 5000 --llm-adapter "$out/house.gguf"
