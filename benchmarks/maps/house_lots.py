#!/usr/bin/env python3
"""Join sheets of lots, and write the numbers that their survey offices placed as a layer of text points.

usage: house_lots.py OUT_DIR SHEET.geojson...      each lot has name, label_x and label_y
"""
import json
import sys
from pathlib import Path

out = Path(sys.argv[1])
sheets = [json.loads(Path(path).read_text(encoding="utf-8")) for path in sys.argv[2:]]
lots = [lot for sheet in sheets for lot in sheet["features"]]
labels = [
    {"type": "Feature", "properties": {"text": lot["name"]},
     "geometry": {"type": "Point", "coordinates": [lot["label_x"], lot["label_y"]]}}
    for lot in (feature["properties"] for feature in lots) if lot.get("label_x") is not None
]
out.mkdir(parents=True, exist_ok=True)
for name, features in (("lots", lots), ("numbers", labels)):
    (out / f"{name}.geojson").write_text(json.dumps({**sheets[0], "features": features}), encoding="utf-8")
