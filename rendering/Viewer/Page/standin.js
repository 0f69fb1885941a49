/**
 * Text in the browser's own font. The page has the outlines of the map's labels only, so this stands in for other
 * words or another type until the map is labelled again. It is drawn about the origin, with y down.
 */
class StandIn {
  static #LINE_HEIGHT = 1.2;
  /** How far the baseline lies below a line's middle, in em. */
  static #BASELINE_DROP = 0.35;
  /** The characters that stand upright in a column. */
  static #UPRIGHT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
  static #ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));

  /** @type {({text: string} & Place)[]} */
  #pieces;
  #font;
  #spacing;
  #size;
  #isCurved;

  /** @param {Item} item @param {Type} type @param {string[]} lines */
  constructor(item, type, lines) {
    const family = isLabel(item) && item.font ? `${JSON.stringify(item.font)}, ` : '';
    const face = `${type.italic ? 'italic ' : ''}${type.bold ? 'bold ' : ''}`;
    this.#font = `${face}${type.fontSize}px ${family}"Noto Sans", sans-serif`;
    this.#spacing = isLabel(item) ? item.spacing ?? 0 : 0;
    this.#size = type.fontSize;
    this.width = Math.max(...lines.map((line) => this.#widthOf(line))) - this.#spacing;
    this.height = lines.length * StandIn.#LINE_HEIGHT * type.fontSize;
    this.#isCurved = isLabel(item) && item.curved === true && lines.length === 1;
    const isColumn = isLabel(item) && item.vertical === true && lines.length === 1;
    this.#pieces = isLabel(item) && (this.#isCurved || isColumn)
      ? this.#along(curveOf(item), lines[0])
      : this.#stacked(lines, isLabel(item) ? item.align : undefined);
    for (const piece of isColumn ? this.#pieces : []) {
      if (StandIn.#UPRIGHT.test(piece.text)) piece.angle += 90;
    }
  }

  /** Four corners in all, or for each letter of curved text. */
  get boxes() {
    if (!this.#isCurved) return [cornersOf({ x: 0, y: 0, angle: 0 }, this.width, this.height)];
    return this.#pieces.map((piece) => cornersOf(piece, this.#widthOf(piece.text), StandIn.#LINE_HEIGHT * this.#size));
  }

  /** @param {CanvasRenderingContext2D} context @param {(text: string, x: number, y: number) => void} write */
  paint(context, write) {
    Object.assign(context, { font: this.#font, letterSpacing: `${this.#spacing}px`, textAlign: 'center' });
    for (const { text, x, y, angle } of this.#pieces) {
      context.save();
      context.translate(x, y);
      context.rotate(-angle * RADIANS);
      write(text, this.#spacing / 2, StandIn.#BASELINE_DROP * this.#size);
      context.restore();
    }
  }

  /** With the spacing after its last letter. @param {string} text */
  #widthOf(text) {
    Object.assign(StandIn.#ruler, { font: this.#font, letterSpacing: `${this.#spacing}px` });
    return StandIn.#ruler.measureText(text).width;
  }

  /** @param {string[]} lines @param {string} [align] */
  #stacked(lines, align) {
    const side = align === 'left' ? -1 : Number(align === 'right');
    return lines.map((text, line) => ({
      text,
      x: (side * (this.width + this.#spacing - this.#widthOf(text))) / 2,
      y: (line - (lines.length - 1) / 2) * StandIn.#LINE_HEIGHT * this.#size,
      angle: 0,
    }));
  }

  /**
   * Sets the letters about the middle of a curve, which goes on straight at both ends.
   * @param {number[][]} curve @param {string} text
   */
  #along(curve, text) {
    const points = curve.map(([along, up]) => ({ x: along, y: -up }));
    const stations = [0];
    points.slice(1).forEach((point, before) => stations.push(stations[before] + distance(point, points[before])));
    let start = (stations[stations.length - 1] - this.#widthOf(text)) / 2;

    return [...new Intl.Segmenter().segment(text)].map(({ segment }) => {
      const at = start + this.#widthOf(segment) / 2;
      start += this.#widthOf(segment);
      const before = Math.max(0, stations.slice(0, -1).findLastIndex((station) => station <= at));
      const [from, to = from] = points.slice(before);
      const direction = Math.atan2(to.y - from.y, to.x - from.x);
      const beyond = at - stations[before];
      const x = from.x + beyond * Math.cos(direction);
      const y = from.y + beyond * Math.sin(direction);
      return { text: segment, x, y, angle: -direction / RADIANS };
    });
  }
}
