/** What writes share: the reason why none is possible, the question before a deletion, and the news after. */

import { call, pathOf } from './api.js';
import { forgetCollection } from './collections.js';
import { button, byId, counted, fill, html, notice, number, sentence } from './dom.js';
import { go } from './state.js';

/** @typedef {import('./search.js').Search} Search */
/** @typedef {Partial<import('./state.js').State>} Changes */

const MOST_NAMED = 5;

/** The address that the news belongs to. */
let newsAt = '';

/** @type {(error: unknown) => HTMLElement} */
export const failure = (error) => notice('failure', error instanceof Error ? error.message : String(error));

/** @type {(collection: import('./collections.js').Collection) => HTMLElement | undefined} */
export const whyReadOnly = ({ readOnly }) => (readOnly ? notice('warning', sentence(readOnly)) : undefined);

/** @type {(news: HTMLElement) => void} */
export function announce(news) {
  newsAt = location.hash;
  if (!news.querySelector('button')) {
    news.append(button('Dismiss', () => news.remove()));
  }
  fill(byId('news'), news);
}

export function dropOldNews() {
  if (newsAt !== location.hash) {
    fill(byId('news'));
  }
}

/**
 * Shows the collection as a write has left it.
 * @type {(news: string, changes?: Changes) => void}
 */
export function showWritten(news, changes = {}) {
  forgetCollection();
  go(changes);
  announce(notice('plain', news));
}

/**
 * Asks, and deletes if the answer is yes.
 * @param {Search} search
 * @param {{ids: string[]} | {filter: string}} which
 * @param {number} count
 * @param {HTMLElement[]} description
 * @returns {void}
 */
function confirm({ collection, noun }, which, count, description) {
  const dialog = byId('confirm');
  const yes = byId('confirm-yes');
  fill(byId('confirm-title'), `Delete ${counted(count, noun)}?`);
  fill(byId('confirm-text'), description, html('p', {}, 'This cannot be undone. Source files are left alone.'));
  fill(byId('confirm-error'), whyReadOnly(collection));
  fill(yes, `Delete ${counted(count, noun)}`);
  yes.disabled = Boolean(collection.readOnly);
  yes.onclick = async () => {
    yes.disabled = true;
    try {
      const { deleted } = await call('POST', pathOf(collection.name, '/delete'), { body: which });
      dialog.close();
      byId('editor').close();
      showWritten(`Deleted ${counted(deleted, noun)}.`, 'filter' in which ? { filter: '' } : {});
    } catch (error) {
      fill(byId('confirm-error'), failure(error));
      yes.disabled = false;
    }
  };
  dialog.showModal();
}

/** @type {(search: Search, id: string) => void} */
export const offerToDelete = (search, id) => confirm(search, { ids: [id] }, 1, [html('p', { class: 'name' }, id)]);

/**
 * Counts anew, since the list may have been on the screen for long.
 * @type {(search: Search, filter: string) => Promise<void>}
 */
export async function offerToDeleteAll(search, filter) {
  try {
    const query = new URLSearchParams({ filter, limit: `${MOST_NAMED}` });
    /** @type {import('./browse.js').ItemPage} */
    const { items, total } = await call('GET', pathOf(search.collection.name, `/items?${query}`));
    const rest = total > items.length ? ` and ${number(total - items.length)} more` : '';
    confirm(search, { filter }, total, [
      html('p', {}, `All in ${search.collection.name} that pass `, html('code', {}, filter)),
      html('p', { class: 'quiet' }, items.map(({ id }) => id).join(', ') + rest),
    ]);
  } catch (error) {
    announce(failure(error));
  }
}

byId('confirm-no').addEventListener('click', () => byId('confirm').close());
