/** A hit, and the words for it that graphs and models share. */

import { html, number } from './dom.js';

/** @typedef {{operation: string, from?: string, to?: string, query?: number[], hit?: number[], queryNames?: string[], hitNames?: string[], cost: number}} Edit */

/**
 * @typedef {object} Layer
 * @property {string} query
 * @property {string} hit
 * @property {string} shape
 * @property {number} similarity
 * @property {number} chance
 * @property {boolean} matched
 * @property {string[]} undone
 */

/**
 * @typedef {object} Hit
 * @property {string} id
 * @property {number} [distance] absent from an item that no search found
 * @property {boolean} [verified]
 * @property {Record<string, unknown>} [metadata]
 * @property {number[]} [mapping]
 * @property {number} [matchCount]
 * @property {boolean} [matchCountExact]
 * @property {number[][]} [mappings]
 * @property {(string | null)[]} [names]
 * @property {(string | null)[][]} [mappingNames]
 * @property {Edit[]} [edits]
 * @property {string} [smiles]
 * @property {string} [verdict]
 * @property {number} [score]
 * @property {string} [explanation]
 * @property {Layer[]} [layers]
 * @property {{kind: string, query?: string, hit?: string}[]} [differences]
 * @property {{query: number, hit: number}} [coverage]
 */

/** @type {(hit: Hit, search: import('./search.js').Search) => boolean} */
export const isTheQuery = (hit, search) => hit.id === search.query?.id;

/** @type {(hit: Hit) => string} */
export const matchesOf = ({ matchCount = 0, matchCountExact }) =>
  `${matchCountExact ? '' : 'at least '}${number(matchCount)} ${matchCount === 1 ? 'match' : 'matches'}`;

/** @type {(hit: Pick<Hit, "names">) => string} */
export const matchedNames = (hit) => (hit.names ?? []).filter(Boolean).join(', ');

/** @type {(value: unknown) => string} */
function textOf(value) {
  if (Array.isArray(value)) {
    return value.map(textOf).join(', ');
  }
  // A whole number may be a year or a code, which separators would spoil.
  return typeof value === 'number' && !Number.isInteger(value) ? number(value) : String(value);
}

/**
 * A hit's metadata, starting with the names that the search sorts and filters by.
 * @type {(hit: Hit, search: import('./search.js').Search, most?: number) => HTMLElement | false}
 */
export function facts(hit, search, most = Infinity) {
  const used = `${search.option('sort')} ${search.option('filter')}`.toLowerCase();
  const rank = (/** @type {string} */ name) => (used.includes(name.toLowerCase()) ? 0 : 1);
  const entries = Object.entries(hit.metadata ?? {})
    .filter(([, value]) => most === Infinity || value !== hit.id)
    .sort(([a], [b]) => rank(a) - rank(b))
    .slice(0, most);
  return (
    entries.length > 0 &&
    html(
      'dl',
      { class: 'facts' },
      entries.map(([name, value]) =>
        html('div', { title: `${name}: ${value}` }, html('dt', {}, name), html('dd', {}, textOf(value))),
      ),
    )
  );
}
