import { find, onClick, reportingTo, say, show } from './dom.js';
import { showJob } from './jobs.js';
import { chosenPreferences } from './profile.js';
import { call } from './service.js';
import { zip } from './zip.js';

const options = find('#options', HTMLFormElement);
const picker = find('#files', HTMLInputElement);

/** @type {File[]} */
let lastFiles = [];

export function setUpUpload() {
  onClick('#choose', () => picker.click());
  // The second click of a double click would start a second job.
  onClick('#again', event => event.detail < 2 && send(lastFiles));
  picker.addEventListener('change', () => {
    send([...picker.files ?? []]);
    picker.value = '';
  });
  options.addEventListener('submit', event => event.preventDefault());

  // The whole page takes a drop, since a near miss would make the browser leave it for the file.
  document.addEventListener('dragover', event => document.body.classList.toggle('dragging', takeAsMap(event)));
  document.addEventListener('dragleave', () => document.body.classList.remove('dragging'));
  document.addEventListener('drop', event => {
    document.body.classList.remove('dragging');
    if (takeAsMap(event) && !find('#desk', HTMLElement).hidden) send([...event.dataTransfer?.files ?? []]);
  });
}

/**
 * Claims dragged files, unless they are over a field for a style, pins or a profile.
 * @param {DragEvent} event
 */
function takeAsMap(event) {
  const isForField = event.target instanceof HTMLInputElement && event.target.type === 'file';
  if (isForField || !event.dataTransfer?.types.includes('Files')) return false;
  event.preventDefault();
  return true;
}

/** @param {File[]} files */
async function send(files) {
  if (files.length === 0) return;
  lastFiles = files;
  const name = files.length === 1 ? files[0].name : bundleName(files);
  say('#again', `Label ${name} again`);
  show('#again', true);
  say('#upload-problem', '');
  say('#upload-state', `Sending ${name}…`);

  await reportingTo('#upload-problem', async () => {
    checkOptions();
    const form = new FormData();
    form.append('settings', new Blob([await settings()]));
    form.append('file', files.length === 1 ? files[0] : await zip(files, name), 'map');
    const { id } = await call('POST', `maps?name=${encodeURIComponent(name)}`, form);
    await showJob(id);
  });
  say('#upload-state', '');
}

function checkOptions() {
  if (options.checkValidity()) return;
  find('details', HTMLDetailsElement, options).open = true;
  options.reportValidity();
  throw new Error('An option is not valid. Mend it, and label the map again.');
}

/**
 * A Shapefile's parts count as one.
 * @param {File[]} files
 */
function bundleName(files) {
  const [first, ...others] = [...new Set(files.map(file => file.name.split('.')[0]))].sort();
  return `${first.slice(0, 200)}${others.length > 0 ? ` and ${others.length} more` : ''}.zip`;
}

/** The options as a settings file. Chosen files go in as they are, since only the service reads JSON with comments. */
async function settings() {
  const values = {
    [find('#size-by', HTMLSelectElement).value]: find('#size', HTMLInputElement).value,
    formats: find('#pdf', HTMLInputElement).checked ? 'geojson,svg,png,pdf,html' : '',
    preferences: chosenPreferences(),
  };
  const members = new Map(Object.entries(values).filter(([, value]) => value !== '').map(([name, value]) => [name, JSON.stringify(value)]));
  for (const [name, value] of new FormData(options)) {
    if (value instanceof File && value.name) members.set(name, await textOf(value));
    else if (typeof value === 'string' && value.trim()) members.set(name, JSON.stringify(value.trim()));
  }
  return `{${[...members].map(([name, json]) => `"${name}": ${json}\n`).join(',')}}`;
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
