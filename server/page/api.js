// The sign's API, as openapi.json describes it.

/**
 * @typedef {{text?: string, picture?: string, video?: string, clock?: string, countdown?: string,
 *   color?: string, background?: string, sound?: string, seconds?: number}} Item
 * @typedef {{id: string, name: string, kind: "picture" | "video" | "sound", bytes: number}} StoredFile
 * @typedef {{from: string, until: string, percent: number}} Span
 * @typedef {{percent: number, dimming: Span[]}} Brightness
 * @typedef {{distance_m: number, lens: string}} Listener
 * @typedef {{source: string, index: number, item: Item}} Playing
 * @typedef {{connected: boolean, trouble: string | null, playing: Playing | null, streaming: boolean,
 *   brightness: number, listener: Listener | null, max_file_bytes: number, revision: number,
 *   sign: {colors: string[] | null, options: string} | null}} Status
 */

/**
 * Throws the sign's own words if it refuses.
 * @param {string} method
 * @param {string} path
 * @param {BodyInit} [body]
 * @returns {Promise<Response>}
 */
export async function request(method, path, body) {
  const reply = await fetch(`api/${path}`, { method, body }).catch(() => {
    throw new Error("The sign’s server does not answer");
  });
  if (!reply.ok) {
    throw new Error((await reply.json().catch(() => ({}))).error ?? reply.statusText);
  }
  return reply;
}

/**
 * @template T
 * @param {string} path
 * @returns {Promise<T>}
 */
export async function get(path) {
  return (await request("GET", path)).json();
}

/**
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<string[]>} the warnings
 */
export async function change(method, path, body) {
  return (await (await request(method, path, body && JSON.stringify(body))).json()).warnings;
}

/**
 * Gets what has come since the last call, from a path that takes `after`.
 * @param {string} path
 * @returns {() => Promise<Blob>}
 */
export function follow(path) {
  let query = "";
  return async () => {
    const reply = await request("GET", path + query);
    query = `?after=${reply.headers.get("glowcast-next")}`;
    return reply.blob();
  };
}
