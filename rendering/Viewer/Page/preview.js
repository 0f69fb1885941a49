/** @typedef {Required<Restyle>} Type */

const TYPE_SWITCHES = /** @type {const} */ (['bold', 'italic', 'uppercase']);

/** The type of an item as the map has it. @param {Item} item @returns {Type} */
function typeOf(item) {
  const { size, bold = false, italic = false, uppercase = false, color } = item;
  return { fontSize: size, bold, italic, uppercase, color };
}

/** A label as it will be after the next run, as far as this page can tell. */
class Preview {
  /** The px between a point and a name that has no place yet. */
  static #GAP = 6;
  static #HIDDEN_OPACITY = 0.3;

  /** @type {WeakMap<Change | Item, Preview>} */
  static #made = new WeakMap();

  /** @type {StandIn | undefined} */
  #standIn;

  /** @param {Item} item @param {Change} [change] */
  static of(item, change) {
    const preview = Preview.#made.get(change ?? item) ?? new Preview(item, change ?? {});
    Preview.#made.set(change ?? item, preview);
    return preview;
  }

  /** @param {Item} item @param {Change} change */
  constructor(item, change) {
    const made = typeOf(item);
    const earlier = correctionOf(item)?.json;
    this.item = item;
    this.change = change;
    this.type = { ...made, ...change.style };
    this.wording = (change.reword === undefined ? earlier?.reword : change.reword) ?? item.text;

    const isReworded = this.wording !== (earlier?.reword ?? item.text);
    const isRetyped = TYPE_SWITCHES.some((key) => this.type[key] !== made[key]);
    const lacksOutlines = !isLabel(item) || isReworded || isRetyped;
    if (lacksOutlines) this.#standIn = new StandIn(item, this.type, this.#lines(isReworded));

    /** The footprint about the label's centre, unturned. */
    this.boxes = this.#standIn?.boxes ?? this.#scaledBoxes();
    this.place = change.place ?? this.#placeKept(earlier?.x !== undefined);
  }

  /** Whether the engine's lettering will differ from what is drawn here. */
  get isRough() {
    return this.#standIn !== undefined;
  }

  /** The footprint on the map. */
  get outline() {
    return this.boxes.map((box) => mapCorners(box, (corner) => fromLocal(this.place, corner)));
  }

  /** Where the handle that turns it sits, and the foot of its stalk. @param {number} stalk In map px. */
  handle(stalk) {
    const top = Math.min(...this.boxes.flat().filter((_, index) => index % 2 === 1));
    return { foot: fromLocal(this.place, { x: 0, y: top }), knob: fromLocal(this.place, { x: 0, y: top - stalk }) };
  }

  /** @param {CanvasRenderingContext2D} context @param {number} zoom */
  paint(context, zoom) {
    const { item, place, type } = this;
    context.save();
    context.globalAlpha = this.change.hidden ? Preview.#HIDDEN_OPACITY : 1;
    this.#paintLeader(context);
    context.translate(place.x, place.y);
    context.rotate(-place.angle * RADIANS);
    if (isLabel(item) && item.plate) {
      context.fillStyle = item.plate;
      context.fill(pathThrough(this.boxes, true));
    }
    if (this.#standIn) {
      this.#paintStandIn(context, this.#standIn);
    } else if (isLabel(item)) {
      context.scale(type.fontSize / item.size, type.fontSize / item.size);
      context.rotate(item.angle * RADIANS);
      context.translate(-item.x, -item.y);
      paintLabel(context, item, Math.max(zoom, 1), type.color);
    }
    context.restore();
  }

  /** @param {CanvasRenderingContext2D} context @param {StandIn} standIn */
  #paintStandIn(context, standIn) {
    const { item } = this;
    if (isLabel(item) && item.halo) {
      Object.assign(context, { strokeStyle: item.halo, lineWidth: 2 * item.haloWidth });
      standIn.paint(context, (text, x, y) => context.strokeText(text, x, y));
    }
    context.fillStyle = this.type.color;
    standIn.paint(context, (text, x, y) => context.fillText(text, x, y));
  }

  /** From where it began to the nearest side of the label. @param {CanvasRenderingContext2D} context */
  #paintLeader(context) {
    const { item, place } = this;
    if (!isLabel(item) || !item.leader) return;
    const start = { x: item.leader[0], y: item.leader[1] };
    const { width, height } = sizeOf(this.boxes);
    const local = toLocal(place, start);
    const nearest = { x: clamp(local.x, -width / 2, width / 2), y: clamp(local.y, -height / 2, height / 2) };
    const end = fromLocal(place, nearest);
    strokePath(context, pathThrough([[start.x, start.y, end.x, end.y]], false), this.type.color, LEADER_WIDTH);
  }

  /** @param {boolean} isReworded */
  #lines(isReworded) {
    const { item, wording } = this;
    let lines = isLabel(item) && !isReworded ? linesOf(item) : wording.split('\n');
    if (item.uppercase && lines.join(' ') === wording.toUpperCase()) {
      // The small letters come from the name, broken where the capitals are.
      const words = wording.split(' ');
      lines = lines.map((line) => words.splice(0, line.split(' ').length).join(' '));
    }
    return this.type.uppercase ? lines.map((line) => line.toUpperCase()) : lines;
  }

  #scaledBoxes(scale = this.type.fontSize / this.item.size) {
    const label = /** @type {Label} */ (this.item);
    return label.boxes.map((box) => mapCorners(box, (corner) => {
      const { x, y } = toLocal(label, corner);
      return { x: scale * x, y: scale * y };
    }));
  }

  /**
   * As in the engine, a point's name grows away from its symbol, unless it has been moved.
   * @param {boolean} wasMoved @returns {Place}
   */
  #placeKept(wasMoved) {
    const { item } = this;
    const after = sizeOf(this.boxes);
    if (!isLabel(item)) {
      // Beside a point, on the side that faces the middle of the map.
      const side = item.x < map.width / 2 ? 1 : -1;
      const aside = item.kind === 'point' ? side * (after.width / 2 + Preview.#GAP) : 0;
      const x = clamp(item.x + aside, after.width / 2, map.width - after.width / 2);
      return { x, y: clamp(item.y, after.height / 2, map.view.frameHeight - after.height / 2), angle: 0 };
    }
    if (wasMoved || item.kind !== 'point' || !item.spot) return { x: item.x, y: item.y, angle: item.angle };

    const before = sizeOf(this.#scaledBoxes(1));
    const point = toLocal(item, { x: item.spot[0], y: item.spot[1] });
    const x = (-clamp((2 * point.x) / before.width, -1, 1) * (after.width - before.width)) / 2;
    const y = (-clamp((2 * point.y) / before.height, -1, 1) * (after.height - before.height)) / 2;
    return { ...fromLocal(item, { x, y }), angle: item.angle };
  }
}
