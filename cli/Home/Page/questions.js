/**
 * @typedef {keyof typeof ALIGNMENTS} Alignment
 * @typedef {keyof typeof DISTANCES} Distance
 * @typedef {{ alignment: Alignment, distance: Distance }} Placement
 * @typedef {{ chosen: Placement, rejected: Placement }} Choice
 */

/** Each alignment's direction from its point, with y down. */
export const ALIGNMENTS = {
  TR: { x: 1, y: -1, words: 'top right' },
  TL: { x: -1, y: -1, words: 'top left' },
  BR: { x: 1, y: 1, words: 'bottom right' },
  BL: { x: -1, y: 1, words: 'bottom left' },
  R: { x: 1, y: 0, words: 'right' },
  L: { x: -1, y: 0, words: 'left' },
  T: { x: 0, y: -1, words: 'top' },
  B: { x: 0, y: 1, words: 'bottom' },
};

/** The px from a point to its label: the default style's distance, plus a profile's gaps. */
export const DISTANCES = {
  close: { gap: 4, words: 'close' },
  medium: { gap: 21, words: 'at a medium distance' },
  far: { gap: 31, words: 'far off' },
};

export const QUESTION_COUNT = 12;

/**
 * The pair to show after these choices, or null at the end. As in Scheuerman et al. (2023), one attribute varies at first, and then
 * both do. All pairs of eight alignments would be 28 questions, so they meet in a knock-out of seven.
 * @param {Choice[]} choices
 * @returns {Placement[] | null}
 */
export function nextPair(choices) {
  const script = questions();
  return choices.reduce((_, choice) => script.next(choice), script.next()).value;
}

/** @returns {Generator<Placement[], null, Choice>} */
function* questions() {
  // Unlike alignments meet first, so that a reader's two favourites are likely to meet last.
  /** @type {Alignment[]} */
  const line = ['TR', 'BL', 'L', 'B', 'TL', 'BR', 'R', 'T'];
  /** @type {Choice[]} */
  const matches = [];
  while (line.length > 1) {
    const match = yield line.splice(0, 2).map(alignment => at(alignment, 'medium'));
    line.push(match.chosen.alignment);
    matches.push(match);
  }
  const [best] = line;
  const [, third, second] = matches.filter(match => match.chosen.alignment === best).map(match => match.rejected.alignment);

  /** @type {Distance[]} */
  const distances = ['close', 'medium', 'far'];
  const wins = { close: 0, medium: 0, far: 0 };
  for (const absent of distances.toReversed()) {
    const { chosen } = yield distances.filter(distance => distance !== absent).map(distance => at(best, distance));
    wins[chosen.distance]++;
  }
  const [liked, middling, disliked] = distances.toSorted((a, b) => wins[b] - wins[a]);

  // Whichever attribute wins the first trade-off has to give up more in the second.
  const { chosen } = yield [at(best, middling), at(second, liked)];
  yield chosen.alignment === best ? [at(best, disliked), at(second, liked)] : [at(best, middling), at(third, liked)];
  return null;
}

/**
 * @param {Alignment} alignment
 * @param {Distance} distance
 * @returns {Placement}
 */
function at(alignment, distance) {
  return { alignment, distance };
}
