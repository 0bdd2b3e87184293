/** Says in plain words what a search found, and what it did not. */

import { button, counted, html, notice, number, sentence } from './dom.js';
import { isTheQuery } from './hit.js';
import { go } from './state.js';

/** @typedef {import('./search.js').Search} Search */

/**
 * @typedef {object} Reply
 * @property {import('./hit.js').Hit[]} hits
 * @property {{value: number, exact: boolean}} total
 * @property {boolean} complete
 * @property {string[]} undecided
 * @property {string | null} cursor
 * @property {Record<string, import('./facets.js').Count[]>} [facets]
 * @property {string[]} [warnings]
 * @property {number} tookMs
 */

const LONGER_MS = 60_000;
const MOST_NAMED = 5;

/** @type {Record<string, string[]>} */
const ORDERS = {
  contains: 'to containing it',
  edit: 'by edit distance',
  tanimoto: 'by Tanimoto similarity',
  architecture: 'by architecture',
};
const SHADES = { 'alike-most': 'mostly shared', 'alike-much': 'half shared', 'alike-some': 'partly shared' };
const LEGENDS = { contains: ['matched'], inside: ['matched'], same: ['matched'], edit: ['added', 'changed', 'removed'] };

/** @type {(search: Search, reply: Reply) => string} */
export function headline(search, { hits, total, complete }) {
  const { mode, noun } = search;
  if (search.ranks && hits.length > 0) {
    const usual = search.ofModels ? 'by what they do' : 'by the encoder';
    const order = ORDERS[mode] ?? usual;
    return hits.length === 1 ? `The nearest ${noun} ${order}` : `The ${number(hits.length)} nearest ${noun}s ${order}`;
  }
  const itself = mode === 'lineage' && hits.some((hit) => isTheQuery(hit, search)) ? 1 : 0;
  const count = Math.max(total.value, hits.length) - itself;
  if (count === 0 && (!complete || search.ranks)) {
    return complete ? `No ${noun} to compare` : 'Nothing found in the time allowed';
  }
  const things =
    `${count === 0 ? 'No' : `${total.exact ? '' : 'At least '}${number(count)}`} ${itself ? 'other ' : ''}` +
    (count > 1 ? `${noun}s` : noun);
  const s = count > 1 ? '' : 's';
  return (
    {
      contains: `${things} contain${s} it`,
      inside: `${things} lie${s} inside it`,
      same: `${things} equal${s} it`,
      lineage: `${things} share${s} its origin`,
    }[mode] ?? `${things} lie${s} within a distance of ${search.option('maxDistance')}`
  );
}

/**
 * How far to trust the hits, how long they took, and what the colours mean.
 * @type {(s: Search, r: Reply) => Node[]}
 */
export function subline(search, { hits, complete, tookMs }) {
  const learned = ['similar', 'architecture'].includes(search.mode) || search.option('approximate');
  const exact = search.mode === 'lineage' ? 'Verified by aligning weights' : 'Exact';
  const trust = !complete ? 'Partial' : learned ? 'Approximate' : exact;
  const time = tookMs < 1000 ? `${number(Number(tookMs.toPrecision(2)))} ms` : `${(tookMs / 1000).toFixed(1)} s`;
  const marks = hits.some((hit) => hit.mapping) ? (LEGENDS[search.mode] ?? []) : [];
  const shaded = search.mode === 'similar' && !search.ofModels && hits.some((hit) => hit.score !== undefined);
  return [
    html('span', {}, `${trust}, in ${time}${search.option('filter') && ', filtered'}`),
    ...marks.map((mark) => html('span', { class: `mark ${mark}` }, mark)),
    ...Object.entries(shaded ? SHADES : {}).map(([mark, words]) => html('span', { class: `mark ${mark}` }, words)),
  ];
}

/** @type {(search: Search, reply: Reply) => Node[]} */
export function notices(search, reply) {
  const all = (reply.warnings ?? []).map((warning) => notice('warning', sentence(warning)));
  if (!reply.complete) {
    all.unshift(partial(search, reply));
  } else if (reply.hits.every((hit) => search.mode === 'lineage' && isTheQuery(hit, search))) {
    all.unshift(advice(search));
  }
  return all;
}

/** @type {(search: Search, reply: Reply) => HTMLElement} */
function partial(search, { undecided }) {
  const named = undecided.slice(0, MOST_NAMED).join(', ') + (undecided.length > MOST_NAMED ? ', …' : '');
  const which =
    undecided.length > 0 ? ` At least ${counted(undecided.length, search.noun)} stayed undecided: ${named}` : '';
  return notice(
    'warning',
    `The search ran out of time, so there may be more or better hits.${which}`,
    Number(search.option('timeoutMs')) < LONGER_MS &&
      button('Search for a minute', () => go({ timeoutMs: `${LONGER_MS}` })),
  );
}

/**
 * What to try when nothing was found.
 * @type {(search: Search) => HTMLElement}
 */
function advice(search) {
  if (search.option('filter')) {
    return notice(
      'plain',
      'The filter may be what rules the hits out.',
      button('Remove the filter', () => go({ filter: '' })),
    );
  }
  if (search.option('maxDistance')) {
    return notice(
      'plain',
      'Everything is further away than that.',
      button('Show the nearest', () => go({ maxDistance: '' })),
    );
  }
  if (search.mode === 'lineage') {
    return notice('plain', 'No inherited weights were found. A distilled or newly trained model inherits none, nor does an adapter.');
  }
  return search.modes.includes('edit') && !search.ranks
    ? notice(
        'plain',
        'Try another query, or see what comes close.',
        button('Show similar ones', () => go({ mode: 'similar' })),
      )
    : notice('plain', 'Try another query.');
}
