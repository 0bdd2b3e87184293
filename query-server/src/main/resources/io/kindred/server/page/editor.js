/** Edits an item's metadata. Only what was changed is sent, and the id goes in the body, where any id is safe. */

import { call, pathOf } from './api.js';
import { byId, fill, html } from './dom.js';
import { keyOf } from './metadata.js';
import { ValueField } from './value-field.js';
import { announce, failure, offerToDelete, showWritten, whyReadOnly } from './writes.js';

/** @typedef {import('./search.js').Search} Search */

/** @type {(id: string) => Error} */
const gone = (id) => new Error(`“${id}” is no longer in the collection.`);

/** @type {(fields: ValueField[]) => Record<string, unknown>} */
function changesOf(fields) {
  const keys = fields.map(({ name }) => keyOf(name));
  const repeated = fields.find(
    ({ name, stored }, i) => stored === undefined && name && keys.indexOf(keyOf(name)) !== i,
  );
  if (repeated) {
    throw new Error(`The name “${repeated.name}” is there twice.`);
  }
  return Object.fromEntries(fields.flatMap((field) => field.changes()));
}

/** @type {(search: Search, id: string, fields: ValueField[]) => Promise<void>} */
async function save({ collection }, id, fields) {
  const metadata = changesOf(fields);
  if (Object.keys(metadata).length > 0) {
    const { updated } = await call('POST', pathOf(collection.name, '/update'), { body: { items: [{ id, metadata }] } });
    if (updated === 0) {
      throw gone(id);
    }
    showWritten(`Saved ${id}.`);
  }
  byId('editor').close();
}

/** @type {(search: Search, item: {id: string, smiles?: string, path?: string, metadata: object}) => void} */
function showEditor(search, { id, smiles, path, metadata }) {
  const fields = Object.entries(metadata).map(([name, value]) => new ValueField(name, value));
  fill(byId('editor-title'), id);
  fill(byId('editor-source'), smiles ?? path);
  fill(
    byId('editor-fields'),
    fields.map(({ element }) => element),
  );
  fill(byId('editor-error'), whyReadOnly(search.collection));
  byId('editor-controls').disabled = Boolean(search.collection.readOnly);
  byId('editor-add').onclick = () => {
    const field = new ValueField();
    fields.push(field);
    byId('editor-fields').append(field.element);
    field.element.querySelector('input')?.focus();
  };
  byId('editor-delete').onclick = () => offerToDelete(search, id);
  byId('editor-form').onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    save(search, id, fields).catch((error) => fill(byId('editor-error'), failure(error)));
  };
  byId('editor').showModal();
}

/**
 * Fetches the item, as a hit may carry computed values, or only some of the stored ones.
 * @type {(search: Search, id: string) => Promise<void>}
 */
async function edit(search, id) {
  try {
    const { items } = await call('POST', pathOf(search.collection.name, '/fetch'), { body: { ids: [id] } });
    if (items.length === 0) {
      throw gone(id);
    }
    showEditor(search, items[0]);
  } catch (error) {
    announce(failure(error));
  }
  byId('detail').close();
}

/** @type {(search: Search, id: string, label?: string) => HTMLElement} */
export const editButton = (search, id, label = 'Edit') =>
  html('button', { type: 'button', class: 'edit', 'aria-label': `${label}: ${id}`, onclick: () => edit(search, id) }, label);
