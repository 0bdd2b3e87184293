/** Metadata's names and values, and how a filter spells them. */

import { PROPERTIES } from './search.js';

/** @typedef {string | number | bigint | boolean} Scalar */
/** @typedef {import('./collections.js').Collection} Collection */

/**
 * The server lists names in this form, and takes them in any letter case.
 * @type {(name: string) => string}
 */
export const keyOf = (name) => name.trim().toLowerCase();

/** @type {(metadata: Record<string, unknown> | undefined, key: string) => [string, unknown] | undefined} */
export const entryOf = (metadata, key) => Object.entries(metadata ?? {}).find(([name]) => keyOf(name) === key);

/**
 * A name as the collection's items write it, if its sample shows that.
 * @type {(collection: Collection, key: string) => string}
 */
export const titleOf = (collection, key) => entryOf(collection.metadata, key)?.[0] ?? key;

/**
 * The stored names, and then the computed ones.
 * @type {(collection: Collection) => string[]}
 */
export const namesOf = ({ metadataNames, molecules }) => [
  ...new Set([...metadataNames, ...(molecules ? PROPERTIES : [])]),
];

/**
 * Those of a state's names, a list in JSON, that the collection still has.
 * @type {(json: string, collection: Collection) => string[]}
 */
export const namesIn = (json, collection) =>
  [JSON.parse(json)].flat().filter((name) => namesOf(collection).includes(name));

/**
 * A value for a cell. Only a fraction is shortened.
 * @type {(value: unknown) => string}
 */
export function briefly(value) {
  if (Array.isArray(value)) {
    return value.map(briefly).join(', ');
  }
  if (typeof value !== 'number' || Number.isInteger(value)) {
    return String(value);
  }
  return String(Number(Math.abs(value) < 1000 ? value.toPrecision(6) : value.toFixed(2)));
}

/** @type {(text: string, quote: string) => string} */
const quoted = (text, quote) => quote + text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`) + quote;

/** @type {(name: string) => string} */
export const spelled = (name) => (/^(?!(and|or|not|in|true|false)$)[a-z_]\w*$/i.test(name) ? name : quoted(name, '`'));

/** @type {(name: string, value: unknown) => string} */
export const equality = (name, value) =>
  `${spelled(name)} = ${typeof value === 'string' ? quoted(value, '"') : String(value)}`;

/** @type {(filter: string, clause: string) => string} */
export function narrowed(filter, clause) {
  const rest = /\bor\b/i.test(filter) ? `(${filter.trim()})` : filter.trim();
  return rest ? `${rest} and ${clause}` : clause;
}

/**
 * Undoes {@link narrowed}, or gives undefined if the filter lacks the clause.
 * @type {(filter: string, clause: string) => string | undefined}
 */
export function widened(filter, clause) {
  const AND = ' and ';
  const padded = AND + filter.trim() + AND;
  const start = padded.lastIndexOf(AND + clause + AND);
  return start < 0
    ? undefined
    : (padded.slice(0, start) + padded.slice(start + AND.length + clause.length)).slice(AND.length, -AND.length);
}
