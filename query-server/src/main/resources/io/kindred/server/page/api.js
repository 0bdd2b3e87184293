/** Talks to the server: asks for a key when it wants one, and waits when it is busy. */

import { pause, sentence } from './dom.js';
import { parseExactly, writeExactly } from './exact-json.js';
import { askForKey, storedKey } from './key.js';

const MOST_WAITS = 3;

/** A failed request, with a message fit to show. The status is 0 if no answer came. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @typedef {object} Options
 * @property {object | FormData} [body] sent as JSON unless it is a form
 * @property {AbortSignal} [signal]
 * @property {(sent: number, total: number) => void} [onProgress] hears of the upload
 * @property {() => void} [onWait] hears that the server is busy, and will be asked again
 */

/** @type {(name: string, route?: string) => string} */
export const pathOf = (name, route = '') => `v1/collections/${encodeURIComponent(name)}${route}`;

/** @type {(method: string, path: string, options?: Options) => Promise<any>} */
export async function call(method, path, options = {}) {
  const text = await (await fetchBlob(method, path, options)).text();
  options.signal?.throwIfAborted();
  return text ? parseExactly(text) : null;
}

/** @type {(method: string, path: string, options: Options) => Promise<Blob>} */
export async function fetchBlob(method, path, options) {
  for (let waits = 0; ;) {
    const key = storedKey();
    const reply = await send(method, path, options);
    if (reply.status < 300) {
      return reply.response;
    }
    if (reply.status === 429 && waits++ < MOST_WAITS) {
      options.onWait?.();
      await pause(1000 * (Number(reply.getResponseHeader('Retry-After')) || 1), options.signal);
    } else if (storedKey() === key && !(await gotAnotherKey(reply.status))) {
      throw new Refusal(reply.status, await reasonOf(reply));
    }
  }
}

/** @type {(status: number) => Promise<boolean>} */
async function gotAnotherKey(status) {
  if (status === 401) {
    return askForKey(storedKey() ? 'The server did not accept that key.' : 'This server needs an API key.');
  }
  return status === 403 && storedKey() !== null && askForKey('Your key may not do this. Do you have one that may?');
}

/** @type {(reply: XMLHttpRequest) => Promise<string>} */
async function reasonOf(reply) {
  const isProblem = reply.getResponseHeader('Content-Type')?.includes('json');
  const detail = isProblem && JSON.parse(await reply.response.text()).detail;
  return sentence(detail || `the server answered with status ${reply.status}`);
}

/**
 * Unlike fetch, XMLHttpRequest reports an upload's progress.
 * @type {(method: string, path: string, options: Options) => Promise<XMLHttpRequest>}
 */
function send(method, path, { body, signal, onProgress }) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    const abort = () => request.abort();
    request.open(method, path);
    request.responseType = 'blob';
    request.onload = () => resolve(request);
    request.onabort = () => reject(signal?.reason);
    request.onerror = () => reject(new Refusal(0, 'The server cannot be reached. Is it still running?'));
    request.onloadend = () => signal?.removeEventListener('abort', abort);
    request.upload.onprogress = (event) => onProgress?.(event.loaded, event.total);
    signal?.addEventListener('abort', abort);
    if (storedKey()) {
      request.setRequestHeader('Authorization', `Bearer ${storedKey()}`);
    }
    if (body === undefined || body instanceof FormData) {
      request.send(body);
    } else {
      request.setRequestHeader('Content-Type', 'application/json');
      request.send(writeExactly(body));
    }
  });
}

/** @type {(files: Iterable<File>) => FormData} */
export function formOf(files) {
  const form = new FormData();
  for (const file of files) {
    form.append('file', file);
  }
  return form;
}
