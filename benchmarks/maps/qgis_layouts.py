#!/usr/bin/env python3
"""Export a project's layouts with QGIS's own labels and with the plugin's, and count the labels on each page.

usage: qgis_layouts.py PROJECT MAPLABEL OUT SETTLEMENTS LAYOUT...
needs: the Python of QGIS 3.26 or later, which tells which letters make one curved label

SETTLEMENTS is the name of a layer. OUT gets a PDF of each page from each engine. The project is not saved.
A label counts if QGIS drew it wholly on the map, clear of every legend and of every other label.
"""
import os
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Dict, Iterator, List, Set, Tuple

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from qgis import core

# Boxes that meet by less than this many millimetres hide no ink.
SLACK = 0.15


@dataclass
class Label:
    layer: str
    feature: str
    text: str
    outline: core.QgsGeometry
    """On the paper."""


def start(tool: str) -> Any:
    sys.path += [str(Path(core.QgsApplication.pkgDataPath(), "python", "plugins"))]
    sys.path += [str(Path(__file__).resolve().parents[2] / "plugin")]
    import maplabel
    from processing.core.ProcessingConfig import ProcessingConfig
    ProcessingConfig.initialize()
    plugin = maplabel.classFactory(None)
    plugin.initProcessing()
    ProcessingConfig.setSettingValue("MAPLABEL_TOOL", tool)
    return plugin


def pages(layout: core.QgsPrintLayout) -> Iterator[str]:
    atlas = layout.atlas()
    if not atlas.enabled():
        yield layout.name()
        return
    atlas.beginRender()
    for number in range(atlas.count()):
        atlas.seekTo(number)
        yield f"{layout.name()}-{number + 1}"
    atlas.endRender()


def exported_labels(layout: core.QgsPrintLayout, pdf: Path) -> List[Label]:
    exporter = core.QgsLayoutExporter(layout)
    exporter.exportToPdf(str(pdf), core.QgsLayoutExporter.PdfExportSettings())
    item = layout.referenceMap()
    results = exporter.labelingResults()[item.uuid()]
    to_paper, _ = item.layoutToMapCoordsTransform().inverted()

    labels: Dict[Any, Label] = {}
    for number, box in enumerate(box for box in results.allLabels() if not box.isUnplaced):
        outline = core.QgsGeometry(box.labelGeometry)
        outline.transform(to_paper)
        key = box.groupedLabelId or ("straight", number)
        if key in labels:
            labels[key].outline = labels[key].outline.combine(outline)
        else:
            labels[key] = Label(*origin(box), " ".join(box.labelText.lower().split()), outline)
    return list(labels.values())


def origin(box: core.QgsLabelPosition) -> Tuple[str, str]:
    layer = core.QgsProject.instance().mapLayer(box.layerID)
    if not layer.customProperty("maplabel/role"):
        return layer.name(), str(box.featureId)
    row = layer.getFeature(box.featureId)
    return row["layer"], row["feature_id"]


def clear_labels(labels: List[Label], layout: core.QgsPrintLayout) -> List[Label]:
    def outline(item: core.QgsLayoutItem) -> core.QgsGeometry:
        return core.QgsGeometry.fromQPolygonF(item.mapToScene(item.rect()))

    frame = outline(layout.referenceMap())
    legends = [outline(item) for item in layout.items() if isinstance(item, core.QgsLayoutItemLegend)]
    cores = [label.outline.buffer(-SLACK, 2) for label in labels]
    clear = []
    for label, shape in zip(labels, cores):
        others = [other for other in cores if other is not shape]
        if frame.contains(shape) and not any(shape.intersects(other) for other in legends + others):
            clear.append(label)
        else:
            print(f"Not clear: {label.text}", file=sys.stderr)
    return clear


def measure(layouts: List[core.QgsPrintLayout], out: Path, engine: str) -> Dict[str, Tuple[int, List[Label]]]:
    found = {}
    for layout in layouts:
        # A legend has no size, and so blocks no label, until it has been drawn once.
        core.QgsLayoutExporter(layout).renderPageToImage(0, dpi=10)
        for page in pages(layout):
            labels = exported_labels(layout, out / f"{page}-{engine}.pdf")
            found[page] = len(labels), clear_labels(labels, layout)
    return found


def names(labels: List[Label]) -> int:
    return len({(label.layer, label.text) for label in labels})


def features(labels: List[Label], layer: str) -> Set[str]:
    return {label.feature for label in labels if label.layer == layer}


def main() -> None:
    path, tool, out, settlements, *layout_names = sys.argv[1:]
    Path(out).mkdir(parents=True, exist_ok=True)
    plugin = start(os.path.abspath(tool))
    import processing
    project = core.QgsProject.instance()
    if not project.read(path):
        sys.exit(project.error())
    layouts = [project.layoutManager().layoutByName(name) for name in layout_names]

    by_qgis = measure(layouts, Path(out), "qgis")
    for name in layout_names:
        began = time.monotonic()
        processing.run(f"{plugin.provider.id()}:label", {"LAYOUT": name})
        print(f"{name} was labelled in {time.monotonic() - began:.1f} s.")
    by_maplabel = measure(layouts, Path(out), "maplabel")

    print("| Page | QGIS's labels | Ours | Ratio | Different names | Settlements | Named only by QGIS |")
    for page, (drawn_by_qgis, theirs) in by_qgis.items():
        drawn, ours = by_maplabel[page]
        their_places, our_places = features(theirs, settlements), features(ours, settlements)
        print(
            f"| {page} | {len(theirs)} of {drawn_by_qgis} | {len(ours)} of {drawn} "
            f"| {len(ours) / drawn_by_qgis:.2f} | {names(theirs)}, {names(ours)} "
            f"| {len(their_places)}, {len(our_places)} | {len(their_places - our_places)} |")


if __name__ == "__main__":
    application = core.QgsApplication([], True)
    application.initQgis()
    main()
    sys.stdout.flush()
    os._exit(0)  # QGIS may crash while Python tears it down.
