import { find, onClick, say, show } from './dom.js';
import { Memory } from './memory.js';
import { Questionnaire } from './questionnaire.js';
import { ALIGNMENTS, DISTANCES, QUESTION_COUNT } from './questions.js';
import { call } from './service.js';

const MINE = 'mine';

/** The profile's file, which has a formatVersion of its own. */
const saved = new Memory('localStorage', 'profile');
const choice = find('#preferences', HTMLSelectElement);

export function setUpProfile() {
  const questionnaire = new Questionnaire(async choices => {
    const { profile, explained, questions } = await call('POST', 'home/profile', JSON.stringify({ formatVersion: 1, choices }));
    saved.value = `${JSON.stringify(profile, null, 2)}\n`;
    showProfile(` The profile explains ${Math.round(explained * 10) / 10} of your ${questions} choices.`);
  });
  onClick('#ask', () => questionnaire.open());
  onClick('#forget-profile', () => {
    saved.value = null;
    showProfile();
    find('#ask', HTMLElement).focus();
  });
  onClick('#use-profile', () => {
    find('[name="preferences"]', HTMLInputElement).value = '';
    showProfile();
    find('#ask', HTMLElement).focus();
  });
  find('#options', HTMLFormElement).addEventListener('change', showUse);
  showProfile();
}

/**
 * The reader's profile, a preset's name, or the empty string for neither.
 * @returns {object | string}
 */
export function chosenPreferences() {
  return choice.value === MINE && saved.value ? JSON.parse(saved.value) : choice.value;
}

/** Another choice, a profile file or a reset of the options puts the profile out of use. */
function showUse() {
  const isUsed = choice.value === MINE && find('[name="preferences"]', HTMLInputElement).value === '';
  show('#profile-off', Boolean(saved.value) && !isUsed);
}

function showProfile(remark = '') {
  const file = saved.value;
  const mine = find(`option[value="${MINE}"]`, HTMLOptionElement, choice);
  mine.disabled = !file;
  if (file || mine.selected) choice.value = file ? MINE : '';
  showUse();
  show('#save-profile', Boolean(file));
  show('#forget-profile', Boolean(file));
  say('#ask', file ? 'Answer again' : 'Start the questionnaire');
  say('#profile-state', file
    ? describe(JSON.parse(file)) + remark
    : `Choose between two small maps ${QUESTION_COUNT} times. Your answers become a profile, which places the names of points your way.`);

  const link = find('#save-profile', HTMLAnchorElement);
  URL.revokeObjectURL(link.href);
  if (file) link.href = URL.createObjectURL(new Blob([file], { type: 'application/json' }));
}

/**
 * A profile lists its values best first.
 * @param {{ alignment: object, distance: object }} profile
 */
function describe({ alignment, distance }) {
  const side = /** @type {import('./questions.js').Alignment} */ (Object.keys(alignment)[0]);
  const gap = /** @type {import('./questions.js').Distance} */ (Object.keys(distance)[0]);
  return `You like labels at the ${ALIGNMENTS[side].words}, ${DISTANCES[gap].words}.`;
}
