// Draws each frame as LEDs.

import { follow } from "./api.js";
import { find, pen, sleep } from "./dom.js";

const FRAME_MS = 30;
const UNLIT = "#121317";

const leds = find("leds", HTMLCanvasElement);
const glow = find("glow", HTMLCanvasElement);

/**
 * A pattern of round dots.
 * @param {number} pitch
 */
function dots(pitch) {
  const tile = Object.assign(document.createElement("canvas"), { width: pitch, height: pitch });
  pen(tile).arc(pitch / 2, pitch / 2, pitch * 0.43, 0, 2 * Math.PI);
  pen(tile).fill();
  return /** @type {CanvasPattern} */ (pen(leds).createPattern(tile, "repeat"));
}

/** @param {ImageBitmap} frame */
function draw(frame) {
  find("panel", HTMLElement).style.setProperty("--aspect", String(frame.width / frame.height));
  const pitch = Math.max(4, Math.ceil((leds.clientWidth * devicePixelRatio) / frame.width));
  Object.assign(leds, { width: frame.width * pitch, height: frame.height * pitch });
  const context = pen(leds);
  context.imageSmoothingEnabled = false;
  context.fillStyle = UNLIT;
  context.fillRect(0, 0, leds.width, leds.height);
  context.globalCompositeOperation = "lighten";
  context.drawImage(frame, 0, 0, leds.width, leds.height);
  context.globalCompositeOperation = "destination-in";
  context.fillStyle = dots(pitch);
  context.fillRect(0, 0, leds.width, leds.height);

  Object.assign(glow, { width: frame.width, height: frame.height });
  pen(glow).drawImage(frame, 0, 0);
}

/** Keeps the panel up to date for as long as the page is in view. */
export async function watchPanel() {
  const next = follow("frame.png");
  for (;;) {
    const paced = sleep(FRAME_MS);
    try {
      const frame = await createImageBitmap(await next());
      await new Promise(requestAnimationFrame);
      draw(frame);
      frame.close();
    } catch {
      // The status line says what is wrong.
      await sleep(1000);
    }
    await paced;
  }
}
