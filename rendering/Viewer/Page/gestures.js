/** Where text is smaller than this on the screen, a drag is meant to pan. */
const LEGIBLE_SIZE = 7;

/**
 * Mouse, pen and touch: a click selects, dragging a legible label pins it, any other drag pans, and the wheel or a pinch zooms.
 * @param {Viewer} viewer
 */
function listenToPointers(viewer) {
  const { stage, edits } = viewer;
  const { canvas } = stage;
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  /** @type {{start: Point, item?: Item, from?: Point & {angle: number}, moved: boolean} | undefined} */
  let press;

  const spotOf = (/** @type {MouseEvent} */ event) => ({ x: event.offsetX, y: event.offsetY });
  const distance = (/** @type {Point} */ a, /** @type {Point} */ b) => Math.hypot(a.x - b.x, a.y - b.y);
  const canDrag = (/** @type {Item} */ item) => item.size * stage.camera.zoom >= LEGIBLE_SIZE && (isLabel(item) || edits.displaces(item));

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    const start = spotOf(event);
    const item = stage.itemAt(start);
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, start);
    // A finger covers too much to aim with, so it moves only the label that is already selected.
    const drags = item && canDrag(item) && (event.pointerType !== 'touch' || item === stage.selected);
    press = pointers.size > 1 ? { start, moved: true } : { start, item, from: drags ? edits.placeOf(item) : undefined, moved: false };
  };

  canvas.onpointermove = (event) => {
    const [spot, last] = [spotOf(event), pointers.get(event.pointerId)];
    if (!press || !last) {
      const item = stage.itemAt(spot);
      canvas.className = !item ? '' : canDrag(item) ? 'over-label' : 'over-marker';
      canvas.title = item?.text ?? '';
      return;
    }
    if (!press.moved && distance(spot, press.start) < 4) return;

    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      stage.camera = stage.camera.zoomed(distance(spot, other) / Math.max(1, distance(last, other)), other);
    } else if (press.item && press.from) {
      const { start, item, from } = press;
      const [x, y] = [from.x + (spot.x - start.x) / stage.camera.zoom, from.y + (spot.y - start.y) / stage.camera.zoom];
      viewer.edit({ state: 'pinned', item, x, y, angle: from.angle }, press.moved);
    } else {
      stage.camera = stage.camera.panned(last.x - spot.x, last.y - spot.y);
    }
    press.moved = true;
    pointers.set(event.pointerId, spot);
  };

  canvas.onpointerup = canvas.onpointercancel = (event) => {
    pointers.delete(event.pointerId);
    if (press && !press.moved && event.type === 'pointerup') viewer.select(press.item);
    if (pointers.size === 0) press = undefined;
  };

  canvas.addEventListener('wheel', (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    stage.camera = stage.camera.zoomed(2 ** (-pixels / (event.ctrlKey ? 80 : 300)), spotOf(event));
  }, { passive: false });
}

/** @param {Viewer} viewer */
function listenToKeys(viewer) {
  const { stage } = viewer;
  const click = (/** @type {string} */ id) => () => element(id).click();

  /** @type {Record<string, [number, number]>} */
  const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  /** @type {Record<string, () => void>} */
  const withControl = { s: click('save'), z: click('undo') };
  /** @type {Record<string, () => void>} */
  const plain = {
    '+': click('zoom-in'), '=': click('zoom-in'), '-': click('zoom-out'), 0: click('zoom-fit'),
    p: click('pin'), h: click('hide'), r: click('release'), u: click('show-unplaced'),
    '[': () => viewer.move(0, 0, 5),
    ']': () => viewer.move(0, 0, -5),
    '/': () => viewer.search.select(),
    escape: () => viewer.select(undefined),
  };

  /** @param {KeyboardEvent} event @returns {(() => void) | undefined} */
  function actionFor(event) {
    const [key, arrow, typing] = [event.key.toLowerCase(), arrows[event.key], event.target === viewer.search];
    const stops = [viewer.search, ...element('results').querySelectorAll('button')];
    const stop = stops.findIndex((control) => control === event.target);
    // AltGr, which some keyboards need for brackets, counts as Ctrl and Alt together.
    if ((event.ctrlKey && !event.altKey) || event.metaKey) return typing && key === 'z' ? undefined : withControl[key];
    if (stop >= 0 && arrow?.[1]) return () => stops[stop + arrow[1]]?.focus();
    if (typing) return key === 'enter' && !event.isComposing ? () => stops[1]?.click() : undefined;
    if (arrow && event.altKey) return undefined;
    if (arrow && event.shiftKey) return () => viewer.move(2 * arrow[0], 2 * arrow[1], 0);
    if (arrow) return () => (stage.camera = stage.camera.panned(80 * arrow[0], 80 * arrow[1]));
    return key === 'enter' && event.target === stage.canvas ? () => viewer.selectNearest() : plain[key];
  }

  document.onkeydown = (event) => {
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  };
}
