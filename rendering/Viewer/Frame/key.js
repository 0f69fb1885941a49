/** The service's key in this tab, which never reaches the viewer. */
class ServiceKey {
  /** The home page's name for it, so that a tab which has shown the key there needs no other. */
  static #NAME = 'maplabel.key';

  /** @type {string | null} */
  #value = new URLSearchParams(location.search).get('code') ?? recall('sessionStorage', ServiceKey.#NAME);

  constructor() {
    // The home page says when the key is to be forgotten. A reload then leads to its gate.
    new BroadcastChannel('maplabel.access').onmessage = ({ data }) => {
      if (data !== 'forget') return;
      remember('sessionStorage', ServiceKey.#NAME, null);
      location.reload();
    };
  }

  get isKnown() {
    return this.#value !== null;
  }

  /** A header holds bytes, so the key goes as UTF-8. @returns {Record<string, string>} */
  get headers() {
    if (this.#value === null) return {};
    return { 'x-functions-key': String.fromCharCode(...new TextEncoder().encode(this.#value)) };
  }

  /** Resolves once the user has entered a key. @returns {Promise<void>} */
  ask() {
    const gate = /** @type {HTMLDialogElement} */ (part('gate'));
    const input = /** @type {HTMLInputElement} */ (part('key'));
    part('gate-problem').textContent = this.isKnown ? 'The service does not accept this key.' : '';
    this.#set(null);
    gate.showModal();
    return new Promise((resolve, reject) => {
      const giveUp = () => {
        gate.close();
        reject(new Error('This needs the service’s key.'));
      };
      part('no-key').onclick = giveUp;
      gate.oncancel = giveUp;
      part('key-form').onsubmit = (event) => {
        event.preventDefault();
        this.#set(input.value);
        input.value = '';
        gate.close();
        resolve();
      };
    });
  }

  /** @param {string | null} value */
  #set(value) {
    this.#value = value;
    remember('sessionStorage', ServiceKey.#NAME, value);
  }
}

/** @param {string} id */
function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}
