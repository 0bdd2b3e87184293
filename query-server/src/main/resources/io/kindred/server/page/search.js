/** What a state asks of a collection: the inputs, modes and options that apply, and the request. */

import { formOf } from './api.js';
import { parseDrawing, toGraph, toSmiles } from './drawing.js';
import { linkTo } from './state.js';

/** @typedef {import('./collections.js').Collection} Collection */
/** @typedef {import('./state.js').State} State */

/** @type {Record<string, {label: string, help: string, options: string[]}>} */
export const MODES = {
  contains: {
    label: 'Containing it',
    help: 'The query is a part of the hit',
    options: ['induced', 'matches', 'stereo', 'ignore', 'approximate'],
  },
  inside: { label: 'Inside it', help: 'The hit is a part of the query', options: ['induced', 'matches', 'stereo', 'ignore'] },
  same: { label: 'The same', help: 'The hit is the query, however numbered', options: ['ignore'] },
  edit: { label: 'Fewest edits', help: 'Nearest by exact edit distance', options: ['maxDistance', 'costs', 'approximate'] },
  similar: { label: 'Similar', help: 'Nearest by a learned encoder; for models, by what they learned or compute', options: ['maxDistance', 'encoder'] },
  tanimoto: { label: 'Tanimoto', help: 'Nearest by circular fingerprints', options: ['maxDistance'] },
  lineage: { label: 'Lineage', help: 'Shares an origin, by its weights', options: [] },
  architecture: { label: 'Architecture', help: 'ONNX models that are built alike', options: [] },
};

/** How many of a hit's matches its details can step through. */
const MAPPINGS = 100;

const INCHI_KEY = /^\s*(InChIKey=)?[A-Z]{14}-[A-Z]{10}-[A-Z]\s*$/;

/** The computed properties by which molecules can be filtered and sorted. */
export const PROPERTIES = ['mw', 'heavy_atoms', 'rings', 'formula', 'hbd', 'hba'];

/** @type {Map<string, File>} The checkpoints chosen in this tab, by name. No link can hold them. */
export const checkpoints = new Map();

/** A state read against its collection. */
export class Search {
  /**
   * @param {State} state
   * @param {Collection} collection
   */
  constructor(state, collection) {
    this.state = state;
    this.collection = collection;
    this.ofModels = collection.kind === 'models';
    this.noun = this.ofModels ? 'model' : collection.molecules ? 'molecule' : 'graph';
    this.inputs = this.#inputs();
    this.by = this.inputs.includes(state.by) ? state.by : this.inputs[0];
    this.modes = this.#modes();
    this.mode = this.modes.includes(state.mode) ? state.mode : this.#usualMode();
    this.options = this.#options();
    this.file = this.ofModels && this.by === 'file' ? checkpoints.get(state.q) : undefined;
    this.query = this.#query();
  }

  /** @returns {string[]} */
  #inputs() {
    if (this.ofModels) {
      return ['id', 'file'];
    }
    const typesChemistry = this.collection.molecules || ['smiles', 'smarts'].includes(this.state.by);
    return typesChemistry ? ['smiles', 'smarts', 'id', 'drawing', 'file'] : ['id', 'drawing', 'file'];
  }

  /** @returns {string[]} */
  #modes() {
    if (this.ofModels) {
      return ['lineage', 'architecture', 'similar'];
    }
    if (this.by === 'smiles' && INCHI_KEY.test(this.state.q)) {
      return ['same'];
    }
    return this.by === 'smarts' ? ['contains'] : ['contains', 'inside', 'same', 'edit', 'similar', 'tanimoto'];
  }

  /**
   * A fragment is typed or drawn to be found in things; a whole item, to find its like.
   * @returns {string}
   */
  #usualMode() {
    return !this.ofModels && ['id', 'file'].includes(this.by) ? 'similar' : this.modes[0];
  }

  /**
   * The server refuses an option that it would ignore, so only these are shown and sent.
   * @returns {string[]}
   */
  #options() {
    const hasMetadata = this.collection.metadataNames.length > 0 || this.collection.molecules;
    const exact = !(this.mode === 'contains' && this.by !== 'smarts' && this.state.approximate);
    /** @type {Record<string, boolean>} */
    const applies = {
      filter: hasMetadata,
      sort: hasMetadata,
      descending: hasMetadata && this.state.sort !== '',
      encoder: this.collection.encoders.length > (this.ofModels && this.mode === 'similar' ? 0 : 1),
      approximate: this.by !== 'smarts',
      maxDistance: !(this.mode === 'edit' && this.state.approximate),
      induced: exact && this.by !== 'smarts',
      matches: exact,
      stereo: exact && this.collection.molecules,
      ignore: exact && this.collection.molecules,
    };
    return ['filter', 'sort', 'descending', 'timeoutMs', ...MODES[this.mode].options].filter(
      (name) => applies[name] ?? true,
    );
  }

  /**
   * The request's query, or null if there is none or it is a file.
   * @returns {Record<string, any> | null}
   */
  #query() {
    const { q, graph } = this.state;
    if (this.by === 'drawing') {
      const drawing = parseDrawing(q);
      if (drawing.nodes.length === 0) {
        return null;
      }
      return this.collection.molecules
        ? { smiles: toSmiles(drawing) }
        : { graph: { ...toGraph(drawing, this.collection.directed), asRead: true } };
    }
    if (this.by === 'file') {
      const held = graph && JSON.parse(graph);
      return held ? { [typeof held === 'string' ? 'molfile' : 'graph']: held } : null;
    }
    if (this.by === 'smiles' && INCHI_KEY.test(q)) {
      return { inchiKey: q };
    }
    return q.trim() ? { [this.by]: q } : null;
  }

  /**
   * An option's value, if it is set and applies.
   * @param {string} name
   * @returns {string}
   */
  option(name) {
    return this.options.includes(name) ? this.state[/** @type {keyof State} */ (name)].trim() : '';
  }

  /**
   * Whether the search ranks every item, and so has no number of hits.
   * @returns {boolean}
   */
  get ranks() {
    const exact = ['contains', 'inside', 'same', 'lineage'].includes(this.mode) && !this.option('approximate');
    return !exact && !this.option('maxDistance');
  }

  /**
   * The request's body, with further fields such as k.
   * @param {object} fields
   * @returns {object | FormData}
   */
  body(fields) {
    /** @type {Record<string, unknown>} */
    const request = { mode: this.mode };
    for (const name of this.options.filter((option) => this.option(option))) {
      const isFlag = ['descending', 'induced', 'stereo', 'approximate'].includes(name);
      const isNumber = ['maxDistance', 'timeoutMs'].includes(name);
      request[name] = isFlag || (isNumber ? Number(this.option(name)) : this.option(name));
    }
    if (request.matches) {
      request.matches = MAPPINGS;
    }
    if (request.ignore) {
      request.ignore = this.option('ignore').match(/[^\s,]+/g) ?? [];
    }
    if (!this.file) {
      return { query: this.query, ...request, ...fields };
    }
    const form = formOf([this.file]);
    form.append('request', JSON.stringify({ ...request, ...fields }));
    return form;
  }

  /**
   * The link that searches from an item.
   * @param {string} id
   * @returns {string}
   */
  linkFrom(id) {
    // Little contains a whole hit of a fragment, so that search moves on to the hit's like.
    const mode = this.mode === 'contains' && this.by !== 'id' ? '' : this.state.mode;
    return linkTo({ by: 'id', q: id, graph: '', mode });
  }
}
