/**
 * The element that the page must have.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function find(selector, type, within = document) {
  const element = within.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`The page has no ${selector}.`);
}

/**
 * A copy of a template's element.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 */
export function copyOf(selector, type) {
  return find('*', type, document.importNode(find(selector, HTMLTemplateElement).content, true));
}

/**
 * Sets an element's text. Text that is the same stays untouched, so it is not announced again and a selection in it holds.
 * @param {string} selector
 * @param {string} text
 * @param {ParentNode} [within]
 */
export function say(selector, text, within = document) {
  const element = find(selector, Element, within);
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {string} selector
 * @param {boolean} shown
 * @param {ParentNode} [within]
 */
export function show(selector, shown, within = document) {
  find(selector, HTMLElement, within).hidden = !shown;
}

/**
 * @param {string} selector
 * @param {(event: MouseEvent) => void} action
 * @param {ParentNode} [within]
 */
export function onClick(selector, action, within = document) {
  find(selector, HTMLElement, within).addEventListener('click', action);
}

/**
 * Runs an action, and shows its failure in an element, or clears the last one.
 * @param {string} selector
 * @param {() => Promise<void>} action
 */
export async function reportingTo(selector, action) {
  try {
    await action();
    say(selector, '');
  } catch (error) {
    say(selector, error instanceof Error ? error.message : String(error));
  }
}
