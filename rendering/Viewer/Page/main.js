/** Ties the map, the side panel and the user's edits together. */
class Viewer {
  edits = new Edits();
  stage = new Stage(this.edits);
  search = field('search');

  #names = new NameList((item) => this.visit(item));
  #unplacedSwitch = field('show-unplaced');
  #isDragging = false;
  /** @type {Editor} */
  #editor = new Editor(this);
  /** @type {CorrectionList} */
  #corrections = new CorrectionList(this);
  /** @type {Desk} */
  #desk = new Desk(this);

  constructor() {
    const { stage, edits } = this;
    document.title = `${map.title} · MapLabel`;
    element('title').textContent = map.title;
    element('credits').textContent = map.credits;
    element('counts').textContent = `${counted(map.labels.length, 'label')} · ${map.unplaced.length.toLocaleString('en')} unplaced`;

    new SentenceList((item) => this.visit(item), (labels) => {
      stage.marked = labels;
      stage.refresh();
    });
    this.search.oninput = () => this.#listNames();
    this.#unplacedSwitch.onchange = () => {
      stage.showUnplaced = this.#unplacedSwitch.checked;
      stage.repaint();
      this.#listNames();
    };
    element('zoom-in').onclick = () => (stage.camera = stage.camera.zoomed(1.5));
    element('zoom-out').onclick = () => (stage.camera = stage.camera.zoomed(1 / 1.5));
    element('zoom-fit').onclick = () => (stage.camera = Camera.whole(stage.camera.width, stage.camera.height));
    element('undo').onclick = () => this.#edit(() => edits.undo());
    element('discard').onclick = () => this.#edit(() => edits.discard());

    stage.showUnplaced = this.#unplacedSwitch.checked;
    this.#listNames();
    this.#desk.show();
    this.#desk.open();
  }

  /** @param {Item | undefined} item */
  select(item) {
    const isOther = item !== this.stage.selected;
    // A field that kept the focus would go on showing the last label's value.
    if (isOther && element('editor').contains(document.activeElement)) this.stage.canvas.focus();
    this.stage.selected = item;
    this.stage.refresh();
    showDetails(item, this.edits, (blocker) => this.visit(blocker));
    this.#editor.show(item);
    // In a low panel, the name wins over the last of the controls.
    for (const id of isOther && item ? ['editor', 'name'] : []) element(id).scrollIntoView({ block: 'nearest' });
  }

  /** Brings an item to the middle, and hands the keyboard to the map. @param {Item} item */
  visit(item) {
    this.lookAt(this.stage.isShown(item) ? this.stage.previewOf(item).place : item);
    this.select(item);
    this.stage.canvas.focus();
  }

  /** Comes near enough to read. @param {Point} point */
  lookAt(point) {
    this.stage.camera = this.stage.camera.at(point, Math.max(this.stage.camera.zoom, 1.5));
  }

  selectNearest() {
    const { camera, showUnplaced } = this.stage;
    const away = (/** @type {Item} */ item) => distance(item, camera);
    const shown = showUnplaced ? items : map.labels;
    if (shown.length > 0) this.select(shown.reduce((nearest, item) => (away(item) < away(nearest) ? item : nearest)));
  }

  /**
   * Takes the selected label a step from where it is.
   * @param {number} right @param {number} down @param {number} turn
   */
  move(right, down, turn) {
    const item = this.stage.selected;
    if (!item || !canCorrect(item)) return;
    const { x, y, angle } = this.stage.previewOf(item).place;
    this.put(item, { x: x + right, y: y + down, angle: angle + turn });
  }

  /**
   * The engine shows no label whose centre is beyond the frame.
   * @param {Item} item @param {Place} place @param {boolean} [continues]
   */
  put(item, place, continues = false) {
    const x = clamp(place.x, 1, map.width - 1);
    const y = clamp(place.y, 1, map.view.frameHeight - 1);
    this.change(item, { place: { x, y, angle: withinHalfTurn(place.angle) }, hidden: false }, continues);
  }

  /**
   * @param {Item} item @param {Change} change @param {boolean} [continues] Part of the same drag or word as the last.
   */
  change(item, change, continues = false) {
    if (this.#desk.isBusy) return;
    if (!this.edits.of(item)) this.stage.repaint();
    this.edits.apply(item, change, continues);
    this.select(item);
    if (!this.#isDragging) this.#settle();
  }

  /** The lists and the draft wait until a drag ends. @param {boolean} isDragging */
  set isDragging(isDragging) {
    if (this.#isDragging && !isDragging) this.#settle();
    this.#isDragging = isDragging;
  }

  release() {
    const item = this.stage.selected;
    if (item) this.#edit(() => this.edits.release(item));
  }

  /** @param {Entry} entry */
  drop(entry) {
    this.#edit(() => this.edits.drop(entry));
  }

  showAll() {
    this.stage.repaint();
    this.select(this.stage.selected);
    this.#corrections.show();
    this.#desk.show();
  }

  /** @param {() => void} action */
  #edit(action) {
    if (this.#desk.isBusy) return;
    action();
    this.showAll();
    this.#desk.keep();
  }

  #settle() {
    this.#corrections.show();
    this.#desk.keep();
  }

  #listNames() {
    this.#names.show(this.search.value, this.#unplacedSwitch.checked);
  }
}

const viewer = new Viewer();
listenToPointers(viewer);
listenToKeys(viewer);
