/** Downloads of a whole collection. They pass through the page, as a plain link could not carry the key. */

import { fetchBlob, pathOf } from './api.js';
import { button, byId, fill, html, notice } from './dom.js';
import { announce, failure } from './writes.js';

/** @type {(content: Blob, name: string) => void} */
export function saveFile(content, name) {
  const href = URL.createObjectURL(content);
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {(path: string, name: string) => Promise<void>} */
async function download(path, name) {
  const stop = new AbortController();
  const waiting = notice(
    'plain',
    `Preparing ${name}…`,
    button('Stop', () => stop.abort()),
  );
  byId('browse-download').open = false;
  announce(waiting);
  try {
    saveFile(await fetchBlob('GET', path, { signal: stop.signal }), name);
  } catch (error) {
    if (!stop.signal.aborted) {
      announce(failure(error));
    }
  }
  waiting.remove();
}

/** @type {(collection: import('./collections.js').Collection) => void} */
export function showDownloads({ name, encoders }) {
  const vectors = encoders.map(({ name: encoder }) =>
    button(encoders.length > 1 ? `Vectors of ${encoder} (.npz)` : 'Vectors (.npz)', () =>
      download(pathOf(name, `/vectors?${new URLSearchParams({ encoder })}`), `${name}-${encoder}.npz`),
    ),
  );
  fill(
    byId('browse-download').querySelector('.panel'),
    html('p', { class: 'quiet' }, 'The whole collection, whatever the filter'),
    button('Dump (.jsonl)', () => download(pathOf(name, '/dump'), `${name}.jsonl`)),
    vectors.length > 0 ? vectors : html('p', { class: 'quiet' }, 'It has no encoder, and so no vectors.'),
  );
}
