/** @typedef {[text: string, sort: string, longitude: number, latitude: number, firstZoom: number, lastZoom: number]} Name */
/** @typedef {{ name: Name, plain: string }} Entry */

const MOST_HITS = 12;

/** A name is looked at this many zooms after it first shows, when what is round it can be seen too. */
const ZOOMS_CLOSER = 2;

/**
 * The names are fetched when the box is first used, since a country has many.
 * @param {(place: [number, number], zoom: number) => void} go
 * @param {() => void} forget
 */
export function offerSearch(go, forget) {
  const form = /** @type {HTMLFormElement} */ (document.querySelector('#search'));
  const input = /** @type {HTMLInputElement} */ (form.querySelector('input'));
  const list = /** @type {HTMLElement} */ (form.querySelector('ul'));
  /** @type {Promise<Entry[]> | undefined} */
  let entries;

  /** @param {Name} name */
  function choose([text, , longitude, latitude, first, last]) {
    input.value = text;
    list.replaceChildren();
    go([longitude, latitude], Math.min(first + ZOOMS_CLOSER, last));
  }

  async function update() {
    try {
      const all = await (entries ??= load());
      const query = plain(input.value);
      const items = find(all, query).map(name => itemOf(name, () => choose(name)));
      list.replaceChildren(...(items.length || !query ? items : [notice('No such name is on the map.')]));
      if (!query) forget();
    } catch {
      entries = undefined;
      list.replaceChildren(notice('The names could not be loaded.'));
    }
  }

  form.hidden = false;
  input.addEventListener('input', update);
  form.addEventListener('submit', async event => {
    event.preventDefault();
    await update();
    list.querySelector('button')?.click();
  });
}

/** @returns {Promise<Entry[]>} */
async function load() {
  /** @type {{ names: Name[] }} */
  const { names } = await (await fetch('search.json')).json();
  return names.sort((a, b) => a[4] - b[4]).map(name => ({ name, plain: plain(name[0]) }));
}

/**
 * Without case and accents.
 * @param {string} text
 */
function plain(text) {
  return text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '').toLowerCase().trim();
}

/**
 * The very name first, then those that begin so. Among equals, those that show soonest.
 * @param {Entry[]} entries
 * @param {string} query
 */
function find(entries, query) {
  /** @param {Entry} entry */
  const remoteness = entry => (entry.plain === query ? 0 : entry.plain.startsWith(query) ? 1 : 2);
  const hits = query ? entries.filter(entry => entry.plain.includes(query)) : [];
  return hits.sort((a, b) => remoteness(a) - remoteness(b)).slice(0, MOST_HITS).map(entry => entry.name);
}

/**
 * @param {Name} name
 * @param {() => void} choose
 */
function itemOf([text, sort], choose) {
  const button = Object.assign(document.createElement('button'), { type: 'button', onclick: choose });
  button.append(
    Object.assign(document.createElement('bdi'), { textContent: text }),
    Object.assign(document.createElement('small'), { textContent: sort.replaceAll('_', ' ') }));
  const item = document.createElement('li');
  item.append(button);
  return item;
}

/** @param {string} textContent */
function notice(textContent) {
  const item = document.createElement('li');
  item.append(Object.assign(document.createElement('p'), { textContent }));
  return item;
}
