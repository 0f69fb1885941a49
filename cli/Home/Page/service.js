import { Memory } from './memory.js';

export const key = new Memory('sessionStorage', 'key');

/** Sends `refused` when the service does not accept the key. */
export const access = new EventTarget();

/**
 * Calls a route under /api, and returns its JSON. A failure's message is meant for the user.
 * @param {string} method
 * @param {string} route
 * @param {BodyInit} [body]
 * @returns {Promise<any>}
 */
export async function call(method, route, body) {
  /** @type {Record<string, string>} */
  const headers = key.value ? { 'x-functions-key': asBytes(key.value) } : {};
  const response = await fetch(`api/${route}`, { method, body, headers, cache: 'no-store' }).catch(() => {
    throw new Error(body instanceof FormData
      ? 'The upload broke off. The service may have stopped, or the file may be too large, or have changed since you chose it.'
      : 'The service does not answer. Is maplabel serve still running?');
  });
  if (response.status === 401) {
    access.dispatchEvent(new Event('refused'));
    throw new Error('The service does not accept this key.');
  }
  if (response.ok) return response.status === 204 ? null : response.json();

  // A proxy's refusal is not JSON.
  const refusal = await response.json().catch(() => null);
  throw new Error(refusal?.error ?? `The service answered with the status ${response.status}.`);
}

/**
 * A header holds bytes, so a text goes as UTF-8.
 * @param {string} text
 */
function asBytes(text) {
  return String.fromCharCode(...new TextEncoder().encode(text));
}
