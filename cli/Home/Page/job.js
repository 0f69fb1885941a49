import { inPageWords, nextStep } from './advice.js';
import { copyOf, find, onClick, say, show } from './dom.js';

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {string} name
 * @property {keyof typeof STATUS} status
 * @property {{ done: number, total: number }} tiles
 * @property {string | null} error
 * @property {string | null} cause
 * @property {string[]} files
 * @property {number | null} labels
 * @property {number | null} leftOut
 * @property {string[]} notes
 * @property {string[]} warnings Those of the notes that put the map in doubt.
 * @property {string} created
 */

const STATUS = { pending: 'Waiting', running: 'Running', completed: 'Done', failed: 'Failed', canceled: 'Canceled' };
const VIEWER = 'index.html';
const WEB_STYLE = 'style.json';
const ZIP = 'results.zip';
const REPORT = 'report.json';
const OPEN_LINK = { textContent: 'Open the map', className: 'main', target: '_blank' };
const MOST_PIECES = 100;
const KEPT_LABELS = ['labels.geojson', 'map.pmtiles'];

/** One job in the list. It changes in place, so that the keyboard's focus stays where it is. */
export class JobCard {
  element = copyOf('#job', HTMLLIElement);

  /**
   * @param {Job} job
   * @param {() => void} cancel
   * @param {(job: Job) => void} revise
   */
  constructor(job, cancel, revise) {
    this.job = job;
    say('h3', job.name, this.element);
    say('time', new Date(job.created).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }), this.element);
    find('.cancel', HTMLElement, this.element).ariaLabel = `Cancel ${job.name}`;
    onClick('.cancel', cancel, this.element);
    onClick('.revise', () => revise(this.job), this.element);
    this.#draw();
  }

  get isActive() { return this.job.status === 'pending' || this.job.status === 'running'; }

  get canBeRevised() { return this.job.files.some(file => KEPT_LABELS.includes(file)); }

  focus() {
    (this.element.querySelector('a') ?? this.element).focus();
  }

  /** @param {Job} job */
  update(job) {
    // An answer that was under way when the job ended must not bring it back.
    if (!this.isActive) return;
    this.job = job;
    this.#draw();
    if (!this.isActive) say('#news', `${job.name}: ${statusOf(job)}. ${job.error ?? countOf(job)}`);
  }

  #draw() {
    const { job, element } = this;
    if (!this.isActive && element.contains(document.activeElement)) element.focus();
    element.dataset.status = job.status;
    element.classList.toggle('doubtful', job.warnings.length > 0);
    say('.status', statusOf(job), element);
    say('.count', countOf(job), element);
    const problem = job.status === 'failed' ? [...inPageWords(job.error ?? ''), `\n${nextStep(job)}`] : [];
    find('.problem', HTMLElement, element).replaceChildren(...problem);
    show('.cancel', this.isActive, element);
    show('.revise', this.canBeRevised, element);

    const bar = find('progress', HTMLProgressElement, element);
    bar.hidden = !this.isActive;
    if (job.tiles.total > 0) {
      Object.assign(bar, { max: job.tiles.total, value: job.tiles.done });
      bar.style.setProperty('--pieces', String(job.tiles.total <= MOST_PIECES ? job.tiles.total : 1));
    }

    const notes = job.notes.filter(note => !job.warnings.includes(note));
    show('details', notes.length > 0, element);
    say('summary', counted(notes.length, 'note'), element);
    find('.notes', HTMLElement, element).replaceChildren(...notes.map(rowOf));
    show('.warnings', job.warnings.length > 0, element);
    find('.warnings', HTMLElement, element).replaceChildren(...job.warnings.map(rowOf));

    // A web map's files are of use only together, and some lie in folders.
    const offered = job.files.includes(WEB_STYLE) ? [ZIP, REPORT] : job.files;
    const links = offered.map(file => linkTo(job, file, { textContent: file, download: file }));
    if (job.files.includes(VIEWER)) links.unshift(linkTo(job, VIEWER, OPEN_LINK));
    find('.files', HTMLElement, element).replaceChildren(...links);
  }
}

/**
 * @param {Job} job
 * @param {string} file
 * @param {Partial<HTMLAnchorElement>} properties
 */
function linkTo(job, file, properties) {
  // Without the query, a browser may be given the page that frames the viewer.
  const query = file === VIEWER && properties.download ? '?download' : '';
  const href = `results/${encodeURIComponent(job.id)}/${encodeURIComponent(file)}${query}`;
  return Object.assign(document.createElement('a'), { href }, properties);
}

/** @param {string} note */
function rowOf(note) {
  const row = document.createElement('li');
  row.append(...inPageWords(note));
  return row;
}

/** @param {Job} job */
function statusOf({ status, warnings }) {
  return STATUS[status] + (warnings.length > 0 ? `, with ${counted(warnings.length, 'warning')}` : '');
}

/** @param {Job} job */
function countOf({ status, tiles, labels, leftOut }) {
  if (status === 'completed') return `${counted(labels ?? 0, 'label')}, ${counted(leftOut ?? 0, 'name')} left out`;
  if (status === 'failed' || status === 'canceled') return '';
  if (tiles.total === 0) return status === 'pending' ? 'Waiting for a worker…' : 'Reading the map…';
  return `${tiles.done} of ${counted(tiles.total, 'tile')}${tiles.done === tiles.total ? '. Stitching the seams and drawing…' : ''}`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
