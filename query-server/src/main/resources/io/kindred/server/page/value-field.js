/** The controls that edit one name's value. */

import { button, html } from './dom.js';
import { parseExactly, writeExactly } from './exact-json.js';

/** @type {Record<string, {label: string, wanted: string, fits: (value: unknown) => boolean}>} */
const TYPES = {
  text: { label: 'Text', wanted: 'text', fits: (value) => typeof value === 'string' },
  number: {
    label: 'Number',
    wanted: 'a number such as 12 or -0.5, and a whole one within 64 bits',
    fits: (value) => Number.isFinite(value) || (typeof value === 'bigint' && BigInt.asIntN(64, value) === value),
  },
  flag: { label: 'True or false', wanted: 'true or false', fits: (value) => typeof value === 'boolean' },
  list: {
    label: 'List',
    wanted: 'a list such as ["a", 2]',
    fits: (value) => Array.isArray(value) && value.every((part) => !['list', undefined].includes(typeOf(part))),
  },
};

/** @type {(value: unknown) => string | undefined} */
const typeOf = (value) => Object.keys(TYPES).find((type) => TYPES[type].fits(value));

/** @type {(text: string) => unknown} undefined if it is no JSON */
function parsed(text) {
  try {
    return parseExactly(text);
  } catch {
    return undefined;
  }
}

/** One row of the editor. */
export class ValueField {
  #removed = false;
  /** @type {HTMLInputElement} */
  #name = html('input', { type: 'text', placeholder: 'Name', 'aria-label': 'New name', autocomplete: 'off' });
  /** @type {HTMLInputElement} */
  #value;
  /** @type {HTMLSelectElement} */
  #type;
  /** @type {string} The controls' own first reading, since they may tidy what they are given. */
  #untouched;

  /**
   * @param {string} [name] absent for a value that the item lacks so far
   * @param {unknown} [value]
   */
  constructor(name, value = '') {
    const text = typeof value === 'string' ? value : writeExactly(value);
    const about = name ?? 'the new name';
    this.stored = name;
    this.#value = html(/[\r\n]/.test(text) ? 'textarea' : 'input', {
      type: 'text',
      'aria-label': `Value of ${about}`,
      placeholder: name === undefined && 'Value',
      autocomplete: 'off',
    });
    this.#value.value = text;
    this.#type = html(
      'select',
      { 'aria-label': `Type of ${about}` },
      Object.entries(TYPES).map(([type, { label }]) => html('option', { value: type }, label)),
    );
    this.#type.value = typeOf(value) ?? 'text';
    this.#untouched = this.#reading();
    if (name === undefined) {
      this.#guessType();
    }
    const remove = button('Remove', () => {
      this.#removed = this.#name.disabled = this.#value.disabled = this.#type.disabled = !this.#removed;
      this.element.classList.toggle('removed', this.#removed);
      remove.textContent = this.#removed ? 'Keep' : 'Remove';
    });
    const label = name === undefined ? this.#name : html('span', {}, name);
    /** @type {HTMLElement} */
    this.element = html('div', { class: 'value-field' }, label, this.#value, this.#type, remove);
  }

  /** A new value's type follows what is typed, until one is chosen. */
  #guessType() {
    const guess = () => {
      this.#type.value = typeOf(parsed(this.#value.value)) ?? 'text';
    };
    this.#value.addEventListener('input', guess);
    this.#type.addEventListener('change', () => this.#value.removeEventListener('input', guess));
  }

  /** @returns {string} */
  #reading() {
    return `${this.#type.value} ${this.#value.value}`;
  }

  /**
   * The name that the item has after saving, or none.
   * @returns {string}
   */
  get name() {
    return this.#removed ? '' : (this.stored ?? this.#name.value.trim());
  }

  /**
   * The name with its new value or null, if it was changed. Throws if the text does not fit the type.
   * @returns {[string, unknown][]}
   */
  changes() {
    if (this.#removed) {
      return this.stored === undefined ? [] : [[this.stored, null]];
    }
    if (this.#reading() === this.#untouched && (this.stored !== undefined || !this.name)) {
      return [];
    }
    if (!this.name) {
      this.#name.focus();
      throw new Error('The new value needs a name.');
    }
    const { wanted, fits } = TYPES[this.#type.value];
    const value = this.#type.value === 'text' ? this.#value.value : parsed(this.#value.value);
    if (!fits(value)) {
      this.#value.focus();
      throw new Error(`“${this.name}” must be ${wanted}; or change its type.`);
    }
    return [[this.name, value]];
  }
}
