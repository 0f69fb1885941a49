/**
 * What the user did to one label. With no member, it asks for a label at the best place.
 * @typedef {object} Change
 * @property {Place} [place]
 * @property {boolean} [hidden]
 * @property {string | null} [reword] Null takes back an earlier wording.
 * @property {Restyle} [style]
 *
 * @typedef {{changes: Map<Item, Change>, dropped: Set<Entry>}} EditState
 */

/** What the user changed in this page, laid over the entries that the map was made with. */
class Edits {
  static #DRAFT_VERSION = 1;

  /** It is replaced and never changed, which is all that undoing needs. @type {EditState} */
  #state = { changes: new Map(), dropped: new Set() };
  /** @type {EditState[]} */
  #history = [];
  /** @type {EditState | undefined} */
  #saved;

  get changes() {
    return this.#state.changes;
  }

  /** How many things differ from the map as it was made. */
  get count() {
    const { changes, dropped } = this.#state;
    return new Set([...changes.keys(), ...[...dropped].map((entry) => entry.owner ?? entry)]).size;
  }

  get unsaved() {
    return this.count > 0 && this.#state !== this.#saved;
  }

  get canUndo() {
    return this.#history.length > 0;
  }

  /** @param {Item} item */
  of(item) {
    return this.#state.changes.get(item);
  }

  /** @param {Entry} entry */
  isDropped(entry) {
    return this.#state.dropped.has(entry);
  }

  /** Whether it has a change or an entry that could be taken back. @param {Item} item */
  holds(item) {
    return this.changes.has(item) || entriesOf(item).some((entry) => !this.isDropped(entry));
  }

  /** @param {Item} item @param {Change} change @param {boolean} [continues] It is undone with the one before. */
  apply(item, change, continues = false) {
    const { changes, dropped } = this.#next(continues);
    const before = changes.get(item);
    const style = change.style && { style: { ...before?.style, ...change.style } };
    changes.set(item, { ...before, ...change, ...style });
    for (const entry of entriesOf(item)) {
      if (entry.list === 'corrections') dropped.delete(entry);
      if (entry.list === 'hidden') dropped.add(entry);
    }
  }

  /** Leaves a label to the engine again. @param {Item} item */
  release(item) {
    const { changes, dropped } = this.#next();
    changes.delete(item);
    entriesOf(item).forEach((entry) => dropped.add(entry));
  }

  /** @param {Entry} entry */
  drop(entry) {
    this.#next().dropped.add(entry);
  }

  discard() {
    const { changes, dropped } = this.#next();
    changes.clear();
    dropped.clear();
  }

  undo() {
    this.#state = this.#history.pop() ?? this.#state;
  }

  /** The corrections of the next run, by their numbers. Earlier ones stay, even those that match nothing. */
  corrections() {
    const kept = entries.filter((entry) => entry.list === 'corrections' && !this.isDropped(entry));
    const added = [...this.changes.keys()].filter((item) => !correctionOf(item));
    return [...kept, ...added.map((owner) => ({ owner, json: {} }))].map(({ owner, json }) => {
      const change = owner && this.of(owner);
      return { owner, json: owner && change ? entryFor(owner, change) : json };
    });
  }

  /** The text of pins.json, with one entry a line. */
  toFile() {
    const keptIn = (/** @type {string} */ list) =>
      entries.filter((entry) => entry.list === list && !this.isDropped(entry));
    const lists = Object.entries({ corrections: this.corrections(), pins: keptIn('pins'), hidden: keptIn('hidden') });
    const members = lists.filter(([name, list]) => name === 'corrections' || list.length > 0).map(([name, list]) => {
      const lines = list.map(({ json }) => `\n    ${JSON.stringify(json)}`);
      return `  "${name}": [${lines.join(',')}\n  ]`;
    });
    return `{\n  "formatVersion": 2,\n${members.join(',\n')}\n}\n`;
  }

  save() {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([this.toFile()], { type: 'application/json' }));
    link.download = 'pins.json';
    link.click();
    this.#saved = this.#state;
  }

  /** Null if there is nothing to keep. Numbers suffice, since a draft only ever comes back to the very same map. */
  toDraft() {
    if (this.count === 0) return null;
    return JSON.stringify({
      formatVersion: Edits.#DRAFT_VERSION,
      changes: [...this.changes].map(([item, change]) => [items.indexOf(item), change]),
      dropped: [...this.#state.dropped].map((entry) => entries.indexOf(entry)),
      isSaved: !this.unsaved,
    });
  }

  /** A draft that cannot be read is passed over. @param {string} text */
  restore(text) {
    try {
      /** @type {{formatVersion: number, changes: [number, Change][], dropped: number[], isSaved: boolean}} */
      const draft = JSON.parse(text);
      const fits = draft.changes.every(([number]) => number in items)
        && draft.dropped.every((number) => number in entries);
      if (draft.formatVersion !== Edits.#DRAFT_VERSION || !fits) return;
      this.#state = {
        changes: new Map(draft.changes.map(([number, change]) => [items[number], change])),
        dropped: new Set(draft.dropped.map((number) => entries[number])),
      };
      this.#saved = draft.isSaved ? this.#state : undefined;
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof TypeError)) throw error;
    }
  }

  #next(continues = false) {
    if (!continues) this.#history.push(this.#state);
    this.#state = { changes: new Map(this.#state.changes), dropped: new Set(this.#state.dropped) };
    return this.#state;
  }
}
