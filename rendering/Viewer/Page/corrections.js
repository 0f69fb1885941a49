/** What an entry does, in a few words. @param {PinEntry} entry @param {Item} [owner] */
function deedsOf(entry, owner) {
  if (entry.hidden) return 'hidden';
  const deeds = [];
  const { was } = entry;
  if (entry.x !== undefined && (entry.x !== was?.x || entry.y !== was?.y)) deeds.push(was ? 'moved' : 'pinned');
  if (was && entry.angle !== undefined && Math.abs(entry.angle - (was.angle ?? 0)) > 0.01) deeds.push('turned');
  if (entry.style) deeds.push('restyled');
  if (entry.reword !== undefined) deeds.push(`reworded as “${entry.reword}”`);
  return deeds.join(', ') || (was || (owner && isLabel(owner)) ? 'pinned' : 'given a label');
}

/** A row of a list, which leads somewhere. @param {string} name @param {string} note @param {() => void} [action] */
function rowOf(name, note, action) {
  const row = create(action ? 'button' : 'div', create('bdi', name), create('small', note));
  row.onclick = action ?? null;
  return create('li', row);
}

/** Lists every entry that would be saved, with the reason for each that took no effect. */
class CorrectionList {
  #viewer;

  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.#viewer = viewer;
    element('corrections').ontoggle = () => this.show();
    element('corrections').toggleAttribute('open', entries.some((entry) => entry.fault));
  }

  show() {
    const { edits } = this.#viewer;
    const kept = entries.filter((entry) => !edits.isDropped(entry));
    const added = [...edits.changes].filter(([item]) => !correctionOf(item));
    const faults = kept.filter((entry) => entry.fault).length;
    element('corrections').hidden = kept.length + added.length === 0;
    element('corrections-count').textContent =
      counted(kept.length + added.length, 'correction') + (faults > 0 ? `, ${faults} without effect` : '');
    if (!element('corrections').hasAttribute('open')) return;

    const visit = (/** @type {Item} */ item) => () => this.#viewer.visit(item);
    element('correction-list').replaceChildren(
      ...kept.filter((entry) => entry.fault).map((entry) => this.#row(entry)),
      ...added.map(([item, change]) => rowOf(item.text, `${deedsOf(entryFor(item, change))} · new`, visit(item))),
      ...kept.filter((entry) => !entry.fault).map((entry) => this.#row(entry)));
  }

  /** An entry without a label to select can be removed here. @param {Entry} entry */
  #row(entry) {
    const { list, owner, fault, doubt, places } = entry;
    const change = owner && list === 'corrections' ? this.#viewer.edits.of(owner) : undefined;
    const json = owner && change ? entryFor(owner, change) : entry.json;
    const deeds = list === 'hidden' ? 'hidden' : deedsOf(json, owner);
    const place = places.movedTo ?? places.was ?? places.spot;
    const lookAt = place && (() => this.#viewer.lookAt(place));
    const name = json.text ?? owner?.text ?? `${json.layer ?? 'Feature'} ${json.feature_id}`;
    const note = [deeds, fault ?? doubt].filter(Boolean).join(' · ');
    const row = rowOf(name, note, owner ? () => this.#viewer.visit(owner) : lookAt);
    row.classList.toggle('alarm', fault !== undefined);
    if (!owner) {
      const remove = create('button', 'Remove');
      Object.assign(remove, { className: 'remove', ariaLabel: `Remove the correction of ${name}` });
      remove.onclick = () => this.#viewer.drop(entry);
      row.append(remove);
    }
    return row;
  }
}
