/** The tabs, and the views besides the search. */

import { showBrowse } from './browse.js';
import { byId, fill, html } from './dom.js';
import { showGroups } from './groups.js';
import { showJobs } from './jobs.js';
import { linkTo } from './state.js';
import { dropOldNews } from './writes.js';

/** @typedef {import('./search.js').Search} Search */

/** @type {Map<string, (search: Search, signal: AbortSignal, typing: boolean) => Promise<void>>} By their elements' ids. */
const VIEWS = new Map([
  ['browse', showBrowse],
  ['groups', showGroups],
  ['jobs', showJobs],
]);

const tabs = ['', ...VIEWS.keys()].map((view) => ({ view, link: html('a') }));
fill(
  byId('views'),
  tabs.map(({ link }) => link),
);

/**
 * Shows the tabs and the frame of the chosen view, or without a collection neither.
 * @param {Search} [search]
 * @returns what fills that view, unless it is the search
 */
export function showTabs(search) {
  const chosen = search && VIEWS.has(search.state.view) ? search.state.view : '';
  /** @type {Record<string, string>} */
  const labels = { '': 'Search', browse: 'Browse', groups: search?.ofModels ? 'Families' : 'Duplicates', jobs: 'Jobs' };
  byId('views').hidden = !search;
  for (const { view, link } of tabs) {
    Object.assign(link, { href: linkTo({ view }), textContent: labels[view] });
    link.setAttribute('aria-current', view === chosen ? 'page' : 'false');
    if (view) {
      byId(view).hidden = view !== chosen;
    }
  }
  dropOldNews();
  return VIEWS.get(chosen);
}

document.addEventListener('click', ({ target }) => {
  for (const menu of document.querySelectorAll('.menu[open]')) {
    menu.toggleAttribute('open', menu.contains(/** @type {Node} */ (target)));
  }
});
document.addEventListener('keydown', ({ key }) => {
  if (key === 'Escape') {
    document.querySelector('.menu[open]')?.removeAttribute('open');
  }
});
