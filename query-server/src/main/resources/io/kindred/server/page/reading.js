/** The options for reading files. Each shows its flag, by which the server's notes and errors name it. */

import { button, byId, fill, html, notice } from './dom.js';

/**
 * @typedef {object} Option
 * @property {string} name as in a request
 * @property {string} label
 * @property {string} [example] for text
 * @property {Record<string, string>} [choices] labels by value
 * @property {boolean} [ofModels] whether it applies to models as well
 */

/** @type {Option[]} */
const OPTIONS = [
  { name: 'format', label: 'Format', example: 'smiles, edgelist, onnx…' },
  { name: 'charset', label: 'Code page', example: 'Shift_JIS' },
  { name: 'idColumn', label: 'Column of ids', example: 'a name or a number' },
  { name: 'structureColumn', label: 'Column of SMILES', example: 'a name or a number' },
  { name: 'directed', label: 'Direction, if unstated', choices: { true: 'Directed', false: 'Undirected' } },
  { name: 'split', label: 'One graph for each', example: 'clusters, or a column' },
  { name: 'labelColumn', label: 'Labels from', example: 'op,width' },
  { name: 'labelPattern', label: 'Reduce labels to', example: '^\\w+' },
  {
    name: 'dropLabels',
    label: 'Leave out labels',
    choices: { nodes: 'Of nodes', edges: 'Of edges', all: 'All', none: 'None' },
  },
  { name: 'featureColumn', label: 'Numeric features', example: 'x,y or none' },
  { name: 'verbatim', label: 'Markup and lists', choices: { true: 'As written' } },
  { name: 'idPrefix', label: 'Before each id', example: 'batch-7/', ofModels: true },
  { name: 'strict', label: 'At a bad record', choices: { true: 'Add nothing' }, ofModels: true },
  { name: 'metadata', label: 'Table of metadata, by id', ofModels: true },
];

/** @type {(name: string) => string} */
const flagOf = (name) => `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

/** @type {(option: Option) => HTMLInputElement | HTMLSelectElement} */
function controlOf({ name, example, choices }) {
  if (choices) {
    const all = Object.entries({ '': 'As usual', ...choices });
    return html('select', { name }, ...all.map(([value, label]) => html('option', { value }, label)));
  }
  return html('input', { name, type: example ? 'text' : 'file', placeholder: example, autocomplete: 'off' });
}

const fields = OPTIONS.map((option) => {
  const control = controlOf(option);
  const title = html('span', {}, `${option.label} `, html('code', { class: 'quiet' }, flagOf(option.name)));
  return { ...option, control, holder: html('label', { class: 'field' }, title, control) };
});
fill(
  byId('reading-fields'),
  fields.map(({ holder }) => holder),
);

/**
 * Starts from the options that the collection remembers, so that new files are read as the old were.
 * @type {(collection: import('./collections.js').Collection) => void}
 */
export function resetReading({ kind, reading = {} }) {
  for (const { name, ofModels, control, holder } of fields) {
    holder.hidden = kind === 'models' && !ofModels;
    holder.classList.remove('advised');
    control.value = holder.hidden ? '' : String(reading[name] ?? '');
  }
  byId('reading').open = fields.some(({ control }) => control.value);
}

/** @type {(form: FormData) => FormData} */
export function withReading(form) {
  for (const { name, control } of fields.filter((field) => field.control.value)) {
    form.append(name, ('files' in control && control.files?.[0]) || control.value);
  }
  return form;
}

/**
 * Marks the options that the report of an upload names, and offers to send its files again.
 * @type {(report: HTMLElement, wereAdded: boolean, again: () => void) => void}
 */
export function adviseReading(report, wereAdded, again) {
  /** @type {string[]} */
  const flags = report.innerText.replaceAll('--undirected', '--directed').match(/--[a-z-]+/g) ?? [];
  const advised = fields.filter(({ name, holder }) => !holder.hidden && flags.includes(flagOf(name)));
  fields.forEach((field) => field.holder.classList.toggle('advised', advised.includes(field)));
  if (advised.length > 0 || (!wereAdded && fields.some(({ control }) => control.value))) {
    const which = advised.map(({ label }) => `“${label}”`).join(' and ') || 'them';
    const caution = wereAdded ? ' Items that were just added stay, unless the same ids replace them.' : '';
    byId('reading').open ||= !wereAdded;
    report.append(
      notice('plain', `You can set ${which} in the reading options below.${caution}`, button('Read the files again', again)),
    );
  }
}
