// Keeps the page in step with the sign.

import { change, get } from "./api.js";
import { loadBrightness } from "./brightness.js";
import "./compose.js";
import { attempt, find, sleep, write } from "./dom.js";
import { loadFiles } from "./files.js";
import { showListener } from "./listen.js";
import { watchPanel } from "./panel.js";
import { loadPlaylist, markPlaying, titleOf } from "./playlist.js";

/** @typedef {import("./api.js").Status} Status */

const STATUS_MS = 400;
const resume = find("resume", HTMLButtonElement);

/** @param {Status} status */
function caption({ streaming, playing }) {
  if (streaming) return "A DDP stream has the sign";
  if (!playing) return "";
  return `${playing.source === "notice" ? "Notice" : "Now"}: ${titleOf(playing.item)}`;
}

/** @param {Status} status */
function show(status) {
  const { connected, trouble, listener, playing, sign } = status;
  const well = listener ? "Emulated sign, read from its pins" : "Board connected";
  write("state", trouble ?? (connected ? well : "Looking for the board…"));
  find("state", HTMLElement).classList.toggle("live", connected && !trouble);
  write("playing", caption(status));
  write("hardware", sign ? `sign ${sign.options}` : "");
  resume.hidden = !["show", "notice"].includes(playing?.source ?? "");
  resume.value = playing?.source ?? "";
  write("resume", resume.value === "notice" ? "Dismiss" : "Back to the playlist");
  showListener(listener);
  markPlaying(playing);
}

async function watchStatus() {
  for (let revision = NaN; ; await sleep(STATUS_MS)) {
    try {
      /** @type {Status} */
      const status = await get("status");
      if (status.revision !== revision) {
        await loadFiles();
        await Promise.all([loadPlaylist(), loadBrightness()]);
        revision = status.revision;
      }
      show(status);
    } catch (error) {
      revision = NaN;
      write("state", /** @type {Error} */ (error).message);
      find("state", HTMLElement).classList.remove("live");
    }
    await new Promise(requestAnimationFrame);
  }
}

// A token in the address is in a cookie by now.
history.replaceState(null, "", location.pathname);
resume.addEventListener("click", () => attempt(() => change("DELETE", resume.value)));
watchPanel();
watchStatus();
