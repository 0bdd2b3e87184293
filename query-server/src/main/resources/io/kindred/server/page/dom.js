/** Builds elements and words. Strings only ever become text nodes or attribute values, never markup. */

/** @typedef {Node | string | false | null | undefined} Child Anything falsy is left out. */

/** @type {(id: string) => any} */
export const byId = (id) => document.getElementById(id);

/**
 * Makes an element. An attribute named like `onclick` is a listener; one that is false is left out.
 * @param {string} tag
 * @param {Record<string, any>} [attributes]
 * @param {...(Child | Child[])} children
 * @returns {any}
 */
export function html(tag, attributes = {}, ...children) {
  return dress(document.createElement(tag), attributes, children);
}

/** @type {typeof html} */
export function svg(tag, attributes = {}, ...children) {
  return dress(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** @type {(element: Element, attributes: Record<string, any>, children: (Child | Child[])[]) => Element} */
function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) {
      element.addEventListener(name.slice(2), value);
    } else if (value !== false && value !== undefined) {
      element.setAttribute(name, value === true ? '' : value);
    }
  }
  fill(element, ...children);
  return element;
}

/** @type {(element: Element, ...children: (Child | Child[])[]) => void} */
export function fill(element, ...children) {
  element.replaceChildren(.../** @type {(Node | string)[]} */ (children.flat().filter(Boolean)));
}

/** @type {(label: string, onclick: () => void, style?: string) => HTMLButtonElement} */
export const button = (label, onclick, style) => html('button', { type: 'button', class: style, onclick }, label);

/** @type {(tone: 'plain' | 'warning' | 'failure', text: string, ...actions: Child[]) => HTMLElement} */
export const notice = (tone, text, ...actions) =>
  html('div', { class: `notice ${tone}` }, html('span', {}, text), actions);

/** @type {(headings: string[], rows: Child[][]) => HTMLElement} */
export function table(headings, rows) {
  const head = html(
    'thead',
    {},
    html(
      'tr',
      {},
      headings.map((heading) => html('th', { scope: 'col' }, heading)),
    ),
  );
  const body = html(
    'tbody',
    {},
    rows.map((row) =>
      html(
        'tr',
        {},
        row.map((cell) => html('td', {}, cell)),
      ),
    ),
  );
  return html('div', { class: 'scroller', tabindex: 0 }, html('table', {}, head, body));
}

/** @typedef {{value: string, label: string, help?: string}} Choice */

/**
 * Shows radio buttons. They are rebuilt only if the choices differ, so that focus stays on them.
 * @param {HTMLElement} group
 * @param {Choice[]} choices
 * @param {string} chosen
 */
export function showChoices(group, choices, chosen) {
  const signature = JSON.stringify(choices);
  if (group.dataset.choices !== signature) {
    group.dataset.choices = signature;
    fill(
      group,
      choices.map(({ value, label, help }) =>
        html(
          'label',
          {},
          html('input', { type: 'radio', name: group.id, value, class: !help && 'unseen' }),
          html('span', {}, label, help && html('small', {}, help)),
        ),
      ),
    );
  }
  for (const input of group.querySelectorAll('input')) {
    input.checked = input.value === chosen;
  }
}

/** @type {(value: number) => string} */
export const number = (value) =>
  value.toLocaleString('en', Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 });

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

/**
 * Turns one of the server's clauses into a sentence.
 * @type {(clause: string) => string}
 */
export const sentence = (clause) =>
  clause.replace(/^[a-z]+(?= )/, (word) => word[0].toUpperCase() + word.slice(1)).replace(/([^.?!])$/, '$1.');

/**
 * Waits, or rejects once the signal is aborted.
 * @type {(ms: number, signal?: AbortSignal) => Promise<void>}
 */
export const pause = (ms, signal) =>
  new Promise((resolve, reject) => {
    setTimeout(() => (signal?.aborted ? reject(signal.reason) : resolve()), ms);
  });
