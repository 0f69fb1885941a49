"""How QGIS draws the result tables. Each label keeps the text format of the rule that it came from."""
from dataclasses import dataclass
from typing import Dict

from qgis.core import (
    Qgis, QgsCallout, QgsExpression, QgsFillSymbol, QgsLabelLineSettings, QgsMarkerSymbol, QgsPalLayerSettings,
    QgsProperty, QgsRuleBasedLabeling, QgsRuleBasedRenderer, QgsSimpleLineCallout, QgsSingleSymbolRenderer,
    QgsStringUtils, QgsSymbolLayer, QgsTextFormat, QgsUnitTypes, QgsVectorLayer, QgsWkbTypes)
from qgis.PyQt.QtXml import QDomDocument

from . import faces, tables
from .lettering import IN_COLUMNS, Property, paint_overrides
from .placement import TOP_PRIORITY, Placement

UNPLACED_MARKER = {"name": "cross2", "size": "2", "outline_color": "#d7301f", "outline_width": "0.4"}
UNSEEN_FILL = {"color": "0,0,0,0", "outline_style": "no"}
LEADER_MILLIMETRES = 0.15
SHARPEST_TURN = 90

# QGIS's label tools edit a setting only if it is a plain field.
PLACE_COLUMNS = {"x": Property.PositionX, "y": Property.PositionY, "rotation": Property.LabelRotation}

MOVED_PATH = """translate(
    rotate(geom_from_wkt("path"), coalesce("rotation" - "placed_rotation", 0), make_point("placed_x", "placed_y")),
    coalesce("x" - "placed_x", 0), coalesce("y" - "placed_y", 0))"""


@dataclass
class Look:
    title: str
    settings: QgsPalLayerSettings


def dress_labels(layer: QgsVectorLayer, looks: Dict[str, Look], scale: float) -> None:
    """With a scale, the type grows with the map, so a closer view shows what will be printed."""
    # The footprints show only when they are selected.
    symbol = QgsFillSymbol.createSimple(UNSEEN_FILL)
    is_on_canvas = QgsProperty.fromExpression("@item_uuid IS NULL")
    symbol.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.PropertyLayerEnabled, is_on_canvas)
    renderer = QgsRuleBasedRenderer(symbol)
    if scale:
        renderer.setReferenceScale(scale)
    layer.setRenderer(renderer)

    root = QgsRuleBasedLabeling.Rule(None)
    for key, look in looks.items():
        _add_rules(root, key, look)
    _share_mask_keys(root)
    layer.setLabeling(QgsRuleBasedLabeling(root))
    layer.setLabelsEnabled(True)
    layer.setDisplayExpression('"text"')

    form = layer.editFormConfig()
    for index, name in enumerate(layer.fields().names()):
        form.setReadOnly(index, name not in tables.EDITABLE)
    layer.setEditFormConfig(form)


def dress_unplaced(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(UNPLACED_MARKER)))
    layer.setDisplayExpression('"text"')


def _add_rules(root: QgsRuleBasedLabeling.Rule, key: str, look: Look) -> None:
    has_look = f'"look" = {QgsExpression.quotedString(key)}'
    root.appendChild(QgsRuleBasedLabeling.Rule(_straight(look), 0, 0, f'{has_look} AND "path" IS NULL', look.title))
    if look.settings.placement != Placement.Curved:
        return

    # QGIS's tools would slide a curved label along its row's shape, or straighten it. They take their settings from
    # the first rule with the label's key, so an inactive rule with that key has them write x, y and rotation instead.
    is_curved = f'{has_look} AND "path" IS NOT NULL'
    curved = QgsRuleBasedLabeling.Rule(_curved(look), 0, 0, is_curved, f"{look.title}, curved")
    handle = QgsRuleBasedLabeling.Rule(_straight(look), 0, 0, is_curved, f"{look.title}, for the label tools")
    handle.setActive(False)
    handle.setRuleKey(curved.ruleKey())
    root.appendChild(handle)
    root.appendChild(curved)


def _share_mask_keys(root: QgsRuleBasedLabeling.Rule) -> None:
    """On export, QGIS cuts the masks of all labels out of a symbol once for each rule's key that masks it."""
    document = QDomDocument()
    keys: Dict[str, str] = {}
    for rule in root.children():
        text = QgsTextFormat(rule.settings().format())
        if text.mask().enabled():
            masked = text.mask().writeXml(document).attribute("maskedSymbolLayers")
            rule.setRuleKey(keys.setdefault(masked, rule.ruleKey()))


def _straight(look: Look) -> QgsPalLayerSettings:
    settings = _common(look)
    settings.placement = Placement.OverPoint
    properties = settings.dataDefinedProperties()
    for column, key in PLACE_COLUMNS.items():
        properties.setProperty(key, QgsProperty.fromField(column))
    properties.setProperty(Property.Hali, QgsProperty.fromValue("Center"))
    properties.setProperty(Property.Vali, QgsProperty.fromValue("Half"))
    properties.setProperty(Property.MultiLineAlignment, QgsProperty.fromField("align"))
    properties.setProperty(Property.CalloutDraw, QgsProperty.fromExpression('"leader_x" IS NOT NULL'))
    settings.setCallout(_callout(look.settings))
    return settings


def _curved(look: Look) -> QgsPalLayerSettings:
    settings = _common(look)
    settings.placement = Placement.Curved
    settings.geometryGeneratorEnabled = True
    settings.geometryGeneratorType = QgsWkbTypes.LineGeometry
    settings.geometryGenerator = MOVED_PATH
    settings.maxCurvedCharAngleIn = SHARPEST_TURN
    settings.maxCurvedCharAngleOut = -SHARPEST_TURN
    line = settings.lineSettings()
    line.setAnchorType(QgsLabelLineSettings.AnchorType.Strict)
    line.setAnchorClipping(QgsLabelLineSettings.AnchorClipping.UseEntireLine)
    if hasattr(line, "setAnchorTextPoint"):
        line.setAnchorTextPoint(QgsLabelLineSettings.AnchorTextPoint.CenterOfText)
    settings.dataDefinedProperties().setProperty(Property.LinePlacementOptions, QgsProperty.fromValue("OL,LO"))
    return settings


def _common(look: Look) -> QgsPalLayerSettings:
    settings = QgsPalLayerSettings()
    settings.fieldName = "text"
    settings.setFormat(_format(look.settings))
    settings.priority = TOP_PRIORITY
    settings.zIndex = look.settings.zIndex
    settings.upsidedownLabels = QgsPalLayerSettings.ShowAll
    settings.obstacleSettings().setIsObstacle(False)
    if hasattr(settings, "placementSettings"):
        settings.placementSettings().setOverlapHandling(Qgis.LabelOverlapHandling.AllowOverlapIfRequired)
        settings.placementSettings().setAllowDegradedPlacement(True)
    else:
        settings.displayAll = True

    # QGIS 3.22 cannot read how a later version saves the above, but all of them read this.
    properties = settings.dataDefinedProperties()
    properties.setProperty(Property.AlwaysShow, QgsProperty.fromValue(True))
    for column, key in {**IN_COLUMNS, "shown": Property.Show}.items():
        properties.setProperty(key, QgsProperty.fromField(column))
    for key, name in paint_overrides(look.settings).items():
        properties.setProperty(key, QgsProperty.fromExpression(f"""map_get(from_json("paint"), '{name}')"""))
    return settings


def _format(own: QgsPalLayerSettings) -> QgsTextFormat:
    text = QgsTextFormat(own.format())
    text.setAllowHtmlFormatting(False)
    text.setOrientation(QgsTextFormat.HorizontalOrientation)

    # The table's text is already in its case, but small capitals are the font's work.
    if "SmallCaps" not in getattr(text.capitalization(), "name", ""):
        text.setCapitalization(QgsStringUtils.MixedCase)

    # A field can make type bold or italic, but cannot undo that.
    if faces.is_plain(text):
        font = text.font()
        font.setStyleName("")
        font.setBold(False)
        font.setItalic(False)
        text.setFont(font)
        text.setNamedStyle("")
        if hasattr(text, "setForcedBold"):
            text.setForcedBold(False)
            text.setForcedItalic(False)
    return text


def _callout(own: QgsPalLayerSettings) -> QgsCallout:
    if own.callout() is not None and own.callout().enabled():
        callout = own.callout().clone()
        callout.dataDefinedProperties().clear()
    else:
        callout = QgsSimpleLineCallout()
        callout.lineSymbol().setColor(own.format().color())
        callout.lineSymbol().setOutputUnit(QgsUnitTypes.RenderMillimeters)
        callout.lineSymbol().setWidth(LEADER_MILLIMETRES)
    callout.setEnabled(True)
    callout.dataDefinedProperties().setProperty(QgsCallout.DestinationX, QgsProperty.fromField("leader_x"))
    callout.dataDefinedProperties().setProperty(QgsCallout.DestinationY, QgsProperty.fromField("leader_y"))
    return callout
