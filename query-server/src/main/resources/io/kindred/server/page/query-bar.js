/** The query bar: the choice of input, the text box with its suggestions, and files chosen or dropped. */

import { call, formOf, pathOf } from './api.js';
import { button, byId, fill, html, pause, showChoices } from './dom.js';
import { checkpoints } from './search.js';
import { go, linkTo } from './state.js';
import { upload } from './upload.js';

/** @typedef {import('./search.js').Search} Search */

/** @type {Record<string, {label: string, placeholder: string}>} */
const INPUTS = {
  smiles: { label: 'SMILES', placeholder: 'Type a molecule or a fragment, such as c1ccccc1O, or paste a molfile' },
  smarts: { label: 'SMARTS', placeholder: 'Type a pattern, such as [CX3](=O)[OX2H]' },
  id: { label: 'Id', placeholder: 'Type the id of an item in this collection' },
  drawing: { label: 'Draw', placeholder: 'Draw below; hits appear as you go' },
  file: { label: 'File', placeholder: '' },
};

const LARGEST_MOLFILE = 100_000;

const box = byId('query');

/** @type {Search | undefined} */
let shown;

/** @type {(search: Search) => void} */
export function showQueryBar(search) {
  const { by, state, ofModels } = search;
  shown = search;
  showChoices(
    byId('inputs'),
    search.inputs.map((value) => ({ value, label: INPUTS[value].label })),
    by,
  );
  const text = by === 'drawing' ? (search.query?.smiles ?? '') : state.q;
  if (box.value !== text) {
    box.value = text;
  }
  Object.assign(box, { placeholder: INPUTS[by].placeholder, hidden: by === 'file', readOnly: by === 'drawing' });
  byId('file-choice').hidden = by !== 'file';
  const isLost = state.q && !search.query && !search.file;
  byId('file-name').textContent = isLost
    ? `A link cannot hold a checkpoint. Choose ${state.q} again`
    : state.q || `Choose ${ofModels ? 'a checkpoint' : 'a file with one graph'}, or drop it anywhere`;
}

/**
 * Offers the ids that start with what was typed, which may be a name and not SMILES.
 * @type {(search: Search, signal: AbortSignal) => Promise<void>}
 */
export async function suggestIds({ by, state: { q }, collection }, signal) {
  let ids = [];
  if ((by === 'id' && q) || (by === 'smiles' && /^[a-z]{3}/i.test(q))) {
    await pause(100, signal);
    ({ ids } = await call('GET', pathOf(collection.name, `/ids?prefix=${encodeURIComponent(q)}`), { signal }));
  }
  fill(
    byId('suggestions'),
    ids
      .filter((/** @type {string} */ id) => by !== 'id' || id !== q)
      .map((/** @type {string} */ id) => html('a', { href: linkTo({ by: 'id', q: id }) }, id)),
  );
}

/**
 * Puts a molecule on the pad, and says what the pad cannot hold of it.
 * @type {(query: Record<string, string>) => Promise<void>}
 */
export async function sketch(query) {
  try {
    const { nodes, edges, lost } = await call('POST', pathOf(shown?.collection.name ?? '', '/sketch'), {
      body: { query },
    });
    if (query.molfile && lost.length > 0) {
      searchFromMolfile('The pasted molfile', query.molfile);
      return;
    }
    go({ by: 'drawing', q: JSON.stringify({ nodes, edges }), graph: '' });
    fill(byId('pad-lost'), lost.length > 0 && `The pad leaves out the ${lost.join(' and the ')}.`);
  } catch (error) {
    fill(byId('hint'), error.message);
  }
}

/** @type {(text: string) => boolean} */
const isMolfile = (text) => text.match(/^M {2}END/gm)?.length === 1;

/**
 * Its text goes into the link, as a graph would lose its query features.
 * @type {(name: string, text: string) => void}
 */
const searchFromMolfile = (name, text) => go({ by: 'file', q: name, graph: JSON.stringify(text) });

/**
 * A graph is read once and then lives in the link; a checkpoint is sent with each search.
 * @type {(file: File) => Promise<void>}
 */
async function searchFrom(file) {
  if (!shown) {
    return;
  }
  const { collection, ofModels } = shown;
  if (ofModels) {
    checkpoints.set(file.name, file);
    go({ by: 'file', q: file.name, graph: '' });
    return;
  }
  fill(byId('hint'), `Reading ${file.name}…`);
  try {
    const text = file.size < LARGEST_MOLFILE ? await file.text() : '';
    if (isMolfile(text)) {
      searchFromMolfile(file.name, text);
      return;
    }
    const graph = await call('POST', pathOf(collection.name, '/graph'), { body: formOf([file]) });
    go({ by: 'file', q: file.name, graph: JSON.stringify(graph) });
  } catch (error) {
    const holdsMany = error.message.includes('several graphs');
    fill(byId('hint'), holdsMany ? `${file.name} holds several graphs, and a search takes one.` : error.message);
    fill(byId('suggestions'), holdsMany && button(`Add them to ${collection.name}`, () => upload([file])));
  }
}

box.addEventListener('input', () => go({ by: shown?.by, q: box.value }, 'query'));
byId('query-form').addEventListener('submit', (/** @type {Event} */ event) => {
  event.preventDefault();
  go({});
});
byId('inputs').addEventListener('change', (/** @type {any} */ { target: { value: by } }) => {
  const staysValid = ['smiles', 'smarts'].includes(by) && ['smiles', 'smarts', 'drawing'].includes(shown?.by ?? '');
  const smiles = by === 'drawing' && shown?.collection.molecules && shown.query?.smiles;
  go({ by, q: staysValid ? box.value : '', graph: '' });
  if (smiles) {
    sketch({ smiles });
  }
});
document.addEventListener('paste', (event) => {
  const molfile = event.clipboardData?.getData('text') ?? '';
  if (shown?.collection.molecules && isMolfile(molfile)) {
    event.preventDefault();
    sketch({ molfile });
  }
});
byId('query-file').addEventListener('change', (/** @type {any} */ { target }) => {
  const [file] = target.files;
  target.value = '';
  if (file) {
    searchFrom(file);
  }
});
document.addEventListener('keydown', (event) => {
  if (event.key === '/' && !(/** @type {Element} */ (event.target).matches('input:not([type=radio]), select'))) {
    event.preventDefault();
    box.focus();
    box.select();
  }
});

document.addEventListener('dragover', (event) => {
  if (event.dataTransfer?.types.includes('Files')) {
    event.preventDefault();
    byId('drop-veil').hidden = byId('upload').open || byId('query-form').hidden;
  }
});
document.addEventListener('dragleave', (event) => {
  byId('drop-veil').hidden ||= event.relatedTarget === null;
});
document.addEventListener('drop', (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  byId('drop-veil').hidden = true;
  if (files.length === 0) {
    return;
  }
  event.preventDefault();
  if (byId('upload').open || shown?.collection.items === 0) {
    upload(files);
  } else if (files.length > 1) {
    fill(byId('hint'), 'A search takes one file.');
    fill(
      byId('suggestions'),
      button(`Add all ${files.length} to the collection`, () => upload(files)),
    );
  } else {
    searchFrom(files[0]);
  }
});
