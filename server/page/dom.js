// Small helpers. Whatever a user wrote reaches the page through `textContent`, and never as markup.

const MESSAGE_MS = 7000;
let messageTimer = 0;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`#${id} is no ${type.name}`);
  return element;
}

/**
 * Leaves it alone if it says so already, since a screen reader would say it again.
 * @param {string} id
 * @param {string} text
 */
export function write(id, text) {
  const element = find(id, HTMLElement);
  if (element.textContent !== text) element.textContent = text;
}

/** @param {HTMLCanvasElement} canvas */
export function pen(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/** @param {number} ms */
export function sleep(ms) {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/**
 * @param {string} text
 * @param {boolean} [isError]
 */
export function say(text, isError = false) {
  write("message", text);
  find("message", HTMLElement).classList.toggle("error", isError);
  clearTimeout(messageTimer);
  messageTimer = setTimeout(() => write("message", ""), MESSAGE_MS);
}

/** What is still being done, so that quick clicks take effect in their order. */
let queue = Promise.resolve();

/**
 * Does something for the user, and tells of its warnings or its failure.
 * @param {() => Promise<string[]>} action
 */
export function attempt(action) {
  queue = queue.then(action).then(
    (warnings) => say(warnings.join(" · ")),
    (error) => say(error.message, true),
  );
}

/**
 * Sends a slider's value as it moves, with one request at a time.
 * @param {HTMLInputElement} slider
 * @param {(value: number) => Promise<string[]>} send
 */
export function onSlide(slider, send) {
  let isWaiting = false;
  slider.addEventListener("input", () => {
    if (isWaiting) return;
    isWaiting = true;
    attempt(() => {
      isWaiting = false;
      return send(slider.valueAsNumber);
    });
  });
}

/**
 * @typedef {{symbol: string, label: string, act?: () => Promise<string[]>}} Action disabled without `act`
 * @typedef {{title: string, hint: string, actions: Action[]}} Row
 */

/**
 * Fills a list. The focus stays on the button with the same label, or else goes to the heading.
 * @param {string} id
 * @param {Row[]} rows
 */
export function fill(id, rows) {
  const list = find(id, HTMLElement);
  const focused = list.contains(document.activeElement) && document.activeElement?.ariaLabel;
  list.replaceChildren(...rows.map(row));
  if (focused) {
    const same = [...list.querySelectorAll("button")].find((it) => it.ariaLabel === focused && !it.disabled);
    (same ?? list.closest("section")?.querySelector("h2"))?.focus({ preventScroll: true });
  }
}

/** @param {Row} content */
function row({ title, hint, actions }) {
  const words = document.createElement("div");
  words.append(
    Object.assign(document.createElement("span"), { className: "title", textContent: title, dir: "auto" }),
    Object.assign(document.createElement("span"), { className: "hint", textContent: hint }),
  );
  const item = document.createElement("li");
  item.append(words);
  for (const { symbol, label, act } of actions) {
    const look = { className: "quiet", textContent: symbol, title: label, ariaLabel: `${label}: ${title}` };
    const button = Object.assign(document.createElement("button"), look, { disabled: !act });
    if (act) button.addEventListener("click", () => attempt(act));
    item.append(button);
  }
  return item;
}
