"""Which of a layer's label settings apply to a feature."""
from dataclasses import dataclass, field
from typing import Iterator, List, Optional

from qgis.core import (
    QgsAbstractVectorLayerLabeling, QgsExpression, QgsExpressionContext, QgsPalLayerSettings, QgsRuleBasedLabeling)

from . import own_labels


@dataclass
class Rule:
    """A copy of a rule, since the layer's own belong to the main thread."""
    settings: Optional[QgsPalLayerSettings] = None
    condition: Optional[QgsExpression] = None
    is_else: bool = False
    is_active: bool = True
    children: List["Rule"] = field(default_factory=list)
    key: str = ""

    def walk(self) -> Iterator["Rule"]:
        if self.is_active:
            yield self
            for child in self.children:
                yield from child.walk()

    def matching(self, context: QgsExpressionContext) -> Iterator["Rule"]:
        """The rules with settings, from this one down, for the context's feature."""
        if not self.is_active:
            return
        if self.settings is not None:
            yield self

        chosen = [child for child in self.children if not child.is_else and child._holds(context)]
        for child in chosen or [child for child in self.children if child.is_else]:
            yield from child.matching(context)

    def _holds(self, context: QgsExpressionContext) -> bool:
        return self.condition is None or bool(self.condition.evaluate(context))


def read(labeling: Optional[QgsAbstractVectorLayerLabeling], scale: float) -> Rule:
    if labeling is None:
        return Rule()
    if isinstance(labeling, QgsRuleBasedLabeling):
        return _copy(labeling.rootRule(), scale)
    return Rule(_shown(labeling.settings(), scale))


def _copy(rule: QgsRuleBasedLabeling.Rule, scale: float) -> Rule:
    has_condition = bool(rule.filterExpression()) and not rule.isElse()
    children = [child for child in rule.children() if _is_within(scale, child.minimumScale(), child.maximumScale())]
    return Rule(
        settings=_shown(rule.settings(), scale),
        condition=QgsExpression(rule.filterExpression()) if has_condition else None,
        is_else=rule.isElse(),
        is_active=rule.active(),
        children=[_copy(child, scale) for child in children],
        key=rule.ruleKey())


def _shown(settings: Optional[QgsPalLayerSettings], scale: float) -> Optional[QgsPalLayerSettings]:
    """Settings that draw no labels are kept, since they may make obstacles."""
    if settings is None:
        return None
    if settings.scaleVisibility and not _is_within(scale, settings.minimumScale, settings.maximumScale):
        return None
    return own_labels.unguarded(settings)


def _is_within(scale: float, farthest: float, nearest: float) -> bool:
    """QGIS writes 0 for no limit."""
    return scale >= nearest and (farthest == 0 or scale <= farthest)
