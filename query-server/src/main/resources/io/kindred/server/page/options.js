/** The controls for the mode, the filter, the order and each mode's own options. */

import { button, byId, fill, html, showChoices } from './dom.js';
import { equality, namesOf, spelled } from './metadata.js';
import { MODES } from './search.js';
import { go } from './state.js';

const MOST_NAMES = 10;

/** @type {Record<string, string>} */
const IGNORABLE = {
  contains: 'charge, isotope, tautomer',
  inside: 'charge, isotope',
  same: 'stereo, charge, isotope, salt, tautomer',
};

const area = byId('search');

/** @type {(name: string) => any} */
const control = (name) => area.querySelector(`[name=${name}]`);

/** @type {import('./collections.js').Collection | undefined} */
let offered;

/** @type {(search: import('./search.js').Search) => void} */
export function showOptions(search) {
  if (offered !== search.collection) {
    offered = search.collection;
    offerNames(offered);
  }
  const modes = search.modes.map((value) => ({ value, label: MODES[value].label, help: MODES[value].help }));
  showChoices(byId('modes'), modes, search.mode);
  for (const holder of area.querySelectorAll('[data-option]')) {
    const name = /** @type {keyof import('./state.js').State} */ (holder.dataset.option);
    const input = control(name);
    holder.hidden = !search.options.includes(name);
    if (input.type === 'checkbox') {
      input.checked = search.state[name] !== '';
    } else if (input.value !== search.state[name]) {
      input.value = search.state[name];
    }
  }
  control('ignore').placeholder = IGNORABLE[search.mode] ?? '';
  byId('refine').hidden = !byId('refine').querySelector('[data-option]:not([hidden])');
}

/** @type {(metadata: Record<string, unknown>) => string} */
export function exampleFilter(metadata) {
  const examples = Object.entries(metadata).map(([name, value]) =>
    typeof value === 'number'
      ? `${spelled(name)} <= ${Math.ceil(value)}`
      : equality(name, [value].flat()[0]),
  );
  return examples.sort((a, b) => a.length - b.length)[0] ?? '';
}

/** @type {(collection: import('./collections.js').Collection) => void} */
function offerNames(collection) {
  const { kind, metadata, encoders, molecules } = collection;
  const metadataNames = namesOf(collection);
  const option = (/** @type {string} */ value, label = value) => html('option', { value }, label);
  fill(
    control('sort'),
    option('', 'Best first'),
    metadataNames.map((name) => option(name, `By ${name}`)),
  );
  fill(
    control('encoder'),
    option('', 'The newest'),
    kind === 'models' && encoders.every(({ name }) => name !== 'default') ? [option('default', 'None')] : [],
    encoders.filter(({ name }) => !/^family-[0-9a-f]{12}$/.test(name)).map(({ name }) => option(name)),
  );
  control('filter').placeholder = exampleFilter(metadata) || (molecules ? 'mw <= 500' : '');
  fill(
    byId('filter-names'),
    metadataNames.slice(0, MOST_NAMES).map((name) =>
      button(name, () => {
        const filter = control('filter');
        filter.value = `${filter.value.trim() && `${filter.value.trim()} and `}${spelled(name)} `;
        filter.focus();
      }),
    ),
  );
}

area.addEventListener('input', (/** @type {any} */ { target }) => {
  if (target.matches('[type=text], [type=number]')) {
    go({ [target.name]: target.value }, target.name);
  }
});
area.addEventListener('change', (/** @type {any} */ { target }) => {
  if (target.name === 'modes') {
    go({ mode: target.value });
  } else if (target.type === 'checkbox') {
    go({ [target.name]: target.checked ? 'true' : '' });
  } else if (target.matches('select')) {
    go({ [target.name]: target.value });
  }
});
area.addEventListener('keydown', (/** @type {any} */ { key, target }) => {
  if (key === 'Enter' && target.matches('input')) {
    go({});
  }
});

// On a narrow screen the options would push the hits out of sight.
byId('refine').open = matchMedia('(min-width: 52.01rem)').matches;
