// The form that makes an item, and the files that are dropped on the page.

import { change, get } from "./api.js";
import { attempt, find, say } from "./dom.js";
import { fileOf, upload } from "./files.js";
import { editPlaylist } from "./playlist.js";

/** @typedef {import("./api.js").Item} Item */

const form = find("compose", HTMLFormElement);
const kind = /** @type {RadioNodeList} */ (form.elements.namedItem("kind"));
const input = (/** @type {string} */ id) => find(id, HTMLInputElement);
const select = (/** @type {string} */ id) => find(id, HTMLSelectElement);

function showFields() {
  for (const label of form.querySelectorAll("label")) {
    label.hidden = label.dataset.kinds?.split(" ").includes(kind.value) === false;
    // A hidden field must not be required.
    label.control?.toggleAttribute("disabled", label.hidden);
  }
}

/** @returns {Item} */
function content() {
  const color = input("color").value;
  switch (kind.value) {
    case "text":
      return { text: input("text").value, color };
    case "clock":
      return { clock: select("clock").value, color };
    case "countdown":
      return { countdown: new Date(input("countdown").value).toISOString(), color };
    default: {
      const id = select("file").value;
      return fileOf(id)?.kind === "video" ? { video: id } : { picture: id };
    }
  }
}

/**
 * @param {string} how the value of one of the form's buttons
 * @returns {() => Promise<string[]>}
 */
function sender(how) {
  const item = { ...content(), background: input("background").value, sound: select("sound").value || undefined };
  const timed = { ...item, seconds: input("seconds").valueAsNumber || undefined };
  if (how === "add") return () => editPlaylist((items) => items.push(timed));
  return how === "notice" ? () => change("POST", "notice", timed) : () => change("POST", "show", item);
}

/** A video brings its own sound, unless a sound file was chosen. */
function suitSound() {
  const isVideo = fileOf(select("file").value)?.kind === "video";
  if (isVideo && select("sound").value === "tune") select("sound").value = "";
}

/**
 * Uploads files, chooses them in the form, and shows the result.
 * @param {File[]} dropped
 */
async function take(dropped) {
  /** @type {import("./api.js").Status} */
  const status = await get("status");
  for (const file of dropped) {
    say(`Uploading ${file.name}…`);
    const stored = await upload(file, status.max_file_bytes);
    select(stored.kind === "sound" ? "sound" : "file").value = stored.id;
    if (stored.kind === "sound") continue;
    kind.value = "file";
    showFields();
    suitSound();
  }
  if (form.checkValidity()) return sender("show")();
  // A sound with nothing to go with it takes the place of the one that is playing.
  const item = { ...(status.playing?.item ?? { text: "glowcast" }), sound: select("sound").value, seconds: undefined };
  return change("POST", "show", item);
}

/** @param {FileList | null | undefined} list */
function takeAll(list) {
  const dropped = [...(list ?? [])];
  if (dropped.length > 0) attempt(() => take(dropped));
}

form.addEventListener("change", showFields);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(sender(event.submitter?.getAttribute("value") ?? "show"));
});
select("file").addEventListener("change", suitSound);
input("upload").addEventListener("change", () => {
  takeAll(input("upload").files);
  input("upload").value = "";
});
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") takeAll(event.dataTransfer.files);
  });
}
showFields();
