/**
 * @typedef {{status: string, error?: string | null, doing: string, percent?: number}} RunState
 *
 * @typedef {object} Host A server that holds a map and can label it again.
 * @property {() => Promise<string>} readPage
 * @property {(pins: string) => Promise<string>} start Gives the run's id.
 * @property {(id: string) => Promise<RunState>} stateOf
 * @property {(id: string) => void} moveTo Makes a completed run's result the map that is shown.
 */

const JSON_TYPE = { 'Content-Type': 'application/json' };

/** A fault that may pass. */
class Outage extends Error {}

/** @param {string} address @param {RequestInit} init @param {string} ifDown */
async function request(address, init, ifDown) {
  return fetch(address, { ...init, cache: 'no-store' }).catch(() => {
    throw new Outage(ifDown);
  });
}

/** Turns a refusal into an error that is meant for the user. @param {Response} response */
async function accepted(response) {
  if (response.ok) return response;
  // A proxy's refusal is not JSON.
  const refusal = await response.json().catch(() => null);
  const cause = refusal?.error ?? `The server answered with the status ${response.status}.`;
  throw response.status >= 500 ? new Outage(cause) : new Error(cause);
}

/** `maplabel view`, which labels its folder again in place. @implements {Host} */
class FolderHost {
  #version = '';

  async readPage() {
    const response = await this.#call('index.html');
    this.#version = response.headers.get('ETag') ?? '';
    return response.text();
  }

  /** @param {string} pins */
  async start(pins) {
    const headers = { ...JSON_TYPE, 'If-Match': this.#version };
    const response = await this.#call('run', { method: 'POST', headers, body: pins });
    return (await response.json()).id;
  }

  /** @param {string} id */
  async stateOf(id) {
    const run = await (await this.#call('run')).json();
    if (run.id !== id) throw new Error('Another tab has labelled this map since. Reload the page.');
    return run;
  }

  moveTo() {}

  /** @param {string} address @param {RequestInit} [init] */
  async #call(address, init = {}) {
    return accepted(await request(address, init, 'The server does not answer. Is maplabel view still running?'));
  }
}

/** The service, where each run is a new job. @implements {Host} */
class ServiceHost {
  /** The three addresses of a job's page: by the home page's pass, by the key, and by a link. */
  static ADDRESS = /^(?<root>.*)\/(?<way>results|api\/maps|api\/shared)\/(?<job>[0-9a-f]{32})\//;

  #key = new ServiceKey();
  #root;
  #way;
  #linked;
  #job;

  /** @param {Record<string, string>} address The groups of ADDRESS. */
  constructor({ root, way, job }) {
    this.#root = location.origin + root;
    this.#way = way;
    this.#linked = way === 'api/shared' ? job : undefined;
    this.#job = location.hash.match(/^#job=([0-9a-f]{32})$/)?.[1] ?? job;
  }

  /** Whether requests rest on the home page's cookie. */
  get #usesPass() {
    return this.#way === 'results' && !this.#key.isKnown;
  }

  async readPage() {
    const address = () => (this.#job === this.#linked ? 'index.html' : `${this.#addressOf(this.#job)}/index.html`);
    return (await this.#call(() => [address(), {}])).text();
  }

  /** @param {string} pins */
  async start(pins) {
    const form = new FormData();
    form.append('settings', new Blob([`{"pins": ${pins}}`]));
    const response = await this.#call(() => (this.#usesPass
      ? [this.#addressOf(this.#job), { method: 'POST', headers: JSON_TYPE, body: pins }]
      : [`${this.#root}/api/maps?previous=${this.#job}`, { method: 'POST', body: form }]));
    return (await response.json()).id;
  }

  /** @param {string} id */
  async stateOf(id) {
    const { status, error, tiles } = await (await this.#call(() => [this.#addressOf(id), {}])).json();
    if (tiles.total === 0) return { status, error, doing: status === 'pending' ? 'waiting for a worker' : 'reading' };
    const doing = tiles.done < tiles.total ? 'labelling tiles' : 'writing';
    return { status, error, doing, percent: (100 * tiles.done) / tiles.total };
  }

  /** A link's secret opens only its own job, so the new one's id goes beside it. @param {string} id */
  moveTo(id) {
    const path = this.#linked ? location.pathname : `${this.#root}/${this.#way}/${id}/index.html`;
    history.replaceState(null, '', path + location.search + (this.#linked ? `#job=${id}` : ''));
    this.#job = id;
  }

  /** @param {string} id */
  #addressOf(id) {
    return `${this.#root}/${this.#usesPass ? 'results' : 'api/maps'}/${id}`;
  }

  /** Asks for the key until the service takes it. @param {() => [string, RequestInit]} compose */
  async #call(compose) {
    for (;;) {
      const [address, init] = compose();
      const headers = { ...init.headers, ...this.#key.headers };
      const response = await request(address, { ...init, headers }, 'The service does not answer.');
      if (response.status !== 401) return accepted(response);
      await this.#key.ask();
    }
  }
}
