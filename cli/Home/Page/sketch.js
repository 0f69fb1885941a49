import { copyOf } from './dom.js';
import { ALIGNMENTS, DISTANCES } from './questions.js';

const HALF_LINE = 7;
const PLACES = [{ name: 'Gym', x: 112, y: 82 }, { name: 'Post office', x: 296, y: 96 }, { name: 'Shopping mall', x: 200, y: 208 }];

/**
 * A small map on which every label has one placement.
 * @param {import('./questions.js').Placement} placement
 * @param {boolean} isPlain Whether to leave out lanes and buildings. The study, too, had simple and complex maps.
 */
export function sketch({ alignment, distance }, isPlain) {
  const map = copyOf('#sketch', SVGSVGElement);
  map.classList.toggle('plain', isPlain);
  const direction = ALIGNMENTS[alignment];
  const step = DISTANCES[distance].gap / Math.hypot(direction.x, direction.y);
  for (const { name, x, y } of PLACES) {
    const [endX, endY] = [x + direction.x * step, y + direction.y * step];
    const anchor = ['end', 'middle', 'start'][direction.x + 1];
    const label = shape('text', { x: endX, y: endY + direction.y * HALF_LINE, 'text-anchor': anchor, 'dominant-baseline': 'central' });
    label.textContent = name;
    map.append(label, shape('circle', { cx: x, cy: y, r: 2.5 }));
    if (distance !== 'close') map.append(shape('line', { x1: x, y1: y, x2: endX - direction.x * 2, y2: endY }));
  }
  return map;
}

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 */
function shape(name, attributes) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, String(value));
  return element;
}
