/**
 * Shows the viewer in a sandbox, and does for it what it cannot do there. Whatever the viewer sends, it can only keep a
 * draft of its own map, and have that map labelled again after a click. Page/link.js is the other end.
 */
class Frame {
  /** Added to the policy that the viewer inherits from this page. */
  static #SEAL = '<!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="default-src \'none\'; '
    + 'script-src \'unsafe-inline\'; style-src \'unsafe-inline\'; img-src data:; form-action \'none\'">';

  /** The run that this tab follows, so that a reload goes on following it. */
  static #RUN = 'maplabel.run';
  static #FIRST_PAUSE_MS = 150;
  static #LONGEST_PAUSE_MS = 1500;
  static #MOST_OUTAGES = 5;

  #host;
  /** @type {HTMLIFrameElement | undefined} */
  #frame;
  /** @type {Drafts | undefined} */
  #drafts;
  /** What the last viewer left for the next. @type {unknown} */
  #handover;
  /** @type {((handover: unknown) => void) | undefined} */
  #takeHandover;
  #isRunning = false;

  /** @param {Host} host */
  constructor(host) {
    this.#host = host;
    addEventListener('message', ({ source, data }) => {
      if (source !== null && source === this.#frame?.contentWindow) this.#hear(data ?? {});
    });
  }

  async open() {
    try {
      this.#show(await this.#host.readPage());
    } catch (error) {
      part('notice').textContent = `The map cannot be opened. ${/** @type {Error} */ (error).message}`;
    }
  }

  /** @param {string} page */
  #show(page) {
    const frame = document.createElement('iframe');
    frame.sandbox.add('allow-scripts', 'allow-downloads');
    frame.title = 'The map';
    frame.srcdoc = Frame.#SEAL + page;
    frame.onload = () => frame.focus();
    this.#drafts = new Drafts(page);
    this.#frame?.remove();
    this.#frame = frame;
    document.body.append(frame);
    part('notice').textContent = '';
  }

  /** @param {{type?: unknown, value?: unknown}} message */
  #hear({ type, value }) {
    if (type === 'ready') this.#greet(String(value));
    if (type === 'draft') this.#keep(typeof value === 'string' ? value : null);
    if (type === 'handover') this.#takeHandover?.(value);
    if (type === 'label' && !this.#isRunning) this.#run(() => this.#start(String(value)));
  }

  /** @param {string} type @param {unknown} [value] */
  #tell(type, value) {
    // A sandbox has no origin to name.
    this.#frame?.contentWindow?.postMessage({ type, value }, '*');
  }

  /** @param {string} title */
  #greet(title) {
    document.title = title;
    this.#tell('start', { draft: this.#drafts?.read(), handover: this.#handover });
    this.#handover = undefined;
    const [map, id] = recall('sessionStorage', Frame.#RUN)?.split(' ') ?? [];
    if (id && map === this.#drafts?.map && !this.#isRunning) this.#run(async () => id);
  }

  /** @param {string | null} draft */
  #keep(draft) {
    const isKept = this.#drafts?.write(draft) ?? false;
    window.onbeforeunload = isKept || draft === null ? null : (event) => event.preventDefault();
    this.#tell('kept', isKept);
  }

  /** @param {string} pins */
  async #start(pins) {
    if (navigator.userActivation?.isActive === false) throw new Error('Press the button again.');
    // Written afresh, so that it is one value, and cannot bring other settings with it.
    return this.#host.start(JSON.stringify(JSON.parse(pins)));
  }

  /** @param {() => Promise<string>} start Gives the run's id. */
  async #run(start) {
    this.#isRunning = true;
    try {
      const id = await start();
      remember('sessionStorage', Frame.#RUN, `${this.#drafts?.map} ${id}`);
      await this.#follow(id);
      await this.#replaceMap(id);
    } catch (error) {
      this.#tell('failed', /** @type {Error} */ (error).message);
    }
    remember('sessionStorage', Frame.#RUN, null);
    this.#isRunning = false;
  }

  /** @param {string} id */
  async #follow(id) {
    let outages = 0;
    for (let pause = Frame.#FIRST_PAUSE_MS; ; pause = Math.min(1.1 * pause, Frame.#LONGEST_PAUSE_MS)) {
      try {
        const { status, error, doing, percent } = await this.#host.stateOf(id);
        if (status === 'completed') return;
        if (status === 'failed' || status === 'canceled') throw new Error(error ?? 'The job was canceled.');
        this.#tell('progress', { doing, percent });
        outages = 0;
      } catch (error) {
        if (!(error instanceof Outage) || ++outages > Frame.#MOST_OUTAGES) throw error;
        pause = Frame.#LONGEST_PAUSE_MS;
      }
      await new Promise((resume) => setTimeout(resume, pause));
    }
  }

  /** The draft goes only once the map that holds its corrections is at hand. @param {string} id */
  async #replaceMap(id) {
    this.#host.moveTo(id);
    const page = await this.#host.readPage();
    this.#handover = await new Promise((take) => {
      this.#takeHandover = take;
      this.#tell('leave');
    });
    this.#keep(null);
    this.#show(page);
  }
}

const address = location.pathname.match(ServiceHost.ADDRESS)?.groups;
new Frame(address ? new ServiceHost(address) : new FolderHost()).open();
