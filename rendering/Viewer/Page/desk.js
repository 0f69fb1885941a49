/** The foot of the side panel: what becomes of the user's work. It is kept, saved, or sent to be labelled again. */
class Desk {
  /** While a run is under way, a change would be lost, so none is taken. */
  isBusy = false;

  #viewer;
  #isKept = true;
  #link = new Link({
    start: (start) => this.#start(start),
    kept: (isKept) => {
      this.#isKept = isKept;
      this.show();
    },
    progress: (progress) => this.#showProgress(progress),
    failed: (cause) => {
      this.#showProgress(undefined);
      element('problem').textContent = `The map was not labelled again, and your corrections are still here.\n${cause}`;
    },
    leave: () => this.#link.tell('handover', handoverOf(this.#viewer.edits, this.#viewer.stage.camera)),
  });

  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.#viewer = viewer;
    element('relabel').onclick = () => this.#relabel();
    element('save').onclick = () => {
      viewer.edits.save();
      this.keep();
    };
    window.onbeforeunload = (event) => {
      if (viewer.edits.unsaved && !this.#isKept) event.preventDefault();
    };
  }

  open() {
    this.#link.open();
  }

  keep() {
    this.#link.keep(this.#viewer.edits.toDraft());
    this.show();
  }

  show() {
    const { count, unsaved, canUndo } = this.#viewer.edits;
    const kept = this.#isKept ? 'kept in this browser' : 'which this browser cannot keep: save before you leave';
    element('edits').textContent = count === 0 ? '' : `${counted(count, 'change')}, ${unsaved ? kept : 'saved'}.`;
    element('hint').hidden = count === 0 || this.#link.isServed;
    element('relabel').hidden = !this.#link.isServed;
    const enabled = {
      relabel: count > 0 && this.#link.isServed,
      save: count + entries.length > 0,
      undo: canUndo,
      discard: count > 0,
    };
    for (const [id, isEnabled] of Object.entries(enabled)) {
      element(id).toggleAttribute('disabled', !isEnabled || (this.isBusy && id !== 'save'));
    }
  }

  /** @param {{draft?: string | null, handover?: Handover}} start */
  #start({ draft, handover }) {
    const { stage, edits } = this.#viewer;
    if (draft) edits.restore(draft);
    if (handover) {
      stage.camera = stage.camera.at(handover.camera, handover.camera.zoom);
      showChanges(this.#viewer, handover);
    }
    this.#viewer.showAll();
  }

  #relabel() {
    this.#showProgress({ doing: 'starting' });
    this.#link.tell('label', this.#viewer.edits.toFile());
  }

  /** @param {{doing: string, percent?: number} | undefined} progress */
  #showProgress(progress) {
    this.isBusy = progress !== undefined;
    element('problem').textContent = '';
    element('running').hidden = !this.isBusy;
    element('doing').textContent = progress ? `Labelling again: ${progress.doing}…` : '';
    element('editor').toggleAttribute('disabled', this.isBusy);
    if (progress?.percent) element('progress').setAttribute('value', String(progress.percent));
    else element('progress').removeAttribute('value');
    this.show();
  }
}
