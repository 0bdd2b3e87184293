/** Items and hits as a table, and the controls that choose it and its columns. */

import { byId, fill, html, showChoices } from './dom.js';
import { editButton } from './editor.js';
import { matchesOf } from './hit.js';
import { briefly, entryOf, namesIn, namesOf, titleOf } from './metadata.js';
import { badge } from './models.js';
import { fetchPictures, showPicture } from './pictures.js';
import { go } from './state.js';

/** @typedef {import('./hit.js').Hit} Hit */
/** @typedef {import('./search.js').Search} Search */
/** @typedef {{title: string, cell: (hit: Hit) => HTMLElement}} Column */

const USUAL_COLUMNS = 6;

/** @type {WeakMap<Search, {columns: Column[], body: HTMLElement}>} Where a search's later pages go. */
const tables = new WeakMap();

/**
 * Browsing starts with a table, and a search with pictures or evidence.
 * @type {(search: Search) => boolean}
 */
export const isTable = ({ state: { view, layout }, ofModels }) =>
  view === 'browse' ? ofModels || layout !== 'cards' : layout === 'table';

/** @type {(search: Search) => string[]} */
function chosenNames(search) {
  const { state, collection } = search;
  if (state.columns) {
    return namesIn(state.columns, collection);
  }
  const repeatsTheId = (/** @type {string} */ key) =>
    collection.sample.some((id) => id === entryOf(collection.metadata, key)?.[1]);
  const stored = collection.metadataNames.filter((key) => !repeatsTheId(key));
  const usual = stored.length > 0 ? stored : namesOf(collection).filter((key) => !repeatsTheId(key));
  const sort = namesOf(collection).filter((name) => name === search.option('sort'));
  return [...new Set([...sort, ...usual.slice(0, USUAL_COLUMNS)])];
}

/**
 * The columns that the server gives only if asked.
 * @type {(search: Search) => string[]}
 */
export const computedColumns = (search) =>
  isTable(search) ? chosenNames(search).filter((name) => !search.collection.metadataNames.includes(name)) : [];

/**
 * A search's `fields`, unless the stored metadata will do.
 * @type {(search: Search) => string[] | undefined}
 */
export const fieldsOf = (search) => (computedColumns(search).length > 0 ? chosenNames(search) : undefined);

/** @type {(value: unknown) => HTMLElement} */
function cellOf(value) {
  const isNumber = ['number', 'bigint'].includes(typeof value);
  return value === undefined
    ? html('td')
    : html('td', { class: isNumber && 'number', title: String(value) }, html('span', {}, briefly(value)));
}

/**
 * How a hit stands to the query, as far as its mode tells.
 * @type {(search: Search, hits: Hit[]) => Column[]}
 */
function standings({ mode }, hits) {
  const measures = !['contains', 'inside', 'same'].includes(mode);
  const scored = hits.some((hit) => hit.score !== undefined);
  /** @type {[boolean, string, Column['cell']][]} */
  const candidates = [
    [mode === 'lineage', 'Verdict', (hit) => html('td', {}, hit.verdict && badge(hit.verdict))],
    [scored, 'Similarity', (hit) => cellOf(hit.score && Number(hit.score.toFixed(3)))],
    [measures && !scored, 'Distance', (hit) => cellOf(hit.distance)],
    [hits.some((hit) => hit.mappings), 'Matches', (hit) => cellOf(matchesOf(hit))],
  ];
  return candidates.filter(([shown]) => shown).map(([, title, cell]) => ({ title, cell }));
}

/** @type {(search: Search, hits: Hit[]) => Column[]} */
function columnsOf(search, hits) {
  const isSearch = search.state.view !== 'browse';
  /** @type {Column['cell']} */
  const name = ({ id }) =>
    html('th', { scope: 'row' }, html('a', { class: 'name', href: search.linkFrom(id), title: `Search from ${id}` }, id));
  /** @type {Column} */
  const structure = { title: 'Structure', cell: () => html('td', {}, html('div', { class: 'picture' })) };
  /** @type {Column} */
  const verified = { title: 'Verified', cell: (hit) => cellOf(hit.verified ? 'yes' : 'no') };
  return [
    { title: 'Id', cell: name },
    ...(search.collection.molecules ? [structure] : []),
    ...(isSearch ? standings(search, hits) : []),
    ...(isSearch && search.option('approximate') ? [verified] : []),
    ...chosenNames(search).map((key) => ({
      title: titleOf(search.collection, key),
      cell: (/** @type {Hit} */ hit) => cellOf(entryOf(hit.metadata, key)?.[1]),
    })),
    { title: '', cell: ({ id }) => html('td', {}, editButton(search, id)) },
  ];
}

/**
 * Makes a search's table from its first page, and adds later ones to it. It is used as `cardsOf` is.
 * @type {(hits: Hit[], search: Search, signal: AbortSignal) => Promise<{items: Node[], draw: () => Promise<void>}>}
 */
export async function tableOf(hits, search, signal) {
  const pictures = search.collection.molecules && hits.length > 0 ? (await fetchPictures(search, hits, signal)).hits : [];
  const begun = tables.get(search);
  const { columns, body } = begun ?? { columns: columnsOf(search, hits), body: html('tbody') };
  tables.set(search, { columns, body });
  const rows = hits.map((hit) => html('tr', {}, ...columns.map(({ cell }) => cell(hit))));
  body.append(...rows);
  async function draw() {
    for (const [i, drawn] of pictures.entries()) {
      await (drawn && showPicture(rows[i].querySelector('.picture'), drawn.hit));
    }
  }
  if (begun || hits.length === 0) {
    return { items: [], draw };
  }
  const headings = columns.map(({ title }, i) =>
    html(
      'th',
      { scope: 'col', class: rows.some((row) => row.cells[i].matches('.number')) && 'number' },
      html('span', {}, title),
    ),
  );
  const table = html('table', {}, html('thead', {}, html('tr', {}, headings)), body);
  return { items: [html('li', { class: 'item-table panel', tabindex: 0 }, table)], draw };
}

/**
 * Shows the choice of layout and of columns, in the elements whose ids start with the prefix.
 * @type {(prefix: string, search: Search) => void}
 */
export function showTableTools(prefix, search) {
  const { collection, ofModels, state } = search;
  const [layout, menu] = [byId(`${prefix}-layout`), byId(`${prefix}-columns`)];
  const choices = [
    { value: 'cards', label: ofModels ? 'Evidence' : 'Cards' },
    { value: 'table', label: 'Table' },
  ];
  showChoices(layout, choices, isTable(search) ? 'table' : 'cards');
  layout.hidden = ofModels && state.view === 'browse';
  layout.onchange = (/** @type {Event} */ { target }) => go({ layout: /** @type {HTMLInputElement} */ (target).value });

  const names = namesOf(collection);
  const chosen = chosenNames(search);
  /** @type {HTMLElement} */
  const list = menu.querySelector('.panel');
  menu.hidden = !isTable(search) || names.length === 0;
  // Rebuilding the boxes would take the focus off them.
  if (list.dataset.names !== JSON.stringify(names)) {
    list.dataset.names = JSON.stringify(names);
    fill(
      list,
      names.map((value) =>
        html('label', { class: 'check' }, html('input', { type: 'checkbox', value }), titleOf(collection, value)),
      ),
    );
  }
  for (const box of list.querySelectorAll('input')) {
    box.checked = chosen.includes(box.value);
  }
  list.onchange = (event) => {
    const { value, checked } = /** @type {HTMLInputElement} */ (event.target);
    event.stopPropagation();
    go({ columns: JSON.stringify(checked ? [...chosen, value] : chosen.filter((name) => name !== value)) });
  };
}
