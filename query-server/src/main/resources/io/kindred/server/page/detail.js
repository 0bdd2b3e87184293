/** One hit at full size beside the query, with its edits in words and all of its metadata. */

import { button, byId, fill, html } from './dom.js';
import { editButton } from './editor.js';
import { facts, matchedNames, matchesOf } from './hit.js';
import { fetchPictures, showPicture, sizeOf } from './pictures.js';
import { sketch } from './query-bar.js';

/** @type {Record<string, string>} */
const BONDS = { 1: 'single', 2: 'double', 3: 'triple', 4: 'aromatic', 9: 'dative', 0: 'zero-order' };

/** @type {Record<string, [verb: string, mark: string]>} */
const CHANGES = { insert: ['Add', 'added'], delete: ['Remove', 'removed'], relabel: ['Change', 'changed'] };

/** @type {(edit: import('./hit.js').Edit, ofMolecules: boolean) => HTMLElement} */
function describe({ operation, from, to, queryNames, hitNames }, ofMolecules) {
  const [part, change] = operation.split('-');
  const [verb, mark] = CHANGES[change];
  const nameOf = (/** @type {string} */ label) => {
    if (ofMolecules) {
      return part === 'node' ? `${label || 'any'} atom` : `${BONDS[label] ?? 'any'} bond`;
    }
    return label ? `${part} “${label}”` : `unlabelled ${part}`;
  };
  const things = [from, to].filter((label) => label !== undefined).map(nameOf);
  const places = [queryNames, hitNames].filter(Boolean).map((names) => names.map((name) => name ?? '?').join('–'));
  const where = places.length > 0 ? ` (${[...new Set(places)].join(' → ')})` : '';
  return html('li', { class: `mark ${mark}` }, `${verb} ${things.join(' to ')}${where}`);
}

/**
 * Steps through a hit's matches, from the one that its card shows.
 * @type {(hit: import('./hit.js').Hit, show: (mapping: number[]) => void) => HTMLElement}
 */
function stepper(hit, show) {
  const { mapping = [], mappings = [] } = hit;
  const all = [mapping, ...mappings.filter((other) => String(other) !== String(mapping))];
  const words = html('span', { role: 'status' });
  let place = 0;
  const names = () => matchedNames({ names: hit.mappingNames?.[mappings.indexOf(all[place])] ?? hit.names });
  const say = () => fill(words, `${place + 1} of ${matchesOf(hit)}`, names() && `: ${names()}`);
  const step = (/** @type {number} */ by) => () => {
    place = (place + by + all.length) % all.length;
    say();
    show(all[place]);
  };
  say();
  const several = all.length > 1;
  return html('div', { class: 'actions' }, several && button('Previous', step(-1)), several && button('Next', step(1)), words);
}

/**
 * @param {object} shown
 * @param {import('./hit.js').Hit} shown.hit
 * @param {import('./search.js').Search} shown.search
 * @param {import('./pictures.js').HitPictures} shown.pictures
 * @param {string} shown.standing how the hit stands to the query
 */
export async function showDetail({ hit, search, pictures, standing }) {
  const dialog = byId('detail');
  const open = new AbortController();
  const [queryFrame, hitFrame] = [html('div', { class: 'picture' }), html('div', { class: 'picture' })];
  const figure = (/** @type {HTMLElement} */ frame, /** @type {string} */ caption) =>
    html('figure', { class: 'panel' }, html('figcaption', { class: 'quiet' }, caption), frame);
  const size = sizeOf(pictures.hit);
  let drawing = new AbortController();
  const showMatch = async (/** @type {number[]} */ mapping) => {
    drawing.abort();
    drawing = new AbortController();
    const signal = AbortSignal.any([open.signal, drawing.signal]);
    try {
      const [marked] = (await fetchPictures(search, [{ id: hit.id, mapping }], signal)).hits;
      await (marked && showPicture(hitFrame, marked.hit, signal));
      await (marked?.query && showPicture(queryFrame, marked.query, signal));
    } catch (error) {
      if (!signal.aborted) {
        fill(hitFrame, html('span', { class: 'quiet' }, error.message));
      }
    }
  };
  byId('detail-title').textContent = hit.id;
  fill(
    byId('detail-body'),
    html(
      'div',
      { class: 'pair' },
      figure(queryFrame, 'Query'),
      figure(hitFrame, standing === size ? `Hit: ${size}` : `Hit: ${size}. ${standing}`),
    ),
    hit.mappings ? stepper(hit, showMatch) : matchedNames(hit) && html('p', {}, `Matched nodes: ${matchedNames(hit)}`),
    hit.edits &&
      html(
        'ul',
        { class: 'edits' },
        hit.edits.map((edit) => describe(edit, Boolean(pictures.hit.svg))),
      ),
    hit.smiles && html('code', {}, hit.smiles),
    facts(hit, search),
    html(
      'div',
      { class: 'actions' },
      html(
        'a',
        { class: 'button primary', href: search.linkFrom(hit.id), onclick: () => dialog.close() },
        'Search from it',
      ),
      hit.smiles &&
        button('Edit it on the pad', () => {
          dialog.close();
          sketch({ id: hit.id });
        }),
      editButton(search, hit.id, 'Change metadata, or delete'),
    ),
  );
  dialog.onclose = () => open.abort();
  dialog.showModal();
  await showPicture(hitFrame, pictures.hit, AbortSignal.any([open.signal, drawing.signal]));
  try {
    const query = pictures.query ?? (await fetchPictures(search, [], open.signal)).query;
    await (query && showPicture(queryFrame, query, open.signal));
  } catch (error) {
    fill(queryFrame, !open.signal.aborted && html('span', { class: 'quiet' }, error.message));
  }
}
