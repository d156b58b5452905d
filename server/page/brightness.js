// The brightness, and the times of day at which the sign dims.

import { change, get } from "./api.js";
import { attempt, fill, find, onSlide, write } from "./dom.js";

/** @typedef {import("./api.js").Span} Span */

const slider = find("brightness", HTMLInputElement);

/** @returns {Promise<import("./api.js").Brightness>} */
const fetchBrightness = () => get("brightness");

/** @param {(spans: Span[]) => Span[]} edit */
async function editDimming(edit) {
  const warnings = await change("PUT", "brightness", { dimming: edit((await fetchBrightness()).dimming) });
  await loadBrightness();
  return warnings;
}

export async function loadBrightness() {
  const { percent, dimming } = await fetchBrightness();
  if (document.activeElement !== slider) slider.valueAsNumber = percent;
  write("percent", `${slider.value}%`);
  const row = (/** @type {Span} */ span) => {
    const act = () => editDimming((spans) => spans.filter((it) => JSON.stringify(it) !== JSON.stringify(span)));
    const title = `${span.from} to ${span.until}`;
    return { title, hint: `at most ${span.percent}%`, actions: [{ symbol: "✕", label: "Remove", act }] };
  };
  fill("dimming", dimming.map(row));
}

slider.addEventListener("input", () => write("percent", `${slider.value}%`));
onSlide(slider, (percent) => change("PUT", "brightness", { percent }));
find("dim", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  const [from, until, percent] = ["from", "until", "percent"].map((it) => find(`dim-${it}`, HTMLInputElement).value);
  attempt(() => editDimming((spans) => [...spans, { from, until, percent: Number(percent) }]));
});
