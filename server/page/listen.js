// Plays what the simulated photodiode hears, and moves it about the room.

import { change, follow } from "./api.js";
import { find, onSlide, pen, say, sleep, write } from "./dom.js";

const SAMPLE_HZ = 48000;
const WAV_HEADER_BYTES = 44;
/** How far ahead of the loudspeaker it keeps, and the most before it catches up, in seconds. */
const LEAD = 0.25;
const LONGEST_LEAD = 1;

const button = find("listen", HTMLButtonElement);
const slider = find("distance", HTMLInputElement);
const scope = find("scope", HTMLCanvasElement);

/** @type {AudioContext | null} */
let context = null;

/** @param {Float32Array} levels */
function trace(levels) {
  const line = pen(scope);
  line.clearRect(0, 0, scope.width, scope.height);
  line.beginPath();
  levels.forEach((level, at) => line.lineTo((at * scope.width) / (levels.length - 1), ((1 - level) * scope.height) / 2));
  Object.assign(line, { strokeStyle: context ? "#ffb02e" : "#3a3e49", lineWidth: 3 }).stroke();
}

/** @param {AnalyserNode} analyser */
async function animate(analyser) {
  const levels = new Float32Array(analyser.fftSize);
  while (context === analyser.context) {
    analyser.getFloatTimeDomainData(levels);
    trace(levels);
    await new Promise(requestAnimationFrame);
  }
  trace(new Float32Array(2));
}

/** @param {AudioContext} own */
async function play(own) {
  const analyser = new AnalyserNode(own, { fftSize: 1024 });
  analyser.connect(own.destination);
  animate(analyser);
  const next = follow("heard.wav");
  // The first is of the past.
  await next();
  for (let due = 0; context === own; await sleep(80)) {
    const samples = new Int16Array(await (await next()).arrayBuffer(), WAV_HEADER_BYTES);
    if (samples.length === 0 || due > own.currentTime + LONGEST_LEAD) continue;
    if (due < own.currentTime) due = Math.ceil((own.currentTime + LEAD) * SAMPLE_HZ) / SAMPLE_HZ;
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: SAMPLE_HZ });
    buffer.copyToChannel(Float32Array.from(samples, (sample) => sample / 32768), 0);
    const source = new AudioBufferSourceNode(own, { buffer });
    source.connect(analyser);
    source.start(due);
    due += buffer.duration;
  }
}

/** @param {boolean} isOn */
function turn(isOn) {
  context?.close();
  const own = (context = isOn ? new AudioContext({ sampleRate: SAMPLE_HZ }) : null);
  button.ariaPressed = String(isOn);
  if (!own) return;
  play(own).catch((error) => {
    if (context !== own) return;
    turn(false);
    say(error.message, true);
  });
}

/** The slider holds the distance's logarithm. */
function label() {
  const meters = Number((10 ** slider.valueAsNumber).toPrecision(2));
  write("meters", (slider.ariaValueText = `${meters} m`));
  return meters;
}

/** @param {import("./api.js").Listener | null} listener */
export function showListener(listener) {
  find("listener", HTMLElement).hidden = !listener;
  if (!listener) return;
  if (document.activeElement !== slider) {
    slider.valueAsNumber = Math.log10(listener.distance_m);
    label();
  }
  write("lens", `Lens: ${listener.lens}`);
}

button.addEventListener("click", () => turn(!context));
slider.addEventListener("input", label);
onSlide(slider, () => change("PUT", "listener", { distance_m: label() }));
trace(new Float32Array(2));
