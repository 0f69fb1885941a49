/** Lists the sentences of the user's guidelines, with what became of each, and the labels that do not obey. */
class SentenceList {
  /** @type {Map<string, Item[]> | undefined} */
  #itemsByFeature;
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
    const omitted = sentence.omitted > 0 ? ` · ${counted(sentence.omitted, 'name')} left out` : '';
    const reached = `reaches ${counted(sentence.features, 'feature')}${omitted}`;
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
    const offenders = this.#find(sentence.offenders, isLabel);
    const omissions = this.#find(sentence.omissions, (item) => !isLabel(item))
      .map((omission) => ({ ...omission, why: 'is left out' }));
    list.replaceChildren(
      ...this.#rowsOf(offenders, sentence.labels - sentence.obeyed, 'more'),
      ...this.#rowsOf(omissions, sentence.omitted, 'more left out'));
    this.#mark(offenders.flatMap(({ named }) => named.filter(isLabel)));
  }

  /** @param {{named: Item[], why: string}[]} found @param {number} total @param {string} others */
  #rowsOf(found, total, others) {
    const rows = found.map(({ named, why }) => {
      const button = create('button', create('bdi', named[0].text), ` ${why}`);
      button.onclick = () => this.#visit(named[0]);
      return create('li', button);
    });
    return total > found.length ? [...rows, create('li', `and ${total - found.length} ${others}`)] : rows;
  }

  /** @param {Offender[]} offenders @param {(item: Item) => boolean} isMeant */
  #find(offenders, isMeant) {
    return offenders
      .map(({ layer, id, why }) => ({ named: this.#itemsOf(layer, id).filter(isMeant), why }))
      .filter(({ named }) => named.length > 0);
  }

  /** @param {string} layer @param {string} id */
  #itemsOf(layer, id) {
    if (!this.#itemsByFeature) {
      this.#itemsByFeature = new Map();
      for (const item of items) {
        const key = `${item.layer}\n${item.id}`;
        this.#itemsByFeature.set(key, [...(this.#itemsByFeature.get(key) ?? []), item]);
      }
    }
    return this.#itemsByFeature.get(`${layer}\n${id}`) ?? [];
  }
}
