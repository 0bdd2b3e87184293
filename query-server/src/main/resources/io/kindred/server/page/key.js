/** The API key: asked for when the server wants one, and kept for the life of the tab. */

import { byId } from './dom.js';

const STORED_AS = 'kindred-key';

/** @type {Promise<boolean> | null} One question serves all the requests that are waiting. */
let question = null;

/** @type {() => string | null} */
export const storedKey = () => sessionStorage.getItem(STORED_AS);

/**
 * Resolves to whether a key was given.
 * @type {(reason: string) => Promise<boolean>}
 */
export function askForKey(reason) {
  question ??= new Promise((resolve) => {
    const dialog = byId('key');
    byId('key-reason').textContent = reason;
    dialog.returnValue = '';
    dialog.onclose = () => {
      question = null;
      byId('key-text').value = '';
      resolve(dialog.returnValue === 'given');
    };
    dialog.showModal();
  });
  return question;
}

byId('key-form').addEventListener('submit', (/** @type {Event} */ event) => {
  event.preventDefault();
  sessionStorage.setItem(STORED_AS, byId('key-text').value.trim());
  byId('key').close('given');
});
