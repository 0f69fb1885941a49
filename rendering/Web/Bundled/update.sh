#!/usr/bin/env bash
# Fetches the libraries that a web map's page runs on, and packs each with its licence.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
npm install --ignore-scripts --prefix "$scratch" maplibre-gl@6.20.0 pmtiles@4.5.0

# Static hosts know the ending .js, but not all of them .mjs. The source maps are left behind.
pack() { { printf '/*! %s */\n' "$3"; grep -v '^//# sourceMappingURL' "$scratch/node_modules/$1"; } | gzip -9n >"$2.gz"; }
licence=$(cat "$scratch/node_modules/maplibre-gl/LICENSE.txt")
pack maplibre-gl/dist/maplibre-gl.mjs maplibre-gl.js "$licence"
pack maplibre-gl/dist/maplibre-gl-worker.mjs maplibre-gl-worker.js 'MapLibre GL JS. Its licence heads maplibre-gl.js.'
pack maplibre-gl/dist/maplibre-gl.css maplibre-gl.css 'MapLibre GL JS. Its licence heads maplibre-gl.js.'
pack pmtiles/dist/pmtiles.js pmtiles.js 'PMTiles, copyright Protomaps LLC, BSD-3-Clause. With fflate, copyright Arjun Barrett, MIT.'
