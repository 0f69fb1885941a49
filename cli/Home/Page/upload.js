import { find, onClick, reportingTo, say, show } from './dom.js';
import { filesOfDrop, filesOfPicker } from './folders.js';
import { lastCompleted, revisions, showJob } from './jobs.js';
import { settingsFile } from './options.js';
import { call } from './service.js';
import { chooseKind } from './size.js';
import { zip } from './zip.js';

/**
 * @typedef {import('./folders.js').Member} Member
 * @typedef {import('./job.js').Job} Job
 */

const pins = find('[name="pins"]', HTMLInputElement);

/** @type {Member[]} */
let lastFiles = [];

/** The name of the map that the pins file belongs to, once there is one. @type {string | undefined} */
let pinnedMap;

/** The job whose labels the next map is to keep. @type {Job | undefined} */
let revised;

export function setUpUpload() {
  for (const [button, selector] of [['#choose', '#files'], ['#choose-folder', '#folder']]) {
    const picker = find(selector, HTMLInputElement);
    onClick(button, () => picker.click());
    picker.addEventListener('change', () => {
      const files = filesOfPicker(picker);
      picker.value = '';
      if (files.length > 0) send(files);
    });
  }
  // The second click of a double click would start a second job.
  onClick('#again', event => event.detail < 2 && send(lastFiles));
  onClick('#same-data', event => event.detail < 2 && sendSameData());
  onClick('#afresh', () => revise(undefined));
  revisions.addEventListener('wanted', event => revise(/** @type {CustomEvent<Job>} */ (event).detail));
  pins.addEventListener('change', () => {
    pinnedMap = revised?.name ?? (lastFiles.length > 0 ? nameOf(lastFiles) : undefined);
  });

  // The whole page takes a drop, since a near miss would make the browser leave it for the file.
  document.addEventListener('dragover', event => document.body.classList.toggle('dragging', takeAsMap(event)));
  document.addEventListener('dragleave', () => document.body.classList.remove('dragging'));
  document.addEventListener('drop', event => {
    document.body.classList.remove('dragging');
    const isTaken = takeAsMap(event) && !find('#desk', HTMLElement).hidden;
    if (isTaken && event.dataTransfer) send(filesOfDrop(event.dataTransfer));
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

/** @param {Job | undefined} job */
function revise(job) {
  revised = job;
  show('#revising', job !== undefined);
  say('#revised', job?.name ?? '');
  if (!job) return;

  find('#same-data', HTMLElement).focus();
  reportingTo('#upload-problem', async () => {
    const isWebMap = job.files.includes('map.pmtiles');
    chooseKind(isWebMap ? (await call('GET', `maps/${job.id}/report.json`)).zooms : undefined);
  });
}

/** @param {Member[] | Promise<Member[]>} given */
function send(given) {
  return submit(async () => {
    const files = await given;
    if (files.length === 0) throw new Error('There are no files in that folder.');
    const name = nameOf(files);
    lastFiles = files;
    say('#again', `Label ${name} again`);
    show('#again', true);
    say('#upload-state', `Sending ${name}…`);

    const remark = dropForeignPins(revised?.name ?? name);
    const keepsLabels = pins.value !== '' && find('#keep-labels', HTMLInputElement).checked;
    const previous = revised ?? (keepsLabels ? lastCompleted(name) : undefined);
    const form = await formWithSettings(previous);
    form.append('file', files[0].path === name ? files[0].file : await zip(withoutTopFolder(files), name), 'map');
    await post(`maps?name=${encodeURIComponent(name)}`, form);
    pinnedMap = name;
    return remark || (previous ? `The labels of ${previous.name} stay where its earlier job put them.` : '');
  });
}

function sendSameData() {
  return submit(async () => {
    const { name } = /** @type {Job} */ (revised);
    const remark = dropForeignPins(name);
    await post('maps', await formWithSettings(revised));
    pinnedMap = name;
    return remark;
  });
}

/** @param {() => Promise<string>} action Gives a remark on what it sent. */
async function submit(action) {
  let remark = '';
  say('#upload-problem', '');
  await reportingTo('#upload-problem', async () => { remark = await action(); });
  say('#upload-state', remark);
}

/** @param {Job | undefined} previous */
async function formWithSettings(previous) {
  const form = new FormData();
  form.append('settings', new Blob([await settingsFile(previous?.id)]));
  return form;
}

/**
 * @param {string} route
 * @param {FormData} form
 */
async function post(route, form) {
  const { id } = await call('POST', route, form);
  revise(undefined);
  await showJob(id);
}

/**
 * Pins belong to one map, and do not go along with the next. Returns a remark if they were left out.
 * @param {string} name
 */
function dropForeignPins(name) {
  if (pins.value === '' || (pinnedMap ?? name) === name) return '';
  pins.value = '';
  return `The pins file was left out, since you chose it for ${pinnedMap}. `
    + 'If it is meant for this map, choose it again.';
}

/**
 * A Shapefile's parts count as one, and so do a folder's files.
 * @param {Member[]} files
 */
function nameOf(files) {
  if (files.length === 1 && !files[0].path.includes('/')) return files[0].path;
  const stems = files.map(({ path }) => path.includes('/') ? path.split('/')[0] : path.split('.')[0]);
  const [first, ...others] = [...new Set(stems)].sort();
  return `${first.slice(0, 200)}${others.length > 0 ? ` and ${others.length} more` : ''}.zip`;
}

/**
 * A single folder names the zip, and is not repeated in it.
 * @param {Member[]} files
 */
function withoutTopFolder(files) {
  const top = `${files[0].path.split('/')[0]}/`;
  const isOneFolder = files.every(({ path }) => path.startsWith(top));
  return isOneFolder ? files.map(({ path, file }) => ({ path: path.slice(top.length), file })) : files;
}
