/**
 * An entry that the map was made with.
 * @typedef {object} Entry
 * @property {'corrections' | 'pins' | 'hidden'} list
 * @property {PinEntry} json
 * @property {Item} [owner] The label or the unplaced name that it is of.
 * @property {string} [fault] Why it took no effect.
 * @property {string} [doubt]
 * @property {CorrectionPlaces} places
 */

/** The corrections in the order of their numbers, and then the lists of formatVersion 1. @type {Entry[]} */
const entries = [...correctionEntries(), ...featureEntries('pins'), ...featureEntries('hidden')];

const entriesByOwner = Map.groupBy(entries, (entry) => entry.owner);

/** @param {Item} item */
function entriesOf(item) {
  return entriesByOwner.get(item) ?? [];
}

/** @param {Item} item */
function correctionOf(item) {
  return item.correction === undefined ? undefined : entries[item.correction];
}

/** @returns {Entry[]} */
function correctionEntries() {
  const owners = new Map(map.corrections.length > 0 ? items.map((item) => [item.correction, item]) : []);
  return map.corrections.map(({ entry, status, reason, places }, number) => ({
    list: 'corrections',
    json: entry,
    owner: owners.get(number),
    fault: status === 'applied' ? undefined : reason,
    doubt: status === 'applied' ? reason : undefined,
    places,
  }));
}

/**
 * Entries that speak for a whole feature. As in a run, a text counts for more than an id, since rows may have shifted.
 * @param {'pins' | 'hidden'} list @returns {Entry[]}
 */
function featureEntries(list) {
  const given = map.pins?.[list] ?? [];
  const names = given.length > 0 ? items.filter((item) => !item.role) : [];
  const byId = Map.groupBy(names, (item) => String(item.id));
  const byText = Map.groupBy(names, (item) => item.text);
  return given.map((json) => {
    const isInLayer = (/** @type {Item} */ item) => (json.layer ?? item.layer) === item.layer;
    const place = { x: json.x ?? 0, y: json.y ?? 0 };
    const away = (/** @type {Item} */ item) => distance(toOutput(item), place);
    const nearest = (/** @type {Item[]} */ found) => found.toSorted((first, second) => away(first) - away(second))[0];
    const sameId = byId.get(String(json.feature_id))?.filter(isInLayer) ?? [];
    const sameText = byText.get(json.text ?? '')?.filter(isInLayer) ?? [];
    const owner = nearest(sameText.filter((item) => sameId.includes(item))) ?? nearest(sameText) ?? nearest(sameId);
    return { list, json, owner, fault: owner ? undefined : 'No feature on this map matches it.', places: {} };
  });
}

/**
 * The entry that says what the user did to an item. One that the map was made with is built on.
 * @param {Item} item @param {Change} change @returns {PinEntry}
 */
function entryFor(item, change) {
  const earlier = correctionOf(item);
  const { layer, id, text, role } = item;
  const entry = earlier ? inOwnUnits(earlier) : { layer, feature_id: id, text, role };
  if (isLabel(item)) entry.was ??= wasOf(item);

  // A point's label counts from its spot, so a new place needs the point as it lies today.
  const isNewlyPlaced = change.place !== undefined && item.kind === 'point';
  if (!earlier || isNewlyPlaced) entry.spot = item.spot && pairOf({ x: item.spot[0], y: item.spot[1] });
  if (change.place) Object.assign(entry, toOutput(change.place), { angle: rounded(change.place.angle) });
  if (change.hidden !== undefined) entry.hidden = change.hidden || undefined;
  if (change.reword !== undefined) entry.reword = change.reword ?? undefined;
  if (change.style) entry.style = { ...entry.style, ...change.style };
  if (map.view.isProjected) entry.projected = true;
  return entry;
}

/**
 * A copy of an entry. Its places must share one system, and on a projected map this page knows only the projection's.
 * @param {Entry} entry @returns {PinEntry}
 */
function inOwnUnits({ json, places }) {
  if (!map.view.isProjected || json.projected) return { ...json };
  return {
    ...json,
    ...(places.movedTo && toOutput(places.movedTo)),
    was: places.was && { ...json.was, ...toOutput(places.was) },
    spot: places.spot && pairOf(places.spot),
  };
}

/** @param {Point} point */
function pairOf(point) {
  const { x, y } = toOutput(point);
  return [x, y];
}

/** How a label stands and is lettered, in the words of labels.geojson. @param {Label} label */
function wasOf(label) {
  return {
    ...toOutput(label),
    angle: label.angle,
    font_size: label.size,
    letter_spacing: label.spacing ?? 0,
    lines: linesOf(label),
    align: label.align ?? 'center',
    fitting: label.fitting,
    leader: label.leader !== undefined,
    curve: label.curved ? curveOf(label).map((bend) => bend.map(rounded)) : undefined,
  };
}

/** Each box of curved text as [along, up, degrees] from the label's own centre and angle. @param {Label} label */
function curveOf(label) {
  return label.boxes.map(([leftX, leftY, , , oppositeX, oppositeY, topX, topY]) => {
    const centre = toLocal(label, { x: (leftX + oppositeX) / 2, y: (leftY + oppositeY) / 2 });
    // The upright edge gives the angle, since a letter may be very narrow.
    const degrees = Math.atan2(leftX - topX, leftY - topY) / RADIANS;
    return [centre.x, -centre.y, withinHalfTurn(degrees - label.angle)];
  });
}

/** @param {number} number */
function rounded(number) {
  return Math.round(number * 1000) / 1000;
}
