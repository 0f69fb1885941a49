/** The reasons for which the engine has no label to give, however it is asked. */
const BEYOND_ASKING = ['missing-glyph', 'below-min-zoom', 'above-max-zoom', 'below-min-length', 'hidden'];

/** Whether a correction to it can take effect. @param {Item} item */
function canCorrect(item) {
  const frame = { left: 0, top: 0, right: map.width, bottom: map.view.frameHeight };
  return isLabel(item) || (!BEYOND_ASKING.includes(item.reason) && overlap(frame, boundsAt(item)));
}

/** Whether it is pinned where this page shows it: it has a label, or the engine found no place. @param {Item} item */
function needsPlace(item) {
  return isLabel(item) || correctionOf(item)?.fault !== undefined;
}

/** The controls that correct the selected label. */
class Editor {
  #edits;
  /**
   * The field whose last change can still be carried on, so that typing a word is undone at once.
   * @type {Element | undefined}
   */
  #typingIn;

  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.#edits = viewer.edits;
    const preview = () => viewer.stage.selected && viewer.stage.previewOf(viewer.stage.selected);

    /** @param {string} id @param {(value: string, preview: Preview) => Change} changeOf */
    const onInput = (id, changeOf) => {
      const input = field(id);
      input.oninput = () => {
        const shown = preview();
        if (!shown || input.value.trim() === '' || !input.checkValidity()) return;
        viewer.change(shown.item, changeOf(input.value, shown), this.#typingIn === input);
        this.#typingIn = input;
      };
      input.onblur = () => {
        this.#typingIn = undefined;
        this.show(viewer.stage.selected);
      };
    };
    onInput('reword', (text, { item }) => ({ reword: text.trim() === item.text ? null : text.trim() }));
    onInput('font-size', (size) => ({ style: { fontSize: Number(size) } }));
    onInput('color', (color) => ({ style: { color } }));
    onInput('angle', (angle, { place }) => ({ place: { ...place, angle: Number(angle) }, hidden: false }));

    for (const key of TYPE_SWITCHES) {
      element(key).onclick = () => {
        const shown = preview();
        if (shown) viewer.change(shown.item, { style: { [key]: !shown.type[key] } });
      };
    }
    element('pin').onclick = () => {
      const shown = preview();
      if (shown && needsPlace(shown.item)) viewer.put(shown.item, shown.place);
      else if (shown) viewer.change(shown.item, {});
    };
    element('hide').onclick = () => {
      const shown = preview();
      if (shown) viewer.change(shown.item, { hidden: !shown.change.hidden });
    };
    element('release').onclick = () => viewer.release();
  }

  /** @param {Item | undefined} item */
  show(item) {
    if (!item) return;
    const change = this.#edits.of(item);
    const isShown = isLabel(item) || change !== undefined;
    const canBePinned = isLabel(item) || (canCorrect(item) && !change);
    const wasHidden = !isLabel(item) && item.reason === 'hidden';
    Editor.#offer('pin', canBePinned, isLabel(item) ? 'Pin here' : 'Give it a label');
    Editor.#offer('hide', isLabel(item), change?.hidden ? 'Show' : 'Hide');
    Editor.#offer('release', this.#edits.holds(item), wasHidden ? 'Show again' : 'Release');
    element('type').hidden = !isShown || change?.hidden === true;
    if (!isShown) return;

    const { type, wording, place, isRough } = Preview.of(item, change);
    const color = type.color.slice(0, '#rrggbb'.length);
    const values = { reword: wording, 'font-size': type.fontSize, color, angle: rounded(place.angle) };
    for (const [id, value] of Object.entries(values)) {
      if (field(id) !== document.activeElement) field(id).value = String(value);
    }
    for (const key of TYPE_SWITCHES) element(key).ariaPressed = String(type[key]);
    element('rough').hidden = !isRough;
  }

  /**
   * A disabled button does not answer its key either.
   * @param {string} id @param {boolean} isOffered @param {string} text
   */
  static #offer(id, isOffered, text) {
    Object.assign(element(id), { hidden: !isOffered, disabled: !isOffered, textContent: text });
  }
}
