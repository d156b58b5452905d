// The playlist, and its order.

import { change, get } from "./api.js";
import { fill, find } from "./dom.js";
import { fileOf } from "./files.js";

/** @typedef {import("./api.js").Item} Item */

/** @param {Item} item */
export function titleOf(item) {
  if (item.clock) return "Clock";
  if (item.countdown) return `Countdown to ${new Date(item.countdown).toLocaleString()}`;
  return item.text ?? fileOf(item.picture ?? item.video ?? "")?.name ?? "A file";
}

/** @param {Item} item */
function hintOf({ seconds, sound, video }) {
  const heard = sound ? (fileOf(sound)?.name ?? "built-in tune") : video ? "its own sound" : "silent";
  return `${seconds ? `${seconds} s` : "to its end"} · ${heard}`;
}

/** @returns {Promise<{items: Item[]}>} */
const fetchPlaylist = () => get("playlist");

/**
 * Changes the playlist as the sign has it now, which someone else may have edited too.
 * @param {(items: Item[]) => void} edit
 */
export async function editPlaylist(edit) {
  const { items } = await fetchPlaylist();
  edit(items);
  const warnings = await change("PUT", "playlist", { items });
  await loadPlaylist();
  return warnings;
}

/**
 * @param {Item} item
 * @param {number} index
 * @param {Item[]} all
 * @returns {import("./dom.js").Row}
 */
function row(item, index, all) {
  const move = (/** @type {number | null} */ to) => () =>
    editPlaylist((items) => {
      if (JSON.stringify(items[index]) !== JSON.stringify(item)) throw new Error("The playlist has changed; try again");
      items.splice(index, 1);
      if (to !== null) items.splice(to, 0, item);
    });
  const actions = [
    { symbol: "↑", label: "Move up", act: index > 0 ? move(index - 1) : undefined },
    { symbol: "↓", label: "Move down", act: index + 1 < all.length ? move(index + 1) : undefined },
    { symbol: "✕", label: "Remove", act: move(null) },
  ];
  return { title: titleOf(item), hint: hintOf(item), actions };
}

export async function loadPlaylist() {
  const { items } = await fetchPlaylist();
  fill("playlist", items.map(row));
  find("no-playlist", HTMLElement).hidden = items.length > 0;
}

/** @param {import("./api.js").Playing | null} playing */
export function markPlaying(playing) {
  [...find("playlist", HTMLElement).children].forEach((item, index) => {
    item.ariaCurrent = String(playing?.source === "playlist" && playing.index === index);
  });
}
