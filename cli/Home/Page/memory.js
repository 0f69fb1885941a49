/** One text that the browser keeps. Where the browser forbids that, it lasts as long as the page. */
export class Memory {
  /** @type {string | null} */
  #value = null;
  #store;
  #name;

  /**
   * @param {'localStorage' | 'sessionStorage'} store
   * @param {string} name
   */
  constructor(store, name) {
    this.#store = store;
    this.#name = `maplabel.${name}`;
    this.#ifAllowed(kept => { this.#value = kept.getItem(this.#name); });
  }

  get value() { return this.#value; }

  set value(value) {
    this.#value = value;
    this.#ifAllowed(kept => value === null ? kept.removeItem(this.#name) : kept.setItem(this.#name, value));
  }

  /** @param {(kept: Storage) => void} action */
  #ifAllowed(action) {
    try {
      action(window[this.#store]);
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
    }
  }
}
