/** How near to the handle a press must be, in screen px. */
const HANDLE_REACH = { touch: 22, other: 11 };

/** A label that is turned to within so many degrees of level is set level. */
const LEVEL_PULL = 2;
const ANGLE_STEP = 15;

/**
 * Mouse, pen and touch: a click selects, dragging a legible label moves it, dragging its handle turns it, any other
 * drag pans, and the wheel or a pinch zooms.
 * @param {Viewer} viewer
 */
function listenToPointers(viewer) {
  const { stage } = viewer;
  const { canvas } = stage;
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  /** @type {{start: Point, item?: Item, from?: Place, turns?: boolean, moved: boolean} | undefined} */
  let press;

  const spotOf = (/** @type {MouseEvent} */ event) => ({ x: event.offsetX, y: event.offsetY });

  /** @param {PointerEvent} event */
  function isOnHandle(event) {
    const { handle, camera } = stage;
    const reach = HANDLE_REACH[event.pointerType === 'touch' ? 'touch' : 'other'];
    return handle !== undefined && distance(handle.knob, camera.toMap(spotOf(event))) * camera.zoom <= reach;
  }

  /** @param {Place} from @param {Point} start @param {PointerEvent} event */
  function turned(from, start, event) {
    const bearing = (/** @type {Point} */ screen) => {
      const { x, y } = stage.camera.toMap(screen);
      return Math.atan2(from.y - y, x - from.x) / RADIANS;
    };
    const angle = withinHalfTurn(from.angle + bearing(spotOf(event)) - bearing(start));
    const step = event.shiftKey ? ANGLE_STEP : 1;
    return { ...from, angle: Math.abs(angle) <= LEVEL_PULL ? 0 : step * Math.round(angle / step) };
  }

  /** @param {Place} from @param {Point} start @param {PointerEvent} event */
  function shifted(from, start, event) {
    const { x, y } = spotOf(event);
    return { ...from, x: from.x + (x - start.x) / stage.camera.zoom, y: from.y + (y - start.y) / stage.camera.zoom };
  }

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    const start = spotOf(event);
    const turns = isOnHandle(event);
    const item = turns ? stage.selected : stage.itemAt(start);
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, start);
    // A finger covers too much to aim with, so it moves only the label that is already selected.
    const drags = item && stage.canDrag(item) && (event.pointerType !== 'touch' || item === stage.selected);
    const from = drags ? stage.previewOf(item).place : undefined;
    press = pointers.size > 1 ? { start, moved: true } : { start, item, from, turns, moved: false };
  };

  canvas.onpointermove = (event) => {
    const [spot, last] = [spotOf(event), pointers.get(event.pointerId)];
    if (!press || !last) {
      const item = stage.itemAt(spot);
      const overItem = item && (stage.canDrag(item) ? 'over-label' : 'over-marker');
      canvas.className = isOnHandle(event) ? 'over-handle' : overItem ?? '';
      canvas.title = isOnHandle(event) ? 'Drag to turn the label' : item?.text ?? '';
      return;
    }
    if (!press.moved && distance(spot, press.start) < 4) return;

    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      stage.camera = stage.camera.zoomed(distance(spot, other) / Math.max(1, distance(last, other)), other);
    } else if (press.item && press.from) {
      viewer.isDragging = true;
      viewer.put(press.item, (press.turns ? turned : shifted)(press.from, press.start, event), press.moved);
    } else {
      stage.camera = stage.camera.panned(last.x - spot.x, last.y - spot.y);
    }
    press.moved = true;
    pointers.set(event.pointerId, spot);
  };

  canvas.onpointerup = canvas.onpointercancel = (event) => {
    pointers.delete(event.pointerId);
    viewer.isDragging = false;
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
  const withControl = { s: click('save'), z: click('undo'), enter: click('relabel') };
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
    const [key, arrow] = [event.key.toLowerCase(), arrows[event.key]];
    const editing = event.target instanceof Element && event.target.matches('#type :is(input, textarea)');
    const typing = editing || event.target === viewer.search;
    const stops = [viewer.search, ...element('results').querySelectorAll('button')];
    const stop = stops.findIndex((control) => control === event.target);
    // AltGr, which some keyboards need for brackets, counts as Ctrl and Alt together.
    if ((event.ctrlKey && !event.altKey) || event.metaKey) return typing && key === 'z' ? undefined : withControl[key];
    if (editing) return key === 'escape' ? () => stage.canvas.focus() : undefined;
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
