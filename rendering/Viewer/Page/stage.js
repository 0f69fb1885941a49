/** @typedef {{canvas: HTMLCanvasElement, camera: Camera}} Snapshot */

/**
 * Keeps the canvas smooth whatever the map's size. A frame only moves two finished pictures, one of the whole map and one
 * of the last view, and draws the selection over them. The next picture is painted out of sight, a few milliseconds a frame.
 */
class Stage {
  static #SLICE_MS = 10;
  static #SETTLE_MS = 90;
  /** Where text is smaller than this on the screen, a drag is meant to pan. */
  static #LEGIBLE_SIZE = 7;
  /** The screen px between a label and its handle, which leave room for a finger on each. */
  static #STALK = 34;

  canvas = /** @type {HTMLCanvasElement} */ (element('map'));
  /** @type {Item | undefined} */
  selected;
  /** The labels that do not obey the sentence in view. @type {Label[]} */
  marked = [];
  /** What the last run changed. @type {Difference[]} */
  differences = [];
  showUnplaced = false;

  #edits;
  #camera = Camera.whole(this.canvas.clientWidth, this.canvas.clientHeight);
  #context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext('2d'));
  /** @type {Snapshot | undefined} */
  #overview;
  /** @type {Snapshot | undefined} */
  #detail;
  /** @type {Generator<void> | undefined} */
  #work;
  #startAt = 0;
  #scheduled = false;
  #changed = true;
  #wasAimed = false;

  /** @param {Edits} edits */
  constructor(edits) {
    this.#edits = edits;
    new ResizeObserver(() => {
      const { clientWidth, clientHeight } = this.canvas;
      Object.assign(this.canvas,
        { width: Math.max(1, clientWidth * devicePixelRatio), height: Math.max(1, clientHeight * devicePixelRatio) });
      // A frame may get its size only after its script has run.
      const { x, y, zoom, width } = this.camera;
      const wasSizeless = width <= 1 && !this.#wasAimed;
      this.#camera = wasSizeless
        ? Camera.whole(clientWidth, clientHeight)
        : new Camera(x, y, zoom, clientWidth, clientHeight);
      this.repaint();
    }).observe(this.canvas);
  }

  get camera() {
    return this.#camera;
  }

  set camera(camera) {
    this.#camera = camera;
    this.#wasAimed = true;
    this.repaint();
  }

  /** Call when the map itself looks different. */
  repaint() {
    this.#work = this.#paint();
    this.#startAt = performance.now() + Stage.#SETTLE_MS;
    this.canvas.ariaBusy = 'true';
    this.refresh();
  }

  /** Call when only the selection or a dragged label does. */
  refresh() {
    this.#changed = true;
    this.#schedule();
  }

  /** @param {Item} item */
  previewOf(item) {
    return Preview.of(item, this.#edits.of(item));
  }

  /** Whether it is drawn as a label. @param {Item} item */
  isShown(item) {
    return isLabel(item) || this.#edits.changes.has(item);
  }

  /** The label or marker under a spot of the screen. @param {Point} screen @returns {Item | undefined} */
  itemAt(screen) {
    const spot = this.camera.toMap(screen);
    const isUnder = (/** @type {Item} */ item) => this.#isIn(this.#boxesOf(item), spot);
    const changed = [...this.#edits.changes.keys()].findLast(isUnder);
    const markers = this.showUnplaced ? map.unplaced.filter((item) => distance(item, spot) < 7 / this.camera.zoom) : [];
    const here = boundsAt(spot);
    return changed ?? markers.sort((first, second) => distance(first, spot) - distance(second, spot))[0]
      ?? map.labels.find((label) => overlap(boundsOf(label), here) && isUnder(label));
  }

  /** The handle that turns the selected label, if that is large enough to work on. */
  get handle() {
    const { selected, camera } = this;
    if (!selected || !this.canDrag(selected) || this.#edits.of(selected)?.hidden) return undefined;
    return this.previewOf(selected).handle(Stage.#STALK / camera.zoom);
  }

  /** @param {Item} item */
  canDrag(item) {
    return this.isShown(item) && item.size * this.camera.zoom >= Stage.#LEGIBLE_SIZE;
  }

  /** @param {number[][]} boxes @param {Point} spot */
  #isIn(boxes, spot) {
    this.#context.resetTransform();
    return this.#context.isPointInPath(pathThrough(boxes, true), spot.x, spot.y);
  }

  /** @param {Item} item One that is shown. */
  #boxesOf(item) {
    return isLabel(item) && !this.#edits.of(item) ? item.boxes : this.previewOf(item).outline;
  }

  #schedule() {
    if (!this.#scheduled) requestAnimationFrame(() => this.#frame());
    this.#scheduled = true;
  }

  #frame() {
    this.#scheduled = false;
    if (this.#work && performance.now() >= this.#startAt && this.#work.next().done) this.#work = undefined;
    if (this.#changed) this.#draw();
    this.#changed = false;
    this.canvas.ariaBusy = String(this.#work !== undefined);
    if (this.#work) this.#schedule();
  }

  *#paint() {
    const { camera } = this;
    const whole = Camera.whole(camera.width, camera.height);
    this.#detail = yield* this.#snapshot(camera, this.showUnplaced);
    this.#changed = true;
    const isWhole = camera.zoom === whole.zoom && camera.x === whole.x && camera.y === whole.y && !this.showUnplaced;
    this.#overview ??= isWhole ? this.#detail : yield* this.#snapshot(whole, false);
  }

  /** @param {Camera} camera @param {boolean} showUnplaced @returns {Generator<void, Snapshot>} */
  *#snapshot(camera, showUnplaced) {
    const canvas = Object.assign(document.createElement('canvas'), { width: this.canvas.width, height: this.canvas.height });
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d', { willReadFrequently: true }));
    const steps = paintMap(context, camera, this.#edits, showUnplaced);
    for (let count = 1, started = performance.now(); !steps.next().done; count++) {
      if (count % 24 > 0) continue;
      // Browsers put drawing off. Reading a pixel makes them do it now, where it can be timed.
      context.getImageData(0, 0, 1, 1);
      if (performance.now() - started < Stage.#SLICE_MS) continue;
      yield;
      started = performance.now();
    }
    return { canvas, camera };
  }

  #draw() {
    const context = this.#context;
    context.reset();
    this.camera.applyTo(context);
    context.lineJoin = 'round';
    context.save();
    context.clip(pathThrough([[0, 0, map.width, 0, map.width, map.view.frameHeight, 0, map.view.frameHeight]], true));
    context.fillStyle = map.background;
    context.fillRect(0, 0, map.width, map.height);
    const behind = this.#detail?.camera === this.camera ? undefined : this.#overview;
    for (const { canvas, camera } of [behind, this.#detail].flatMap((shot) => shot ?? [])) {
      const corner = camera.toMap({ x: 0, y: 0 });
      context.drawImage(canvas, corner.x, corner.y, camera.width / camera.zoom, camera.height / camera.zoom);
    }

    const pixel = 1 / this.camera.zoom;
    for (const difference of this.differences) paintDifference(context, difference, pixel);
    for (const [item, change] of this.#edits.changes) {
      this.previewOf(item).paint(context, this.camera.zoom);
      context.setLineDash([3 * pixel, 3 * pixel]);
      strokeFootprint(context, this.#boxesOf(item), change.hidden ? '#888' : ACCENT, pixel);
      context.setLineDash([]);
    }
    for (const label of this.marked) strokeFootprint(context, this.#boxesOf(label), ALARM, 2 * pixel);
    context.restore();
    if (this.selected) this.#drawSelection(this.selected, pixel);
  }

  /** @param {Item} item @param {number} pixel */
  #drawSelection(item, pixel) {
    const context = this.#context;
    const highlight = (/** @type {Item} */ shown, /** @type {string} */ color) => {
      context.fillStyle = `${color}26`;
      context.fill(pathThrough(this.#boxesOf(shown), true));
      strokeFootprint(context, this.#boxesOf(shown), color, 1.5 * pixel);
    };
    if (isLabel(item)) {
      item.hints.forEach((hint) => strokePath(context, circle(hint, 4 * pixel), '#8a3fb3', 2 * pixel));
    } else {
      item.blockedBy.forEach((index) => highlight(map.labels[index], ALARM));
      strokePath(context, circle(item, 9 * pixel), ACCENT, 1.5 * pixel);
    }
    if (this.isShown(item)) highlight(item, ACCENT);

    const { handle } = this;
    if (!handle) return;
    const { foot, knob } = handle;
    strokePath(context, pathThrough([[foot.x, foot.y, knob.x, knob.y]], false), ACCENT, 1.5 * pixel);
    context.fillStyle = '#fff';
    context.fill(circle(knob, 7 * pixel));
    strokePath(context, circle(knob, 7 * pixel), ACCENT, 2 * pixel);
  }
}
