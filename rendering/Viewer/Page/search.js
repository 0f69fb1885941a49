/** The list of names: matches of the search, or else the unplaced features while their switch is on. */
class NameList {
  static #MOST_SHOWN = 100;

  /** @type {{item: Item, folded: string}[] | undefined} */
  #index;
  #visit;

  /** @param {(item: Item) => void} visit */
  constructor(visit) {
    this.#visit = visit;
  }

  /** @param {string} query @param {boolean} showUnplaced */
  show(query, showUnplaced) {
    const wanted = NameList.#fold(query.trim());
    const unplaced = showUnplaced ? map.unplaced : [];
    const found = wanted ? this.#find(wanted) : unplaced.toSorted((a, b) => b.priority - a.priority);
    const shown = found.slice(0, NameList.#MOST_SHOWN);
    const count = counted(found.length, wanted ? 'name' : 'unplaced feature') + (wanted ? ' found' : '');
    element('found').textContent = !wanted && !showUnplaced ? 'Click a label to see why it is there, and to correct it.'
      : shown.length < found.length ? `${count}; the first ${shown.length}:` : count;
    element('results').replaceChildren(...shown.map((item) => this.#row(item)));
  }

  /** Whole names come first, then beginnings. @param {string} wanted */
  #find(wanted) {
    const namesOf = (/** @type {Item} */ item) => `${correctionOf(item)?.json.reword ?? ''}\t${item.text}`.trim();
    this.#index ??= items.map((item) => ({ item, folded: NameList.#fold(namesOf(item).replaceAll('\n', ' ')) }));
    const rank = (/** @type {string} */ name) => (name === wanted ? 0 : name.startsWith(wanted) ? 1 : 2);
    return this.#index.filter(({ folded }) => folded.includes(wanted))
      .sort((a, b) => rank(a.folded) - rank(b.folded) || b.item.priority - a.item.priority)
      .map(({ item }) => item);
  }

  /** @param {Item} item */
  #row(item) {
    const note = isLabel(item) ? item.kind : `unplaced: ${item.reason.replaceAll('-', ' ')}`;
    const name = correctionOf(item)?.json.reword ?? item.text;
    const button = create('button', create('bdi', name), create('small', create('bdi', item.layer), ` · ${note}`));
    button.classList.toggle('unplaced', !isLabel(item));
    button.onclick = () => this.#visit(item);
    return create('li', button);
  }

  /** Ignores case and accents. @param {string} text */
  static #fold(text) {
    return text.normalize('NFKD').replace(/\p{Mn}/gu, '').toLowerCase();
  }
}
