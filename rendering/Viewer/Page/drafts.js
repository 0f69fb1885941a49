/**
 * A text that the browser keeps, or null. A sandbox and some privacy settings forbid the stores.
 * @param {'localStorage' | 'sessionStorage'} store @param {string} name
 */
function recall(store, name) {
  try {
    return window[store].getItem(name);
  } catch {
    return null;
  }
}

/**
 * Returns whether the browser took it.
 * @param {'localStorage' | 'sessionStorage'} store @param {string} name @param {string | null} text Null removes it.
 */
function remember(store, name, text) {
  try {
    if (text === null) window[store].removeItem(name);
    else window[store].setItem(name, text);
    return true;
  } catch {
    return false;
  }
}

/** Keeps a map's unsaved work in the browser, under a fingerprint of the whole map, so that no other map gets it. */
class Drafts {
  static #PREFIX = 'maplabel.draft.';
  /** The fingerprints of the maps that have a draft, the newest first. */
  static #LIST = 'maplabel.drafts';
  static #MOST_MAPS = 50;

  /** @param {string} content All of the map. */
  constructor(content) {
    this.map = Drafts.#fingerprint(content);
  }

  /** Where the store is forbidden, the tab's history holds the draft, which outlasts a reload too. */
  read() {
    const inHistory = history.state?.map === this.map ? String(history.state.draft) : null;
    return inHistory ?? recall('localStorage', Drafts.#PREFIX + this.map);
  }

  /** Returns whether it will be there after a reload. @param {string | null} draft */
  write(draft) {
    const isStored = remember('localStorage', Drafts.#PREFIX + this.map, draft);
    if (isStored) this.#list(draft !== null);
    try {
      const state = isStored || draft === null ? null : { map: this.map, draft };
      if (state || history.state) history.replaceState(state, '');
      return true;
    } catch {
      return isStored;
    }
  }

  /** @param {boolean} hasDraft */
  #list(hasDraft) {
    const others = recall('localStorage', Drafts.#LIST)?.split(' ').filter((map) => map && map !== this.map) ?? [];
    const maps = hasDraft ? [this.map, ...others] : others;
    for (const oldest of maps.splice(Drafts.#MOST_MAPS)) remember('localStorage', Drafts.#PREFIX + oldest, null);
    remember('localStorage', Drafts.#LIST, maps.join(' '));
  }

  /** Two hashes of 32 bits, and the length. Web Crypto is missing on plain HTTP. @param {string} text */
  static #fingerprint(text) {
    let first = 0x811c9dc5;
    let second = 0;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      first = Math.imul(first ^ unit, 0x01000193);
      second = Math.imul(second + unit, 0x9e3779b1);
      second ^= second >>> 15;
    }
    return [first >>> 0, second >>> 0, text.length].map((number) => number.toString(36)).join('-');
  }
}
