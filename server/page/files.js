// The files that the sign keeps.

import { change, get, request } from "./api.js";
import { fill, find } from "./dom.js";

/** @typedef {import("./api.js").StoredFile} StoredFile */

/** @type {StoredFile[]} */
let files = [];

/** @param {string} id */
export function fileOf(id) {
  return files.find((file) => file.id === id);
}

/**
 * Keeps the choice if it is still there.
 * @param {string} id
 * @param {HTMLOptionElement[]} options
 */
function offer(id, options) {
  const select = find(id, HTMLSelectElement);
  const chosen = options.find((option) => option.value === select.value);
  select.replaceChildren(...options);
  if (chosen) select.value = chosen.value;
}

/** @param {StoredFile} file */
function row({ id, name, kind, bytes }) {
  const act = async () => {
    await change("DELETE", `files/${id}`);
    await loadFiles();
    return [];
  };
  const size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
  return { title: name, hint: `${kind} · ${size}`, actions: [{ symbol: "✕", label: "Delete", act }] };
}

export async function loadFiles() {
  ({ files } = await get("files"));
  fill("files", files.map(row));
  const options = (/** @type {boolean} */ isSound) =>
    files.filter((file) => (file.kind === "sound") === isSound).map((file) => new Option(file.name, file.id));
  const pictures = options(false);
  offer("file", pictures.length > 0 ? pictures : [new Option("Drop one on this page first", "")]);
  offer("sound", [new Option("Built-in tune", "tune"), new Option("None (or video’s)", ""), ...options(true)]);
}

/**
 * @param {File} file
 * @param {number} limit in bytes
 * @returns {Promise<StoredFile>}
 */
export async function upload(file, limit) {
  if (file.size > limit) throw new Error(`${file.name}: a file may have up to ${limit / 2 ** 20} MiB`);
  const stored = await (await request("POST", `files?name=${encodeURIComponent(file.name)}`, file)).json();
  await loadFiles();
  return stored;
}
