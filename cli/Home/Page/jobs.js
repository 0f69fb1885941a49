import { find, onClick, reportingTo, show } from './dom.js';
import { JobCard } from './job.js';
import { call } from './service.js';

const PAUSE_MS = 700;
const PAUSES_PER_LIST = 12;
const MOST_WATCHED = 6;

/** @type {Map<string, JobCard>} */
const cards = new Map();
const list = find('#jobs', HTMLOListElement);

/** Where the older jobs go on: undefined before the first page, and null after the last. @type {string | null | undefined} */
let nextPage;
let isWatching = false;

/** Sends `wanted`, with a job, when the user asks to revise that. */
export const revisions = new EventTarget();

/** Keeps the list current while the desk is open. Unfinished jobs are asked for often, and the whole list now and then. */
export async function watchJobs() {
  if (isWatching) return;
  isWatching = true;
  for (let pauses = 0; !find('#desk', HTMLElement).hidden; pauses++) {
    const active = [...cards.values()].filter(card => card.isActive).sort(runningThenOldest).slice(0, MOST_WATCHED);
    if (pauses % PAUSES_PER_LIST === 0) await reportingTo('#jobs-problem', () => readPage(null));
    else if (active.length > 0) await reportingTo('#jobs-problem', () => readJobs(active.map(card => card.job.id)));

    await new Promise(resume => setTimeout(resume, PAUSE_MS));
    while (document.hidden) await new Promise(resume => document.addEventListener('visibilitychange', resume, { once: true }));
  }
  isWatching = false;
}

/**
 * Brings a job into view.
 * @param {string} id
 * @param {boolean} [takesFocus]
 */
export function showJob(id, takesFocus = false) {
  return reportingTo('#jobs-problem', async () => {
    await readJobs([id]);
    cards.get(id)?.element.scrollIntoView({ block: 'nearest' });
    if (takesFocus) cards.get(id)?.focus();
  });
}

/**
 * The newest job of a name that has labels to keep.
 * @param {string} name
 */
export function lastCompleted(name) {
  const jobs = [...cards.values()].filter(card => card.job.name === name && card.canBeRevised).map(card => card.job);
  return jobs.sort((a, b) => Date.parse(b.created) - Date.parse(a.created))[0];
}

/**
 * @param {JobCard} a
 * @param {JobCard} b
 */
function runningThenOldest({ job: a }, { job: b }) {
  return Number(b.status === 'running') - Number(a.status === 'running') || Date.parse(a.created) - Date.parse(b.created);
}

/** @param {string[]} ids */
async function readJobs(ids) {
  await Promise.all(ids.map(async id => put(await call('GET', `maps/${id}`))));
}

/** @param {string | null} page */
async function readPage(page) {
  const { maps, next } = await call('GET', page ? `maps?page=${encodeURIComponent(page)}` : 'maps');
  // If even the last job of the first page is new, more may lie between it and those that are shown.
  if (page || !cards.has(maps.at(-1)?.id) || nextPage === undefined) nextPage = next || null;
  maps.forEach(put);
  show('#older', nextPage !== null);
  show('#no-jobs', cards.size === 0);
}

/** @param {import('./job.js').Job} job */
function put(job) {
  const known = cards.get(job.id);
  if (known) return known.update(job);

  const cancel = () => reportingTo('#upload-problem', async () => put(await call('DELETE', `maps/${job.id}`)));
  const card = new JobCard(job, cancel, ended => revisions.dispatchEvent(new CustomEvent('wanted', { detail: ended })));
  const age = (/** @type {JobCard} */ other) => Date.parse(job.created) - Date.parse(other.job.created);
  const [older] = [...cards.values()].filter(other => age(other) > 0).sort((a, b) => age(a) - age(b));
  list.insertBefore(card.element, older?.element ?? null);
  cards.set(job.id, card);
  show('#no-jobs', false);
}

onClick('#older', () => reportingTo('#jobs-problem', () => readPage(nextPage ?? null)));
