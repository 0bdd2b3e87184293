/** The items that pass the filter, in the order of their ids, a page at a time. */

import { call, pathOf, Refusal } from './api.js';
import { cardsOf } from './cards.js';
import { button, byId, counted, fill, html, notice, number, pause } from './dom.js';
import { showDownloads } from './downloads.js';
import { editButton } from './editor.js';
import { chosenFacets, showFacets, usualFacets } from './facets.js';
import { namesOf } from './metadata.js';
import { exampleFilter } from './options.js';
import { Search } from './search.js';
import { go } from './state.js';
import { computedColumns, isTable, showTableTools, tableOf } from './table.js';
import { offerUpload } from './upload.js';
import { failure, offerToDeleteAll } from './writes.js';

/** @typedef {import('./hit.js').Hit} Item */

/**
 * @typedef {object} ItemPage
 * @property {Item[]} items
 * @property {number} total
 * @property {string | null} cursor
 * @property {Record<string, import('./facets.js').Count[]>} [facets]
 * @property {string[]} [warnings]
 */

const PAGE = 24;

const filterBox = byId('browse-filter');
const list = byId('browse-list');

/** The cursors that led to this page of a listing. They outlast a write, so that one keeps one's place. */
let trail = { listing: '', cursors: /** @type {string[]} */ ([]) };

/** Counting reads every item, so it is not done again for each page. */
let lastCounted = { collection: {}, state: '' };

/** @type {(search: Search, given: Record<string, string>, signal: AbortSignal) => Promise<ItemPage>} */
function ask({ collection, state }, given, signal) {
  const query = Object.entries({ filter: state.filter.trim(), ...given }).filter(([, value]) => value);
  return call('GET', pathOf(collection.name, `/items?${new URLSearchParams(query)}`), { signal });
}

/**
 * Computed columns are asked for apart, since `fields` cannot name a stored one that has a comma.
 * @type {(search: Search, signal: AbortSignal) => Promise<ItemPage>}
 */
async function fetchPage(search, signal) {
  const place = { limit: `${PAGE}`, cursor: trail.cursors.at(-1) ?? '' };
  const fields = computedColumns(search).join();
  const [page, computed] = await Promise.all([
    ask(search, place, signal),
    fields ? ask(search, { ...place, fields }, signal) : undefined,
  ]);
  if (page.items.length === 0 && trail.cursors.pop()) {
    return fetchPage(search, signal);
  }
  for (const item of page.items) {
    item.metadata = { ...item.metadata, ...computed?.items.find(({ id }) => id === item.id)?.metadata };
  }
  return page;
}

/**
 * Cards that can be edited, and that no query marks.
 * @type {typeof cardsOf}
 */
export async function itemCards(items, search, signal) {
  const cards = await cardsOf(items, search, signal);
  cards.items.forEach((card, i) => card.appendChild(editButton(search, items[i].id)));
  return cards;
}

/** @type {(search: Search) => Search} */
export const withoutQuery = ({ state, collection }) =>
  new Search({ ...state, by: 'id', q: '', graph: '', mode: '', sort: '', encoder: '' }, collection);

/** @type {(cursors: string[]) => void} */
function turnTo(cursors) {
  trail.cursors = cursors;
  scrollTo({ top: 0 });
  go({});
}

/** @type {(search: Search, page: ItemPage) => void} */
function describe(search, { items, total, cursor }) {
  const { noun, collection } = search;
  const filter = search.state.filter.trim();
  const before = PAGE * trail.cursors.length;
  const passing = `${number(total)} of ${counted(collection.items, noun)} ${total === 1 ? 'passes' : 'pass'} the filter`;
  fill(byId('browse-headline'), filter ? passing : counted(total, noun));
  fill(byId('browse-range'), total > 0 && `${number(before + 1)} to ${number(before + items.length)}, by id`);
  fill(
    byId('browse-notices'),
    collection.items === 0 && notice('plain', 'This collection is empty.', button('Add data', offerUpload)),
  );
  Object.assign(byId('browse-delete'), {
    hidden: !filter || total === 0,
    textContent: `Delete ${total === 1 ? 'it' : `all ${number(total)}`}…`,
    onclick: () => offerToDeleteAll(search, filter),
  });
  byId('browse-pages').hidden = before === 0 && !cursor;
  Object.assign(byId('browse-previous'), { disabled: before === 0, onclick: () => turnTo(trail.cursors.slice(0, -1)) });
  const onward = [...trail.cursors, cursor ?? ''];
  Object.assign(byId('browse-next'), { disabled: !cursor, onclick: () => turnTo(onward) });
}

/** @type {(search: Search, items: Item[], signal: AbortSignal) => Promise<void>} */
async function count(search, items, signal) {
  const { collection } = search;
  const state = JSON.stringify([search.state.filter, search.state.facets]);
  if (lastCounted.collection === collection && lastCounted.state === state) {
    return;
  }
  const offered = namesOf(collection).filter((name) => !name.includes(','));
  const stored = offered.filter((name) => collection.metadataNames.includes(name));
  const names = (chosenFacets(search) ?? usualFacets(stored, items)).filter((name) => offered.includes(name));
  const { facets } = names.length > 0 ? await ask(search, { limit: '1', facets: names.join() }, signal) : {};
  showFacets('browse', search, facets, offered);
  lastCounted = { collection, state };
}

/** @type {(asked: Search, signal: AbortSignal, typing: boolean) => Promise<void>} */
export async function showBrowse(asked, signal, typing) {
  const search = withoutQuery(asked);
  const { collection, state } = search;
  const listing = JSON.stringify([collection.name, state.filter.trim()]);
  trail = trail.listing === listing ? trail : { listing, cursors: [] };
  if (list.dataset.collection !== collection.name) {
    list.dataset.collection = collection.name;
    ['browse-list', 'browse-facets', 'browse-headline', 'browse-range'].forEach((id) => fill(byId(id)));
  }
  if (filterBox.value !== state.filter) {
    filterBox.value = state.filter;
  }
  filterBox.placeholder = exampleFilter(collection.metadata) || 'id starts with "a"';
  byId('browse-clear').hidden = !state.filter;
  byId('browse-delete').hidden = true;
  showTableTools('browse', search);
  showDownloads(collection);
  list.setAttribute('aria-busy', 'true');
  try {
    await pause(typing ? 200 : 0, signal);
    const page = await fetchPage(search, signal);
    const { items, draw } = await (isTable(search) ? tableOf : itemCards)(page.items, search, signal);
    describe(search, page);
    fill(byId('browse-hint'));
    fill(list, items);
    list.className = isTable(search) ? '' : 'cards';
    list.setAttribute('aria-busy', 'false');
    await Promise.all([draw(), count(search, page.items, signal)]);
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof Refusal && error.status === 400) {
      fill(byId('browse-hint'), typing ? html('p', { class: 'quiet' }, error.message) : notice('warning', error.message));
    } else {
      fill(byId('browse-notices'), failure(error));
    }
    byId('browse-pages').hidden = true;
  }
}

filterBox.addEventListener('input', () => go({ filter: filterBox.value }, 'filter'));
byId('browse-clear').addEventListener('click', () => go({ filter: '' }));
byId('browse-form').addEventListener('submit', (/** @type {Event} */ event) => {
  event.preventDefault();
  go({});
});
