/** @typedef {{canvas: HTMLCanvasElement, camera: Camera}} Snapshot */

/**
 * Keeps the canvas smooth whatever the map's size. A frame only moves two finished pictures, one of the whole map and one
 * of the last view, and draws the selection over them. The next picture is painted out of sight, a few milliseconds a frame.
 */
class Stage {
  static #SLICE_MS = 10;
  static #SETTLE_MS = 90;

  canvas = /** @type {HTMLCanvasElement} */ (element('map'));
  /** @type {Item | undefined} */
  selected;
  /** The labels that do not obey the sentence in view. @type {Label[]} */
  marked = [];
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

  /** @param {Edits} edits */
  constructor(edits) {
    this.#edits = edits;
    new ResizeObserver(() => {
      const { clientWidth, clientHeight } = this.canvas;
      Object.assign(this.canvas,
        { width: Math.max(1, clientWidth * devicePixelRatio), height: Math.max(1, clientHeight * devicePixelRatio) });
      this.camera = new Camera(this.camera.x, this.camera.y, this.camera.zoom, clientWidth, clientHeight);
    }).observe(this.canvas);
  }

  get camera() {
    return this.#camera;
  }

  set camera(camera) {
    this.#camera = camera;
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

  /** The label or marker under a spot of the screen. @param {Point} screen @returns {Item | undefined} */
  itemAt(screen) {
    const spot = this.camera.toMap(screen);
    const away = (/** @type {Point} */ point) => Math.hypot(point.x - spot.x, point.y - spot.y);
    const pinned = this.#edits.all.findLast(({ item, state }) => state === 'pinned' && this.#isIn(this.#footprint(item), spot));
    const markers = this.showUnplaced ? map.unplaced.filter((item) => away(item) < 7 / this.camera.zoom) : [];
    const here = boundsAt(spot);
    return pinned?.item ?? markers.sort((first, second) => away(first) - away(second))[0]
      ?? map.labels.find((label) => overlap(boundsOf(label), here) && this.#isIn(this.#footprint(label), spot));
  }

  /** @param {Path2D} path @param {Point} spot */
  #isIn(path, spot) {
    this.#context.resetTransform();
    return this.#context.isPointInPath(path, spot.x, spot.y);
  }

  /** @param {Item} item */
  #footprint(item) {
    const { x, y, angle } = this.#edits.placeOf(item);
    const path = new Path2D();
    const turn = (isLabel(item) ? item.angle : 0) - angle;
    const matrix = new DOMMatrix().translate(x, y).rotate(turn).translate(-item.x, -item.y);
    if (isLabel(item)) {
      path.addPath(pathThrough(item.boxes, true), matrix);
    } else if (this.#edits.of(item)?.state === 'pinned') {
      const [across, down] = [0.3 * item.size * item.text.length, 0.65 * item.size];
      const [left, top, right, bottom] = [item.x - across, item.y - down, item.x + across, item.y + down];
      path.addPath(pathThrough([[left, top, right, top, right, bottom, left, bottom]], true), matrix);
    } else {
      path.addPath(circle(item, 9 / this.camera.zoom));
    }
    return path;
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
    context.clip(pathThrough([[0, 0, map.width, 0, map.width, map.view.frameHeight, 0, map.view.frameHeight]], true));
    context.fillStyle = map.background;
    context.fillRect(0, 0, map.width, map.height);
    const behind = this.#detail?.camera === this.camera ? undefined : this.#overview;
    for (const { canvas, camera } of [behind, this.#detail].flatMap((shot) => shot ?? [])) {
      const corner = camera.toMap({ x: 0, y: 0 });
      context.drawImage(canvas, corner.x, corner.y, camera.width / camera.zoom, camera.height / camera.zoom);
    }

    const pixel = 1 / this.camera.zoom;
    for (const edit of this.#edits.all.filter(({ state }) => state !== 'released')) {
      paintEdit(context, edit, this.camera.zoom);
      context.setLineDash([3 * pixel, 3 * pixel]);
      strokePath(context, this.#footprint(edit.item), edit.state === 'pinned' ? ACCENT : '#888', pixel);
      context.setLineDash([]);
    }
    for (const label of this.marked) strokePath(context, this.#footprint(label), ALARM, 2 * pixel);
    if (this.selected) this.#drawSelection(this.selected, pixel);
  }

  /** @param {Item} item @param {number} pixel */
  #drawSelection(item, pixel) {
    const highlight = (/** @type {Item} */ shown, /** @type {string} */ color) => {
      const footprint = this.#footprint(shown);
      this.#context.fillStyle = `${color}26`;
      this.#context.fill(footprint);
      if (!isLabel(shown) || shown.boxes.length === 1) strokePath(this.#context, footprint, color, 1.5 * pixel);
    };
    if (isLabel(item)) item.hints.forEach((hint) => strokePath(this.#context, circle(hint, 4 * pixel), '#8a3fb3', 2 * pixel));
    else item.blockedBy.forEach((index) => highlight(map.labels[index], ALARM));
    highlight(item, ACCENT);
  }
}
