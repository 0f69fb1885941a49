/** Lists the sentences of the user's guidelines, with what became of each, and the labels that do not obey. */
class SentenceList {
  /** @type {Map<string, Label[]> | undefined} */
  #labelsByFeature;
  #visit;
  #mark;

  /** @param {(item: Item) => void} visit @param {(labels: Label[]) => void} mark Shows labels on the map. */
  constructor(visit, mark) {
    this.#visit = visit;
    this.#mark = mark;
    const applied = map.sentences.filter((sentence) => sentence.status === 'applied');
    element('sentences').hidden = map.sentences.length === 0;
    element('sentences-count').textContent =
      `Guidelines: ${applied.length} of ${counted(map.sentences.length, 'sentence')} applied`;
    element('sentence-list').replaceChildren(...map.sentences.map((sentence) => this.#row(sentence)));
  }

  /** @param {Sentence} sentence */
  static #verdict(sentence) {
    if (sentence.status === 'not-applied') return 'not applied';
    if (sentence.status === 'no-features') return 'no effect on this map';
    const reached = `reaches ${counted(sentence.features, 'feature')}`;
    if (sentence.labels === 0) return reached;
    const share = Math.floor((100 * sentence.obeyed) / sentence.labels);
    return `${reached} · ${share}% of ${counted(sentence.labels, 'label')} obey`;
  }

  /** @param {Sentence} sentence */
  #row(sentence) {
    const section = sentence.section ? [create('bdi', sentence.section), ' · '] : [];
    const verdict = create('small', ...section, SentenceList.#verdict(sentence));
    verdict.classList.toggle('alarm', sentence.status === 'not-applied' || sentence.obeyed < sentence.labels);
    const offenders = create('ul');
    const row = /** @type {HTMLDetailsElement} */ (create(
      'details',
      create('summary', create('bdi', sentence.text), verdict),
      create('p', sentence.reason ?? ''),
      ...sentence.rules.map((rule) => create('code', rule)),
      offenders));
    row.setAttribute('name', 'sentence');
    row.ontoggle = () => {
      if (row.open) this.#showOffenders(sentence, offenders);
      else if (!element('sentence-list').querySelector('[open]')) this.#mark([]);
    };
    return row;
  }

  /** @param {Sentence} sentence @param {HTMLElement} list */
  #showOffenders(sentence, list) {
    const found = sentence.offenders.flatMap(({ layer, id, why }) => {
      const labels = this.#labelsOf(layer, id);
      return labels.length > 0 ? [{ labels, why }] : [];
    });
    const rows = found.map(({ labels, why }) => {
      const button = create('button', create('bdi', labels[0].text), ` ${why}`);
      button.onclick = () => this.#visit(labels[0]);
      return create('li', button);
    });
    const unlisted = sentence.labels - sentence.obeyed - found.length;
    list.replaceChildren(...rows, ...(unlisted > 0 ? [create('li', `and ${unlisted} more`)] : []));
    this.#mark(found.flatMap(({ labels }) => labels));
  }

  /** @param {string} layer @param {string} id */
  #labelsOf(layer, id) {
    if (!this.#labelsByFeature) {
      this.#labelsByFeature = new Map();
      for (const label of map.labels) {
        const key = `${label.layer}\n${label.id}`;
        this.#labelsByFeature.set(key, [...(this.#labelsByFeature.get(key) ?? []), label]);
      }
    }
    return this.#labelsByFeature.get(`${layer}\n${id}`) ?? [];
  }
}
