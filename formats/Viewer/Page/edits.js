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
    return [...(map.pins?.pins ?? []), ...(map.pins?.hidden ?? [])].some((entry) => Edits.#means(entry, item));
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
    const edits = this.all;
    const kept = (/** @type {PinEntry[]} */ entries = []) => entries.filter((entry) => !edits.some(({ item }) => Edits.#means(entry, item)));
    const [pins, hidden] = [kept(map.pins?.pins), kept(map.pins?.hidden)];
    for (const edit of edits) {
      const entry = { layer: edit.item.layer, feature_id: edit.item.id, text: edit.item.text };
      if (edit.state === 'pinned') pins.push({ ...entry, ...toOutput(edit), angle: edit.angle });
      if (edit.state === 'hidden') hidden.push(entry);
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

  /** @param {PinEntry} entry @param {Item} item */
  static #means(entry, item) {
    return (entry.layer ?? item.layer) === item.layer && String(entry.feature_id) === String(item.id);
  }
}
