/** The server's collections: listing, choosing and creating them. */

import { call, pathOf, Refusal } from './api.js';
import { byId, fill, html, notice, sentence } from './dom.js';
import { BLANK, current, go } from './state.js';

/**
 * A collection's description together with its overview.
 * @typedef {object} Collection
 * @property {string} name
 * @property {'graphs' | 'models'} kind
 * @property {number} items
 * @property {{name: string}[]} encoders
 * @property {string[]} metadataNames
 * @property {string[]} sample some ids, from small items to large
 * @property {Record<string, unknown>} metadata that of one item
 * @property {boolean} molecules
 * @property {boolean} directed
 * @property {string[]} nodeLabels
 * @property {string[]} edgeLabels
 * @property {Record<string, unknown>} [reading] the options that its files were read with
 * @property {string} [readOnly] why it cannot be written
 * @property {string} [error] why it cannot be opened
 */

/** @type {Collection | undefined} */
let opened;

/** Forgets what is known, after a write. */
export function forgetCollection() {
  opened = undefined;
}

/**
 * Opens the named collection, or without a name the largest.
 * @type {(name: string, signal: AbortSignal) => Promise<Collection | undefined>} undefined if the server has none
 */
export async function openCollection(name, signal) {
  if (opened?.name === name) {
    byId('collection').value = name;
    return opened;
  }
  /** @type {Collection[]} */
  const listed = (await call('GET', 'v1/collections', { signal })).collections;
  const chosen = name
    ? listed.find((collection) => collection.name === name)
    : [...listed].sort((a, b) => (b.items ?? -1) - (a.items ?? -1))[0];
  fill(
    byId('collection'),
    listed.map((collection) => html('option', { value: collection.name }, collection.name)),
  );
  Object.assign(byId('collection'), { hidden: listed.length === 0, value: chosen?.name });
  if (name && !chosen) {
    throw new Refusal(404, `This server has no collection “${name}”.`);
  }
  if (chosen?.error) {
    throw new Refusal(500, sentence(chosen.error));
  }
  opened = chosen && { ...chosen, ...(await call('GET', pathOf(chosen.name, '/overview'), { signal })) };
  return opened;
}

export function offerNewCollection() {
  byId('create-form').reset();
  fill(byId('create-error'));
  byId('create').showModal();
}

byId('collection').addEventListener('change', () =>
  go({ ...BLANK, collection: byId('collection').value, view: current().view }),
);
byId('new-collection').addEventListener('click', offerNewCollection);
byId('create-form').addEventListener('submit', async (/** @type {any} */ event) => {
  event.preventDefault();
  const name = byId('create-name').value.trim();
  try {
    await call('PUT', pathOf(name), { body: { kind: event.target.elements.kind.value } });
    byId('create').close();
    go({ ...BLANK, collection: name });
  } catch (error) {
    fill(byId('create-error'), notice('failure', error.message));
  }
});
