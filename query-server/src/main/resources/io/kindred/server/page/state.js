/** What the page shows is all in the address after the #, so a link restores it and Back undoes it. */

/**
 * Every value is text, and empty for "not set".
 * @typedef {object} State
 * @property {string} collection
 * @property {string} by smiles, smarts, id, drawing or file
 * @property {string} q the text, the id, the drawing as JSON, or the file's name
 * @property {string} graph as JSON, the graph that the file held, or its text if it is a molfile
 * @property {string} mode
 * @property {string} filter
 * @property {string} sort
 * @property {string} descending
 * @property {string} induced
 * @property {string} matches
 * @property {string} stereo
 * @property {string} ignore names with commas between them
 * @property {string} approximate
 * @property {string} maxDistance
 * @property {string} costs
 * @property {string} encoder
 * @property {string} timeoutMs
 * @property {string} view browse, groups or jobs; otherwise the search
 * @property {string} layout cards or table
 * @property {string} columns names, as JSON
 * @property {string} facets names, as JSON
 */

const NAMES = [
  'collection',
  'by',
  'q',
  'graph',
  'mode',
  'filter',
  'sort',
  'descending',
  'induced',
  'matches',
  'stereo',
  'ignore',
  'approximate',
  'maxDistance',
  'costs',
  'encoder',
  'timeoutMs',
  'view',
  'layout',
  'columns',
  'facets',
];

/** @type {(typing: boolean) => void} */
let listener = () => {};

/** The control that was last typed into. A run of keystrokes there is one step of the history. */
let lastTyped = '';

/** @type {(hash: string) => State} */
function parse(hash) {
  const given = new URLSearchParams(hash.slice(1));
  return /** @type {State} */ (Object.fromEntries(NAMES.map((name) => [name, given.get(name) ?? ''])));
}

/** @type {() => State} */
export const current = () => parse(location.hash);

/** The state with nothing set. */
export const BLANK = parse('');

/**
 * The link to the current state with some changes.
 * @type {(changes: Partial<State>) => string}
 */
export function linkTo(changes) {
  // A new query leads to the search, from whichever view.
  const view = 'by' in changes ? { view: '' } : {};
  const entries = Object.entries({ ...current(), ...view, ...changes }).filter(([, value]) => value);
  return `#${new URLSearchParams(entries)}`;
}

/**
 * Changes the state.
 * @param {Partial<State>} changes
 * @param {string} [typedInto] names the control, if the change is a keystroke and more may follow
 */
export function go(changes, typedInto = '') {
  const link = linkTo(changes);
  const sameStep = link === location.hash || (typedInto !== '' && typedInto === lastTyped);
  history[sameStep ? 'replaceState' : 'pushState'](null, '', link);
  lastTyped = typedInto;
  listener(typedInto !== '');
}

/**
 * Fills in what an address left out, without a step in the history.
 * @type {(changes: Partial<State>) => void}
 */
export const settle = (changes) => history.replaceState(null, '', linkTo(changes));

/** @type {(onChange: (typing: boolean) => void) => void} */
export function watch(onChange) {
  listener = onChange;
  addEventListener('popstate', () => {
    lastTyped = '';
    listener(false);
  });
}
