/** Shows whatever the address says, and again whenever that changes. Each showing aborts the one before. */

import { openCollection } from './collections.js';
import { byId, counted, fill } from './dom.js';
import { showOptions } from './options.js';
import { showPad } from './pad.js';
import { showQueryBar, suggestIds } from './query-bar.js';
import { Results } from './results.js';
import { Search } from './search.js';
import { BLANK, current, linkTo, settle, watch } from './state.js';
import { showTableTools } from './table.js';
import { showAddData } from './upload.js';
import { showTabs } from './views.js';
import { showNoCollections, showTrouble, showWelcome } from './welcome.js';

let showing = new AbortController();
let lastCollection = '';

/** @type {(typing: boolean) => Promise<void>} */
async function show(typing) {
  showing.abort();
  showing = new AbortController();
  const { signal } = showing;
  try {
    const collection = await openCollection(current().collection, signal);
    if (collection) {
      if (current().collection !== collection.name) {
        settle({ collection: collection.name });
      }
      await showSearch(new Search(current(), collection), typing, signal);
    } else {
      hideSearch();
      showNoCollections();
    }
  } catch (error) {
    if (!signal.aborted) {
      hideSearch();
      showTrouble(error instanceof SyntaxError ? new Error('This link is damaged; part of it may be missing.') : error);
    }
  }
}

function hideSearch() {
  byId('query-form').hidden = byId('pad').hidden = byId('search').hidden = true;
  fill(byId('collection-size'));
  showAddData(undefined);
  showTabs(undefined);
}

/** @type {(search: Search, typing: boolean, signal: AbortSignal) => Promise<void>} */
async function showSearch(search, typing, signal) {
  const { name, items } = search.collection;
  const showView = showTabs(search);
  const hasQuery = !showView && items > 0 && Boolean(search.query ?? search.file);
  document.title = [hasQuery && search.by !== 'drawing' && search.state.q, name, 'Kindred'].filter(Boolean).join(' · ');
  byId('home').href = linkTo({ ...BLANK, collection: name });
  fill(byId('collection-size'), counted(items, search.noun));
  byId('query-form').hidden = items === 0 || Boolean(showView);
  byId('search').hidden = !hasQuery;
  showAddData(search);
  showQueryBar(search);
  showOptions(search);
  showTableTools('hit', search);
  if (name !== lastCollection || !hasQuery) {
    Results.clear();
    fill(byId('hint'));
  }
  lastCollection = name;
  if (showView) {
    byId('pad').hidden = true;
    fill(byId('welcome'));
    await showView(search, signal, typing);
    return;
  }
  // Suggestions are a convenience: if the server is in trouble, the search says so.
  suggestIds(search, signal).catch(() => {});
  if (hasQuery) {
    fill(byId('welcome'));
  }
  await Promise.all([
    showPad(search),
    hasQuery ? new Results(search, signal).show(typing) : showWelcome(search, signal),
  ]);
}

watch(show);
// Graphs are drawn on canvases, which do not follow the style sheet.
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => {
  if (document.querySelector('main :is(canvas, .picture img)')) {
    show(false);
  }
});
document.addEventListener('click', (event) => {
  if (/** @type {Element} */ (event.target).closest('a[href^="#"]') && !event.ctrlKey && !event.metaKey) {
    // The link is about to vanish, and the keyboard would lose its place.
    byId('main').focus({ preventScroll: true });
    scrollTo({ top: 0 });
  }
});
show(false).then(() => {
  if (document.activeElement === document.body && !current().q && matchMedia('(hover: hover)').matches) {
    byId('query').focus();
  }
});
