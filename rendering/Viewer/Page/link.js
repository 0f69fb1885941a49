/**
 * @typedef {object} LinkListener
 * @property {(start: {draft?: string | null, handover?: Handover}) => void} start
 * @property {(isKept: boolean) => void} kept Tells whether the draft will be there after a reload.
 * @property {(progress: {doing: string, percent?: number}) => void} progress
 * @property {(cause: string) => void} failed
 * @property {() => void} leave Asks for the handover.
 */

/**
 * The viewer's way to the outside. A server shows it in a frame, whose page keeps its draft and has the map labelled
 * again: Frame/frame.js is the other end. Without one, the viewer keeps its draft itself.
 */
class Link {
  /** Whether a server's page has answered. */
  isServed = false;

  #listener;
  /** @type {Drafts | undefined} */
  #drafts;

  /** @param {LinkListener} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  open() {
    if (window.parent === window || location.href !== 'about:srcdoc') {
      this.#drafts = new Drafts(element('data').textContent ?? '');
      this.#listener.start({ draft: this.#drafts.read() });
      return;
    }

    addEventListener('message', ({ source, data }) => {
      if (source !== window.parent || !Object.hasOwn(this.#listener, data?.type)) return;
      this.isServed = true;
      /** @type {Record<string, (value: any) => void>} */ (this.#listener)[data.type](data.value);
    });
    this.tell('ready', document.title);
  }

  /** @param {string | null} draft */
  keep(draft) {
    if (this.#drafts) this.#listener.kept(this.#drafts.write(draft));
    else this.tell('draft', draft);
  }

  /** @param {'ready' | 'draft' | 'label' | 'handover'} type @param {unknown} value */
  tell(type, value) {
    window.parent.postMessage({ type, value }, '*');
  }
}
