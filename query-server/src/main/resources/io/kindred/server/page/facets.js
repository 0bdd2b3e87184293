/** Counts of metadata's values. A click on one narrows the filter to it, and another undoes that. */

import { button, byId, fill, html, number } from './dom.js';
import { briefly, entryOf, equality, namesIn, namesOf, narrowed, titleOf, widened } from './metadata.js';
import { go } from './state.js';

/** @typedef {import('./search.js').Search} Search */
/** @typedef {{value: import('./metadata.js').Scalar, count: number}} Count */

const FIRST_VALUES = 8;
/** The server gives no more. */
const MOST_VALUES = 100;
const USUAL_FACETS = 3;

/**
 * The names that the user chose to count, if any.
 * @type {(search: Search) => string[] | undefined}
 */
export const chosenFacets = ({ state, collection }) => (state.facets ? namesIn(state.facets, collection) : undefined);

/**
 * The names that sort these items into a few groups.
 * @type {(names: string[], items: import('./hit.js').Hit[]) => string[]}
 */
export function usualFacets(names, items) {
  /** @type {(key: string) => boolean} */
  const groups = (key) => {
    const values = items.flatMap((item) => entryOf(item.metadata, key)?.[1] ?? []);
    const distinct = new Set(values).size;
    return distinct > 1 && distinct <= Math.min(FIRST_VALUES, values.length / 2);
  };
  return names.filter(groups).slice(0, USUAL_FACETS);
}

/** @type {(search: Search, names: string[], name: string, count: Count) => HTMLElement} */
function valueButton({ state: { filter } }, names, name, { value, count }) {
  const clause = equality(name, value);
  const without = widened(filter, clause);
  const onclick = () => go({ filter: without ?? narrowed(filter, clause), facets: JSON.stringify(names) });
  return html(
    'button',
    { type: 'button', class: 'facet-value', title: clause, 'aria-pressed': `${without !== undefined}`, onclick },
    html('span', {}, briefly(value) || '(empty)'),
    html('span', { class: 'quiet' }, number(count)),
  );
}

/** @type {(search: Search, names: string[], name: string, counts: Count[]) => HTMLElement} */
function facet(search, names, name, counts) {
  const title = titleOf(search.collection, name);
  const values = counts.map((count) => valueButton(search, names, name, count));
  const close = button('×', () => go({ facets: JSON.stringify(names.filter((other) => other !== name)) }));
  close.setAttribute('aria-label', `Stop counting ${title}`);
  const rest = values.slice(FIRST_VALUES);
  const more = values.length < MOST_VALUES ? `${rest.length} more` : `The ${MOST_VALUES} commonest`;
  return html(
    'section',
    { class: 'facet' },
    html('header', {}, html('h3', {}, title), close),
    values.length > 0 ? values.slice(0, FIRST_VALUES) : html('p', { class: 'quiet' }, 'None has a value.'),
    rest.length > 0 && html('details', {}, html('summary', { class: 'quiet' }, more), rest),
  );
}

/**
 * Shows the counts, and the choice of a further name, in the elements whose ids start with the prefix.
 * @param {string} prefix
 * @param {Search} search
 * @param {Record<string, Count[]>} [facets] as in a reply
 * @param {string[]} [offered] the names that can be counted
 * @returns {void}
 */
export function showFacets(prefix, search, facets = {}, offered = namesOf(search.collection)) {
  const [holder, adder] = [byId(`${prefix}-facets`), byId(`${prefix}-count-by`)];
  const names = Object.keys(facets);
  const others = offered.filter((name) => !names.includes(name));
  fill(
    adder,
    html('option', { value: '' }, 'Count by…'),
    others.map((value) => html('option', { value }, titleOf(search.collection, value))),
  );
  adder.hidden = others.length === 0;
  adder.onchange = (/** @type {Event} */ event) => {
    event.stopPropagation();
    go({ facets: JSON.stringify([...names, adder.value]) });
  };
  const focused = holder.contains(document.activeElement) && document.activeElement?.getAttribute('title');
  fill(
    holder,
    names.map((name) => facet(search, names, name, facets[name])),
  );
  [...holder.querySelectorAll('button')].find(({ title }) => title === focused)?.focus();
}
