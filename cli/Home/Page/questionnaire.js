import { find, onClick, reportingTo, say } from './dom.js';
import { ALIGNMENTS, DISTANCES, nextPair, QUESTION_COUNT } from './questions.js';
import { sketch } from './sketch.js';

/** @typedef {import('./questions.js').Choice} Choice */

/** The dialog that shows two maps side by side. */
export class Questionnaire {
  #dialog = find('#questionnaire', HTMLDialogElement);
  #sides = [find('#left', HTMLButtonElement), find('#right', HTMLButtonElement)];
  #finish;

  /** @type {Choice[]} */
  #choices = [];

  /** Empty while the answers are being sent. @type {import('./questions.js').Placement[]} */
  #shown = [];

  /** @param {(choices: Choice[]) => Promise<void>} finish */
  constructor(finish) {
    this.#finish = finish;
    // The second click of a double click would answer a question that the reader has not seen.
    for (const [side, button] of this.#sides.entries())
      button.addEventListener('click', event => event.detail < 2 && this.#choose(side));
    this.#dialog.addEventListener('keydown', event => {
      const side = ['ArrowLeft', 'ArrowRight'].indexOf(event.key);
      if (side >= 0 && !event.repeat && !event.altKey && !event.metaKey) this.#choose(side);
    });
    onClick('#back', () => this.#back());
    onClick('#leave', () => this.#dialog.close());
  }

  open() {
    this.#choices = [];
    say('#question-problem', '');
    this.#ask();
    this.#dialog.showModal();
  }

  #back() {
    if (this.#shown.length === 0) return;
    this.#choices.pop();
    if (this.#choices.length === 0) this.#sides[0].focus();
    this.#ask();
  }

  /** @param {number} side */
  async #choose(side) {
    if (this.#shown.length === 0) return;
    const choices = [...this.#choices, { chosen: this.#shown[side], rejected: this.#shown[1 - side] }];
    if (nextPair(choices)) {
      this.#choices = choices;
    } else {
      // If this fails, the last question stays, and answering it tries again.
      this.#shown = [];
      await reportingTo('#question-problem', async () => {
        await this.#finish(choices);
        this.#dialog.close();
      });
    }
    this.#ask();
  }

  #ask() {
    const answered = this.#choices.length;
    const pair = nextPair(this.#choices) ?? [];
    // The sides are drawn by lot, so that a habit of taking one of them favours no placement.
    this.#shown = Math.random() < 0.5 ? pair : pair.toReversed();
    this.#shown.forEach((placement, side) => {
      const button = this.#sides[side];
      button.replaceChildren(sketch(placement, answered % 2 === 0));
      button.ariaLabel = `Labels at the ${ALIGNMENTS[placement.alignment].words}, ${DISTANCES[placement.distance].words}`;
    });
    say('#step', `Question ${answered + 1} of ${QUESTION_COUNT}`);
    find('#back', HTMLButtonElement).disabled = answered === 0;
  }
}
