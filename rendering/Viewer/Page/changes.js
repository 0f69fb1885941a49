/**
 * A label of the map before a run, as one viewer hands it to the next.
 * @typedef {object} Former
 * @property {string} name Its layer, role and text. A street's label may pass from one id to another.
 * @property {string} text
 * @property {string} id
 * @property {string} look
 * @property {number} x
 * @property {number} y
 * @property {number} angle
 * @property {number[][]} boxes
 * @property {number} [correction] The number that its correction has in the new map.
 *
 * @typedef {object} Handover
 * @property {{x: number, y: number, zoom: number}} camera
 * @property {Former[]} labels
 * @property {number[]} edited The numbers of the corrections that are new or changed.
 *
 * @typedef {'corrected' | 'lost' | 'moved' | 'new'} DifferenceKind
 * @typedef {{kind: DifferenceKind, note: string, before?: Former, after?: Label}} Difference
 */

/** @type {Record<DifferenceKind, string>} */
const DIFFERENCE_COLORS = { lost: '#c9391d', moved: '#c77700', new: '#1d8a46', corrected: '#1b63b8' };

/** A label that shifts by less than so many px, and degrees, has stayed. */
const SAME_PLACE = 0.1;

/** @param {Label} label @returns {Former} */
function formerOf(label) {
  const { layer, role, text, x, y, angle, boxes } = label;
  const look = JSON.stringify([linesOf(label), label.size]);
  return { name: JSON.stringify([layer, role, text]), text, id: String(label.id), look, x, y, angle, boxes };
}

/** @param {Edits} edits @param {Camera} camera @returns {Handover} */
function handoverOf(edits, { x, y, zoom }) {
  const owners = edits.corrections().map(({ owner }) => owner);
  const numbers = new Map(owners.map((owner, number) => [owner, number]));
  return {
    camera: { x, y, zoom },
    labels: map.labels.map((label) => ({ ...formerOf(label), correction: numbers.get(label) })),
    edited: owners.flatMap((owner, number) => (owner && edits.of(owner) ? [number] : [])),
  };
}

/** Compares this map's labels with those before the run. @param {Handover} handover @returns {Difference[]} */
function differencesFrom({ labels, edited }) {
  const formers = new Set(labels);
  const laters = new Set(map.labels);
  /** @type {Difference[]} */
  const differences = [];

  for (const number of edited) {
    const { json, owner, fault } = entries[number];
    const before = labels.find((label) => label.correction === number);
    const after = owner && isLabel(owner) ? owner : undefined;
    if (fault || !(before || after)) continue;
    differences.push({ kind: 'corrected', note: deedsOf(json) + (after ? overlapsOf(after) : ''), before, after });
    if (before) formers.delete(before);
    if (after) laters.delete(after);
  }

  for (const [before, after] of closestPairs(formers, laters)) {
    if (!formers.has(before) || !laters.has(after)) continue;
    formers.delete(before);
    laters.delete(after);
    const away = distance(before, after);
    const stands = away < SAME_PLACE && Math.abs(before.angle - after.angle) < SAME_PLACE;
    const note = away < 1 ? 'set differently' : `by ${Math.round(away)} px`;
    if (!stands || before.look !== formerOf(after).look) differences.push({ kind: 'moved', note, before, after });
  }

  for (const before of formers) differences.push({ kind: 'lost', note: whyLost(before), before });
  for (const after of laters) differences.push({ kind: 'new', note: '', after });
  return differences;
}

/** Only corrected labels can lie on each other, and the user should hear of it. @param {Label} label */
function overlapsOf(label) {
  const isCorrected = (/** @type {Label} */ other) => other !== label && other.correction !== undefined;
  const meets = (/** @type {Label} */ other) =>
    label.boxes.some((own) => other.boxes.some((box) => !liesBeyond(own, box) && !liesBeyond(box, own)));
  const met = map.labels.filter(isCorrected).filter(meets);
  return met.length > 0 ? `; overlaps ${met.map(({ text }) => text).join(', ')}` : '';
}

/** Whether a box lies wholly beyond some side of another. @param {number[]} box @param {number[]} other */
function liesBeyond(box, other) {
  return [0, 2, 4, 6].some((corner) => {
    const [x, y] = [box[corner], box[corner + 1]];
    const [outX, outY] = [x - box[(corner + 6) % 8], y - box[(corner + 7) % 8]];
    return [0, 2, 4, 6].every((i) => (other[i] - x) * outX + (other[i + 1] - y) * outY >= 0);
  });
}

/** The pairs that may be the same label, the closest first. @param {Set<Former>} formers @param {Set<Label>} laters */
function closestPairs(formers, laters) {
  // Two shops of one name are two labels, but all pieces of a street share theirs.
  const groups = Map.groupBy(formers, (former) => former.name);
  /** @type {[Former, Label][]} */
  const pairs = [];
  for (const after of laters) {
    for (const before of groups.get(formerOf(after).name) ?? []) {
      const isSame = after.kind === 'line' || before.id === String(after.id) || distance(before, after) < SAME_PLACE;
      if (isSame) pairs.push([before, after]);
    }
  }
  return pairs.sort((first, second) => distance(...first) - distance(...second));
}

/** @param {Former} former */
function unplacedOf(former) {
  return map.unplaced.find((item) => item.text === former.text && String(item.id) === former.id);
}

/** @param {Former} former */
function whyLost(former) {
  const reason = unplacedOf(former)?.reason;
  return reason ? map.reasons[reason] : '';
}

/**
 * Lists what a run changed, and has it marked on the map while the list is open.
 * @param {Viewer} viewer @param {Handover} handover
 */
function showChanges(viewer, handover) {
  const MOST_ROWS = 300;
  const differences = differencesFrom(handover);
  const counts = [...Map.groupBy(differences, ({ kind }) => kind)].map(([kind, all]) => `${all.length} ${kind}`);
  // What the user did not ask for comes first.
  const kinds = Object.keys(DIFFERENCE_COLORS);
  const inOrder = differences.toSorted((first, second) => kinds.indexOf(first.kind) - kinds.indexOf(second.kind));
  const rows = inOrder.slice(0, MOST_ROWS).map(({ kind, note, before, after }) => {
    const label = /** @type {Label | Former} */ (after ?? before);
    const item = after ?? (before && unplacedOf(before));
    const visit = () => (item ? viewer.visit(item) : viewer.lookAt(label));
    const row = rowOf(label.text, note ? `${kind}: ${note}` : kind, visit);
    row.className = kind;
    return row;
  });
  const unlisted = differences.length - rows.length;
  element('change-list').replaceChildren(...rows, ...(unlisted > 0 ? [rowOf(`and ${unlisted} more`, '')] : []));
  element('changes-count').textContent = `Labelled again: ${counts.join(', ') || 'nothing changed'}`;

  const list = element('changes');
  list.ontoggle = () => {
    viewer.stage.differences = list.hasAttribute('open') ? differences : [];
    viewer.stage.refresh();
  };
  list.hidden = false;
  list.toggleAttribute('open', true);
  for (const id of ['changes', 'changes-count']) element(id).scrollIntoView({ block: 'nearest' });
}

/**
 * A label as it is now has a solid outline, and a place that it has left a dashed one.
 * @param {CanvasRenderingContext2D} context @param {Difference} difference @param {number} pixel
 */
function paintDifference(context, { kind, before, after }, pixel) {
  const color = DIFFERENCE_COLORS[kind];
  const hasLeft = before && (!after || !overlap(boundsOf(after), boundsAt(before)));
  context.setLineDash([3 * pixel, 3 * pixel]);
  if (hasLeft) strokeFootprint(context, before.boxes, color, 1.2 * pixel);
  if (hasLeft && after) strokePath(context, pathThrough([[before.x, before.y, after.x, after.y]], false), color, pixel);
  context.setLineDash([]);
  if (after) strokeFootprint(context, after.boxes, color, 1.8 * pixel);
}
