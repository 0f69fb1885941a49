import { find } from './dom.js';
import { chosenPreferences } from './profile.js';
import { call } from './service.js';
import { chosenSize, showKind } from './size.js';

/** @typedef {{ name: string, value: string | null, help: string, repeats: boolean }} Setting */

const options = find('#options', HTMLFormElement);

/** The settings whose controls have no name, since they are not sent as they stand. */
const CONTROLS = new Map([['zoom', '#size'], ['scale', '#size'], ['width', '#size'], ['formats', '#pdf']]);

export function setUpOptions() {
  options.addEventListener('submit', event => event.preventDefault());
  options.addEventListener('change', showKind);
  // The event comes before the fields are reset.
  options.addEventListener('reset', () => setTimeout(() => options.dispatchEvent(new Event('change'))));
  showKind();
}

/** Adds a field for each of the service's settings that has none yet, so that any advice can be followed here. */
export async function addOtherOptions() {
  /** @type {Setting[]} */
  const settings = await call('GET', 'home/settings');
  find('#other-options', HTMLElement).append(...settings.filter(({ name }) => !controlOf(name)).map(fieldOf));
}

/**
 * The control that stands for an option of the command line.
 * @param {string} name Without its dashes.
 */
export function controlOf(name) {
  const isZoomRange = name === 'zoom' && find('#web-map', HTMLInputElement).checked;
  const selector = isZoomRange ? '#zoom-to' : CONTROLS.get(name) ?? `[name="${CSS.escape(name)}"]`;
  return /** @type {HTMLInputElement | null} */ (options.querySelector(selector));
}

/**
 * What the page calls an option.
 * @param {string} name
 */
export function titleOf(name) {
  const written = CONTROLS.has(name) ? undefined : controlOf(name)?.labels?.[0]?.firstChild?.textContent?.trim();
  return written || name[0].toUpperCase() + name.slice(1).replaceAll('-', ' ');
}

/**
 * Unfolds an option, and puts the cursor into it.
 * @param {string} name
 */
export function goTo(name) {
  const control = controlOf(name);
  if (!control) return;
  if (control.id === 'size') find('#size-by', HTMLSelectElement).value = name;
  unfold(control);
  control.focus();
}

/**
 * The options as a settings file. Chosen files go in as they are, since only the service reads JSON with comments.
 * @param {string} [previous] The id of the job whose labels are to stay.
 */
export async function settingsFile(previous) {
  checkOptions();
  const pdf = find('#pdf', HTMLInputElement);
  const values = {
    ...await chosenSize(),
    formats: pdf.matches(':checked:enabled') ? 'geojson,svg,png,pdf,html' : '',
    preferences: chosenPreferences(),
    previous: previous ?? '',
  };
  const given = Object.entries(values).filter(([, value]) => value !== '');
  const members = new Map(given.map(([name, value]) => [name, JSON.stringify(value)]));
  for (const [name, value] of new FormData(options)) {
    if (value instanceof File) {
      if (value.name) members.set(name, await textOf(value));
    } else if (value.trim() && name !== 'kind') {
      const repeats = controlOf(name) instanceof HTMLTextAreaElement;
      members.set(name, JSON.stringify(repeats ? value.trim().split(/\s*\n\s*/) : value.trim()));
    }
  }
  return `{${[...members].map(([name, json]) => `"${name}": ${json}\n`).join(',')}}`;
}

/** @param {Setting} setting */
function fieldOf({ name, value, help, repeats }) {
  const control = document.createElement(repeats ? 'textarea' : 'input');
  const own = value === null ? { type: 'checkbox', value: 'true' } : { placeholder: value, spellcheck: false };
  Object.assign(control, { name }, own);
  const hint = document.createElement('small');
  hint.textContent = help.replace('May be repeated.', 'One on each line.');
  const label = document.createElement('label');
  label.append(titleOf(name), control, hint);
  return label;
}

function checkOptions() {
  const invalid = options.querySelector(':is(input, select):invalid');
  if (!invalid) return;
  unfold(invalid);
  options.reportValidity();
  throw new Error('An option is not valid. Mend it, and label the map again.');
}

/** @param {Element} control */
function unfold(control) {
  control.closest('details')?.setAttribute('open', '');
}

/** @param {File} file */
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} has changed or moved. Choose it again.`);
  }));
  const text = new TextDecoder({ 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0]] ?? 'utf-8').decode(bytes);
  if (!/^\s*[{/]/.test(text)) throw new Error(`${file.name} does not hold a JSON object.`);
  return text;
}
