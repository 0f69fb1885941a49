import { call, key } from './service.js';

/** Well within the pass's life, even where a browser slows the timers of a tab that is out of sight. */
const RENEW_MS = 5 * 60 * 1000;

/** Tabs share their cookies. They say `left` when one has taken the pass away, and `forget` to drop the key. */
const tabs = new BroadcastChannel('maplabel.access');

/** @type {{ name: string, value: string } | undefined} */
let pass;

/** Shows the key, and sets the cookie that opens results. It lasts only as long as a tab has the key. */
export async function getPass() {
  const renewed = await call('POST', 'home/pass');

  // The key may have been forgotten while the answer was on its way.
  if (!key.value) return;
  pass = renewed;
  setCookie();
}

export function dropPass() {
  removeCookie();
  pass = undefined;
}

/** Drops the key in every tab. The others reload at once, so the cookie must be gone before they hear of it. */
export function forgetKey() {
  dropKey();
  tabs.postMessage('forget');
  location.reload();
}

function forgetHere() {
  dropKey();
  location.reload();
}

function dropKey() {
  key.value = null;
  dropPass();
}

function setCookie() {
  if (pass) writeCookie(`${pass.name}=${pass.value}`);
}

function removeCookie() {
  if (pass) writeCookie(`${pass.name}=; Max-Age=0`);
}

/** @param {string} content */
function writeCookie(content) {
  const path = new URL('results', location.href).pathname;
  document.cookie = `${content}; Path=${path}; SameSite=Lax${location.protocol === 'https:' ? '; Secure' : ''}`;
}

/** If the service is down, the pass that the tab has is all that there is. */
function renew() {
  if (pass) getPass().catch(setCookie);
}

addEventListener('pagehide', () => {
  removeCookie();
  if (pass) tabs.postMessage('left');
});
addEventListener('pageshow', renew);
addEventListener('focus', renew);
setInterval(renew, RENEW_MS);
tabs.addEventListener('message', ({ data }) => data === 'forget' ? forgetHere() : renew());
