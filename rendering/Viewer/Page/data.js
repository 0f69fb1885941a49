// What ViewerData.cs writes. Places are in the picture's px, with y down.

/**
 * @typedef {{left: number, top: number, right: number, bottom: number}} Bounds
 * @typedef {{closed: boolean, parts: number[][], bounds?: Bounds, path?: Path2D}} Shape
 * @typedef {{fill?: string, stroke?: string, width: number, dash: number[], shapes: Shape[], discs: number[]}} Layer
 *
 * @typedef {object} Named
 * @property {string} layer
 * @property {string | number} id
 * @property {string} text
 * @property {string} kind
 * @property {number} priority
 * @property {string} [guideline]
 * @property {number} x
 * @property {number} y
 * @property {number} size
 * @property {string} color
 * @property {boolean} [bold]
 * @property {boolean} [italic]
 * @property {boolean} [uppercase]
 * @property {string} [role]
 * @property {number[]} [spot] A place on the feature.
 * @property {number} [correction] The number of its entry.
 *
 * @typedef {object} Lettering
 * @property {number} angle
 * @property {string[]} [lines] If they are not just its text.
 * @property {number} [spacing]
 * @property {string} [align]
 * @property {boolean} [curved]
 * @property {boolean} [vertical]
 * @property {string} [font]
 * @property {string} [plate] A shield's colour.
 * @property {string} [halo]
 * @property {number} haloWidth
 * @property {number[][]} boxes Four corners each.
 * @property {number[][]} runs A matrix, then each glyph's index, x and y.
 * @property {string[]} [runColors] Of each run, if the label is in mixed type.
 * @property {number[]} [leader]
 * @property {string} [position]
 * @property {string[]} fitting
 * @property {string} [placedBy]
 * @property {({source: string} & Point)[]} hints
 * @property {Bounds} [bounds]
 * @property {Path2D} [path]
 * @property {Path2D[]} [runPaths]
 *
 * @typedef {Named & Lettering} Label
 * @typedef {Named & {reason: string, blockedBy: number[]}} Unplaced
 * @typedef {Label | Unplaced} Item
 *
 * @typedef {{fontSize?: number, color?: string, bold?: boolean, italic?: boolean, uppercase?: boolean}} Restyle
 *
 * @typedef {object} PinEntry As docs/corrections.md describes it.
 * @property {string} [layer]
 * @property {string | number} [feature_id]
 * @property {string} [text]
 * @property {string} [role]
 * @property {Point & {angle?: number}} [was]
 * @property {number[]} [spot]
 * @property {number} [x]
 * @property {number} [y]
 * @property {number} [angle]
 * @property {boolean} [hidden]
 * @property {string} [reword]
 * @property {Restyle} [style]
 * @property {boolean} [projected]
 *
 * @typedef {{was?: Point, spot?: Point, movedTo?: Point}} CorrectionPlaces An entry's places in the picture.
 * @typedef {{entry: PinEntry, status: string, reason?: string, places: CorrectionPlaces}} Correction
 * @typedef {{pins?: PinEntry[], hidden?: PinEntry[]}} PinsFile
 *
 * @typedef {{layer: string, id: string, why: string}} Offender
 *
 * @typedef {object} Sentence
 * @property {string} section
 * @property {string} text
 * @property {string} status
 * @property {string} [reason]
 * @property {string[]} rules
 * @property {number} features
 * @property {number} labels
 * @property {number} obeyed
 * @property {Offender[]} offenders
 * @property {number} omitted The names that it concerns, but that found no room.
 * @property {Offender[]} omissions The first of those.
 *
 * @typedef {object} MapData
 * @property {string} title
 * @property {number} width
 * @property {number} height
 * @property {string} background
 * @property {string} credits
 * @property {{isLonLat: boolean, isProjected: boolean, originX: number, originY: number, unitsPerPixel: number, decimals: number, frameHeight: number}} view
 * @property {Layer[]} layers
 * @property {string[]} glyphs
 * @property {Label[]} labels
 * @property {{color: string, runs: number[][]}[]} notes
 * @property {Unplaced[]} unplaced
 * @property {Record<string, string>} reasons
 * @property {Sentence[]} sentences
 * @property {Correction[]} corrections
 * @property {PinsFile} [pins]
 */

/** @type {MapData} */
const map = JSON.parse(element('data').textContent ?? '');

/** @type {Item[]} */
const items = [...map.labels, ...map.unplaced];

/** @param {string} id */
function field(id) {
  return /** @type {HTMLInputElement} */ (element(id));
}

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Strings become text nodes, so a name is never read as markup.
 * @param {string} tag
 * @param {...(string | Node)} children
 */
function create(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {Item} item @returns {item is Label} */
function isLabel(item) {
  return 'runs' in item;
}

/** @param {Label} label */
function linesOf(label) {
  return label.lines ?? [label.text];
}

/** @param {Label | Shape} owner */
function boundsOf(owner) {
  if (owner.bounds) return owner.bounds;
  const bounds = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const part of 'parts' in owner ? owner.parts : [...owner.boxes, owner.leader ?? []]) {
    for (let i = 0; i < part.length; i += 2) {
      bounds.left = Math.min(bounds.left, part[i]);
      bounds.right = Math.max(bounds.right, part[i]);
      bounds.top = Math.min(bounds.top, part[i + 1]);
      bounds.bottom = Math.max(bounds.bottom, part[i + 1]);
    }
  }
  return (owner.bounds = bounds);
}

/** @param {Bounds} first @param {Bounds} second */
function overlap(first, second) {
  return first.left <= second.right && first.right >= second.left && first.top <= second.bottom && first.bottom >= second.top;
}

/** @param {Point} point */
function boundsAt({ x, y }) {
  return { left: x, top: y, right: x, bottom: y };
}

/** The output's coordinates, as in labels.geojson, or else those of the chosen projection. @param {Point} point */
function toOutput(point) {
  const { isLonLat, originX, originY, unitsPerPixel, decimals, frameHeight } = map.view;
  let x = originX + point.x * unitsPerPixel;
  let y = originY + (frameHeight - point.y) * unitsPerPixel;
  if (isLonLat) {
    const earthRadius = 6378137;
    x = (x / earthRadius) * (180 / Math.PI);
    x -= 360 * Math.round(x / 360);
    y = Math.atan(Math.sinh(y / earthRadius)) * (180 / Math.PI);
  }
  return { x: Number(x.toFixed(decimals)), y: Number(y.toFixed(decimals)) };
}
