/** Ties the map, the side panel and the user's edits together. */
class Viewer {
  edits = new Edits();
  stage = new Stage(this.edits);
  search = /** @type {HTMLInputElement} */ (element('search'));

  #names = new NameList((item) => this.visit(item));
  #unplacedSwitch = /** @type {HTMLInputElement} */ (element('show-unplaced'));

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
    element('pin').onclick = () => this.move(0, 0, 0);
    element('hide').onclick = () => stage.selected && this.edit({ state: 'hidden', item: stage.selected });
    element('release').onclick = () => stage.selected && this.edit({ state: 'released', item: stage.selected });
    element('undo').onclick = () => {
      edits.undo();
      stage.repaint();
      this.select(stage.selected);
    };
    element('save').onclick = () => {
      edits.save();
      this.#showEdits();
    };
    window.onbeforeunload = (event) => {
      if (edits.unsaved) event.preventDefault();
    };

    stage.showUnplaced = this.#unplacedSwitch.checked;
    this.#listNames();
    this.#showEdits();
  }

  /** @param {Item | undefined} item */
  select(item) {
    this.stage.selected = item;
    this.stage.refresh();
    showDetails(item, this.edits, (blocker) => this.visit(blocker));
    this.#showEdits();
  }

  /** Brings an item to the middle, large enough to read, and hands the keyboard to the map. @param {Item} item */
  visit(item) {
    this.stage.camera = this.stage.camera.at(this.edits.placeOf(item), Math.max(this.stage.camera.zoom, 1.5));
    this.select(item);
    this.stage.canvas.focus();
  }

  selectNearest() {
    const { camera, showUnplaced } = this.stage;
    const away = (/** @type {Item} */ item) => Math.hypot(item.x - camera.x, item.y - camera.y);
    /** @type {Item[]} */
    const items = [...map.labels, ...(showUnplaced ? map.unplaced : [])];
    if (items.length > 0) this.select(items.reduce((nearest, item) => (away(item) < away(nearest) ? item : nearest)));
  }

  /** Pins the selected label a step from where it is. @param {number} right @param {number} down @param {number} turn */
  move(right, down, turn) {
    const item = this.stage.selected;
    if (!item) return;
    const { x, y, angle } = this.edits.placeOf(item);
    this.edit({ state: 'pinned', item, x: x + right, y: y + down, angle: angle + turn });
  }

  /** @param {Edit} edit @param {boolean} [continues] */
  edit(edit, continues = false) {
    this.edits.apply(edit, continues);
    if (continues) {
      this.stage.refresh();
    } else {
      this.stage.repaint();
      this.select(edit.item);
    }
  }

  #listNames() {
    this.#names.show(this.search.value, this.#unplacedSwitch.checked);
  }

  #showEdits() {
    const { pins, hidden } = this.edits.toFile();
    const advice = this.edits.unsaved ? ' Not saved yet.' : this.edits.canUndo ? ' Run again with --pins pins.json.' : '';
    element('edits').textContent = `${pins.length} pinned, ${hidden.length} hidden.${advice}`;
    element('save').toggleAttribute('disabled', !this.edits.canUndo && !this.edits.unsaved && pins.length + hidden.length === 0);
    element('undo').toggleAttribute('disabled', !this.edits.canUndo);
  }
}

const viewer = new Viewer();
listenToPointers(viewer);
listenToKeys(viewer);
