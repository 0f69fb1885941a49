import { find, show } from './dom.js';

const size = find('#size', HTMLInputElement);
const sizeBy = find('#size-by', HTMLSelectElement);
const webMap = find('#web-map', HTMLInputElement);

/** Shows the fields of a sheet or of a web map. Those of the other are switched off, and so not sent. */
export function showKind() {
  for (const selector of ['#for-sheet', '#for-web']) {
    const isChosen = webMap.checked === (selector === '#for-web');
    show(selector, isChosen);
    find(selector, HTMLFieldSetElement).disabled = !isChosen;
  }
}

/**
 * Chooses the kind of map that an earlier one was.
 * @param {{ zoom: number }[]} [zooms] Those of a web map, as its report lists them.
 */
export function chooseKind(zooms) {
  find(zooms ? '#web-map' : '#sheet', HTMLInputElement).checked = true;
  if (zooms) {
    find('#zoom-from', HTMLInputElement).value = String(zooms[0].zoom);
    find('#zoom-to', HTMLInputElement).value = String(zooms[zooms.length - 1].zoom);
  }
  showKind();
}

/**
 * The setting that gives the map its size, if any.
 * @returns {Promise<Record<string, string>>}
 */
export async function chosenSize() {
  if (webMap.checked) {
    const [from, to] = ['#zoom-from', '#zoom-to'].map(selector => find(selector, HTMLInputElement).value);
    return { zoom: `${from}-${to}` };
  }

  const text = size.value.trim();
  if (text === '') return {};
  return { [sizeBy.value]: sizeBy.value === 'zoom' ? text : await withoutGroups(text.replace(/^1\s*:\s*/, '')) };
}

/**
 * Takes the marks out of a number that is written in groups of three. The service judges anything else.
 * @param {string} text
 */
async function withoutGroups(text) {
  if (!/^[1-9]\d{0,2}([,.'’\s])\d{3}(\1\d{3})*$/.test(text)) return text;

  const whole = text.replace(/\D/g, '');
  const mayBeDecimal = /^\d+\.\d+$/.test(text);
  const meant = mayBeDecimal ? await askWhich(text, [whole, String(Number(text))]) : whole;
  if (mayBeDecimal) size.value = meant;
  return meant;
}

/**
 * @param {string} text
 * @param {string[]} readings
 * @returns {Promise<string>}
 */
function askWhich(text, readings) {
  const dialog = find('#doubt', HTMLDialogElement);
  find('#doubt-title', HTMLElement).textContent = `What does “${text}” mean?`;
  find('#readings', HTMLElement).replaceChildren(...readings.map(reading => {
    const number = Number(reading).toLocaleString('en');
    const textContent = sizeBy.value === 'scale' ? `1:${number}` : `${number} px`;
    return Object.assign(document.createElement('button'), { textContent, onclick: () => dialog.close(reading) });
  }));
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((take, fail) => {
    dialog.onclose = () => dialog.returnValue
      ? take(dialog.returnValue)
      : fail(new Error(`Nothing was sent, since “${text}” can be read in two ways.`));
  });
}
