import { controlOf, goTo, titleOf } from './options.js';

/** An option of the command line, as the service's messages name it. */
const FLAG = /((?<=^|[\s(])--[a-z]+(?:-[a-z]+)*)/;

/**
 * A message of the service, in which each option that the page has is a button that leads to it.
 * @param {string} message
 * @returns {(string | Node)[]}
 */
export function inPageWords(message) {
  return message.split(FLAG).map((piece, index) => {
    if (index % 2 === 0) return piece;
    const name = piece.slice(2);
    if (name.startsWith('max-')) return `${piece}, which only the service's operator can set`;
    if (!controlOf(name)) return piece;

    const button = Object.assign(document.createElement('button'), { type: 'button', className: 'link' });
    button.append(`“${titleOf(name)}”`);
    button.addEventListener('click', () => goTo(name));
    return button;
  });
}

/**
 * What to do about a job that failed.
 * @param {{ error: string | null, cause: string | null }} job
 */
export function nextStep({ error, cause }) {
  if (cause === 'outage') return 'Storage was out of reach. Send the map again.';
  if (cause !== 'input') return 'The fault lies with the service, not with your file.';
  return inPageWords(error ?? '').some(piece => piece instanceof Node)
    ? 'Set that under Options, and label the map again.'
    : 'Check that the file is whole and opens in the program that made it. '
      + 'Export it afresh if need be, and drop it here again.';
}
