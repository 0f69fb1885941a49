"""Hides a layer's own labels wherever ours are drawn.

They are never switched off. A guard in their setting "Show label" asks, each time that a map is drawn, whether our
layer labels that map. So they come back by themselves, even in a QGIS without this plugin.
"""
import re
from typing import Optional

from qgis.core import (
    QgsAbstractVectorLayerLabeling, QgsExpression, QgsMapLayerStyle, QgsPalLayerSettings, QgsProperty,
    QgsReadWriteContext, QgsVectorLayer)
from qgis.PyQt.QtXml import QDomDocument

SHOW = QgsPalLayerSettings.Property.Show

OPENING = "/* MapLabel hides these labels where it draws its own. */"
OWN = "/* The layer's own setting: */"
CLOSING = "/* End of MapLabel's part. */"
GUARD = re.compile(f"{re.escape(OPENING)}.*?{re.escape(OWN)}\n(.*)\nEND {re.escape(CLOSING)}", re.DOTALL)

UNSET = "NULL"
INACTIVE = re.compile(r"if\(false, ('.*'), NULL\)", re.DOTALL)


def unguarded(settings: QgsPalLayerSettings) -> QgsPalLayerSettings:
    """A copy of the settings as the user made them."""
    return _with_show(settings, _own_show(settings))


def guard(layer: QgsVectorLayer, condition: Optional[str]) -> None:
    """Hides the labels while the condition holds, in each of the layer's styles. None takes the guard away."""
    labeling = _guarded(layer.labeling(), condition)
    if labeling is not None:
        layer.setLabeling(labeling)
        layer.triggerRepaint()

    styles = layer.styleManager()
    for name in styles.styles():
        if name == styles.currentStyle():
            continue
        saved = styles.style(name).xmlData()
        changed = guard_style(saved, condition)
        if changed != saved:
            styles.removeStyle(name)
            styles.addStyle(name, QgsMapLayerStyle(changed))


def guard_style(xml: str, condition: Optional[str]) -> str:
    """The same for a saved style, such as a layout map's locked one."""
    if condition is None and "MapLabel" not in xml:
        return xml
    document = QDomDocument()
    document.setContent(xml)
    root = document.documentElement()
    element = root.firstChildElement("labeling")
    labeling = _guarded(QgsAbstractVectorLayerLabeling.create(element, QgsReadWriteContext()), condition)
    if labeling is None:
        return xml
    root.replaceChild(labeling.save(document, QgsReadWriteContext()), element)
    return document.toString()


def _guarded(
        labeling: Optional[QgsAbstractVectorLayerLabeling],
        condition: Optional[str]) -> Optional[QgsAbstractVectorLayerLabeling]:
    """A changed copy, or None if nothing would change."""
    if labeling is None:
        return None
    changed = None
    for rule in labeling.subProviders():
        settings = labeling.settings(rule)
        now = settings.dataDefinedProperties().property(SHOW).expressionString()
        if condition is None and OPENING not in now:
            continue
        show = _own_show(settings)
        if condition is not None:
            own = _as_expression(show)
            show = QgsProperty.fromExpression(
                f"{OPENING}\nCASE WHEN {condition}\nTHEN false ELSE {OWN}\n{own}\nEND {CLOSING}")
        if show.expressionString() != now:
            changed = changed or labeling.clone()
            changed.setSettings(_with_show(settings, show), rule)
    return changed


def _as_expression(show: QgsProperty) -> str:
    if not (show.field() or show.expressionString() or show.isActive()):
        return UNSET
    text = show.asExpression()
    if show.isActive() and not QgsExpression(text).hasParserError():
        return text
    return f"if(false, {QgsExpression.quotedString(text)}, NULL)"


def _own_show(settings: QgsPalLayerSettings) -> QgsProperty:
    show = QgsProperty(settings.dataDefinedProperties().property(SHOW))
    text, guards = GUARD.subn(lambda found: found[1], show.expressionString())
    if not guards:
        return show
    if text == UNSET:
        return QgsProperty()

    inactive = INACTIVE.fullmatch(text)
    if inactive:
        text = QgsExpression(inactive[1]).evaluate()
    expression = QgsExpression(text)
    if expression.isField():
        return QgsProperty.fromField(next(iter(expression.referencedColumns())), not inactive)
    return QgsProperty.fromExpression(text, not inactive)


def _with_show(settings: QgsPalLayerSettings, show: QgsProperty) -> QgsPalLayerSettings:
    copy = QgsPalLayerSettings(settings)
    copy.dataDefinedProperties().setProperty(SHOW, show)
    return copy
