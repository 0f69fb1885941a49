/** @type {Record<string, string>} */
const WORDS = {
  TR: 'Top right', TL: 'Top left', BR: 'Bottom right', BL: 'Bottom left', R: 'Right', L: 'Left', T: 'Top', B: 'Bottom', C: 'Centred',
  rotate: 'Turned to fit', wrap: 'Wrapped', abbreviate: 'Abbreviated', shrink: 'Shrunk', outside: 'Moved outside', callout: 'Called out',
  key: 'Numbered in the key',
  pin: 'A pin', proposal: 'The language model’s proposal', 'area-network': 'The area network', previous: 'The previous result',
};

/** @typedef {[string, ...(string | Node)[]]} Fact */

/** @param {Label} label @returns {Fact[]} */
function factsOfLabel(label) {
  const advice = (/** @type {string} */ source) => {
    const hint = label.hints.find((given) => given.source === source);
    if (!hint) return undefined;
    const away = Math.round(Math.hypot(hint.x - label.x, hint.y - label.y));
    return label.placedBy === source ? 'Followed' : `Not followed; it lay ${away} px away`;
  };
  const course = label.boxes.length > 1 ? 'Curved' : Math.abs(label.angle) < 0.5 ? 'Level' : `At ${Math.round(label.angle)}°`;
  const areaAdvice = advice('area-network');
  return [
    ['Placed by', label.placedBy ? WORDS[label.placedBy] : 'The engine’s own rules'],
    ['Position', label.position ? WORDS[label.position] : course],
    ['Fitting', `${label.fitting.map((step) => WORDS[step]).join(', ') || 'None needed'}; ${label.size} px`],
    ['Proposal', advice('proposal') ?? 'None'],
    ...(areaAdvice ? [/** @type {Fact} */ (['Area network', areaAdvice])] : []),
  ];
}

/** @param {Unplaced} item @param {(item: Item) => void} visit @returns {Fact[]} */
function factsOfUnplaced(item, visit) {
  const blockers = item.blockedBy.map((index) => {
    const link = create('button', create('bdi', map.labels[index].text), ` (priority ${map.labels[index].priority})`);
    link.onclick = () => visit(map.labels[index]);
    return link;
  });
  /** @type {Fact} */
  const reason = ['Unplaced', map.reasons[item.reason]];
  return blockers.length > 0 ? [reason, ['Blocked by', ...blockers]] : [reason];
}

/**
 * Says why a label is where it is, or why there is none.
 * @param {Item | undefined} item @param {Edits} edits @param {(item: Item) => void} visit
 */
function showDetails(item, edits, visit) {
  element('details').hidden = !item;
  if (!item) return;
  const change = edits.of(item);
  const correction = correctionOf(item);
  /** @type {Fact[]} */
  const facts = [
    ['Feature', create('bdi', item.layer), ` ${item.id} · ${item.kind} · priority ${item.priority}`],
    ['Guideline', item.guideline ?? 'None'],
    ...(isLabel(item) ? factsOfLabel(item) : factsOfUnplaced(item, visit)),
  ];
  if (correction?.fault) facts.unshift(['No effect', correction.fault]);
  else if (correction) facts.unshift(['Corrected', deedsOf(correction.json, item)]);
  if (change) facts.unshift(['Next run', deedsOf(entryFor(item, change))]);
  else if (entriesOf(item).length > 0 && !edits.holds(item)) facts.unshift(['Next run', 'placed freely']);
  element('name').textContent = item.text;
  element('facts').replaceChildren(...facts.flatMap(([term, ...value]) => [create('dt', term), create('dd', ...value)]));
}
