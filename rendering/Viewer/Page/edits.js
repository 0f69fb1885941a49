/**
 * @typedef {{state: 'hidden' | 'released', item: Item} | {state: 'pinned', item: Item, x: number, y: number, angle: number}} Edit
 */

/** What the user changed in this page, laid over the pins file that the map was made with. A feature has at most one edit. */
class Edits {
  /** @type {Map<string, Edit>} */
  #edits = new Map();
  /** @type {Map<string, Edit>[]} */
  #history = [];
  #saved = this.#edits;
  #owners = Edits.#findOwners([...(map.pins?.pins ?? []), ...(map.pins?.hidden ?? [])]);

  get all() {
    return [...this.#edits.values()];
  }

  get unsaved() {
    return this.#edits !== this.#saved;
  }

  get canUndo() {
    return this.#history.length > 0;
  }

  /** @param {Item} item */
  of(item) {
    return this.#edits.size === 0 ? undefined : this.#edits.get(Edits.#key(item));
  }

  /** Whether the label no longer stands where the run put it. @param {Item} item */
  displaces(item) {
    const edit = this.of(item);
    return edit !== undefined && edit.state !== 'released';
  }

  /** Where the label is now. @param {Item} item */
  placeOf(item) {
    const edit = this.of(item);
    const { x, y, angle } = edit?.state === 'pinned' ? edit : { x: item.x, y: item.y, angle: isLabel(item) ? item.angle : 0 };
    return { x, y, angle };
  }

  /** Whether the pins file that the map was made with pins or hides it. @param {Item} item */
  inFile(item) {
    return [...this.#owners.values()].includes(Edits.#key(item));
  }

  /** @param {Edit} edit @param {boolean} [continues] Part of the same drag as the edit before, and undone with it. */
  apply(edit, continues = false) {
    if (!continues) this.#history.push(this.#edits);
    this.#edits = new Map(this.#edits);
    if (edit.state === 'released' && !this.inFile(edit.item)) this.#edits.delete(Edits.#key(edit.item));
    else this.#edits.set(Edits.#key(edit.item), edit);
  }

  undo() {
    this.#edits = this.#history.pop() ?? this.#edits;
  }

  /** Earlier entries stay, even those that match nothing on this map. */
  toFile() {
    const kept = (/** @type {PinEntry[]} */ entries = []) => entries.filter((entry) => !this.#edits.has(this.#owners.get(entry) ?? ''));
    const [pins, hidden] = [kept(map.pins?.pins), kept(map.pins?.hidden)];
    for (const edit of this.all) {
      const entry = { layer: edit.item.layer, feature_id: edit.item.id, text: edit.item.text };
      if (edit.state === 'pinned') pins.push({ ...entry, ...toOutput(edit), angle: edit.angle });
      if (edit.state === 'hidden') hidden.push({ ...entry, ...toOutput(edit.item) });
    }
    return { formatVersion: 1, pins, hidden };
  }

  save() {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([`${JSON.stringify(this.toFile(), null, 2)}\n`], { type: 'application/json' }));
    link.download = 'pins.json';
    link.click();
    this.#saved = this.#edits;
  }

  /** @param {Item} item */
  static #key(item) {
    return `${item.layer}\0${item.id}`;
  }

  /**
   * The feature that each entry means. As in a run, its text counts for more than its id, since rows may have shifted.
   * @param {PinEntry[]} entries
   */
  static #findOwners(entries) {
    const items = entries.length > 0 ? [...map.labels, ...map.unplaced] : [];
    const [byId, byText] = [Map.groupBy(items, (item) => String(item.id)), Map.groupBy(items, (item) => item.text)];
    return new Map(entries.map((entry) => {
      const inLayer = (/** @type {Item[]} */ found = []) => found.filter((item) => (entry.layer ?? item.layer) === item.layer);
      const away = (/** @type {Item} */ item) => Math.hypot(toOutput(item).x - (entry.x ?? 0), toOutput(item).y - (entry.y ?? 0));
      const [sameId, sameText] = [inLayer(byId.get(String(entry.feature_id))), inLayer(byText.get(entry.text ?? ''))];
      const owner = sameText.find((item) => sameId.includes(item)) ?? sameText.sort((a, b) => away(a) - away(b))[0] ?? sameId[0];
      return [entry, owner && Edits.#key(owner)];
    }));
  }
}
