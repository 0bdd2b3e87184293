/** Runs the search and shows its hits, a page at a time. */

import { call, fetchBlob, pathOf, Refusal } from './api.js';
import { cardsOf } from './cards.js';
import { button, byId, fill, notice, number, pause } from './dom.js';
import { saveFile } from './downloads.js';
import { chosenFacets, showFacets } from './facets.js';
import { familyOf } from './family.js';
import { rowsOf } from './models.js';
import { fetchPictures, showPicture, sizeOf } from './pictures.js';
import { go } from './state.js';
import { headline, notices, subline } from './summary.js';
import { fieldsOf, isTable, tableOf } from './table.js';

/** @typedef {import('./search.js').Search} Search */
/** @typedef {import('./summary.js').Reply} Reply */

const PAGE = 24;
/** Each further hit by edit distance costs more than the last. */
const PAGE_OF_EDITS = 12;
const COUNT_TIMEOUT_MS = 3000;
const FORMATS = [
  ['csv', 'CSV', 'csv'],
  ['jsonl', 'JSON Lines', 'jsonl'],
  ['smiles', 'SMILES', 'smi'],
  ['sdf', 'SDF', 'sdf'],
];

const results = byId('results');

/** The results of one search, until its signal says that another has taken over. */
export class Results {
  /** @type {Reply | undefined} The pages so far, as one reply. */
  #found;

  /**
   * @param {Search} search
   * @param {AbortSignal} signal
   */
  constructor(search, signal) {
    this.search = search;
    this.signal = signal;
  }

  /** Empties the results, so that none of another collection linger. */
  static clear() {
    ['headline', 'subline', 'notices', 'family', 'hits', 'hit-facets'].forEach((id) => fill(byId(id)));
    byId('hit-count-by').hidden = true;
    byId('more').hidden = byId('download').hidden = byId('query-figure').hidden = true;
  }

  /** @param {boolean} typing whether the input may be unfinished, which is then no error */
  async show(typing) {
    byId('more').disabled = true;
    await this.#working(typing, async () => {
      await pause(typing ? 150 : 0, this.signal);
      // If the query cannot be drawn, the search says why.
      this.#showQuery().catch(() => {});
      await this.#addPage();
      await Promise.all([this.#count(), this.#showFamily()]);
    });
  }

  /**
   * @param {boolean} typing
   * @param {() => Promise<void>} work
   */
  async #working(typing, work) {
    results.setAttribute('aria-busy', 'true');
    try {
      await work();
    } catch (error) {
      if (!this.signal.aborted) {
        this.#explain(error, typing);
      }
    }
    if (!this.signal.aborted) {
      results.setAttribute('aria-busy', 'false');
    }
  }

  /**
   * @param {Error} error
   * @param {boolean} typing
   */
  #explain(error, typing) {
    const aboutInput = error instanceof Refusal && [400, 404].includes(error.status);
    const retry = !aboutInput && button('Try again', () => go({}));
    byId('hint').textContent = '';
    if (this.#found) {
      byId('notices').append(notice('failure', error.message, retry));
    } else if (typing && aboutInput) {
      byId('hint').textContent = `Keep typing. ${error.message.replace(/^SM(ILES|ARTS): /, '')}`;
      byId('download').hidden = true;
      results.classList.add('stale');
    } else {
      Results.clear();
      byId('headline').textContent = aboutInput ? 'This cannot be searched for' : 'The search failed';
      fill(byId('notices'), notice(aboutInput ? 'warning' : 'failure', error.message, retry));
    }
  }

  async #showQuery() {
    const { query } = this.search.ofModels ? {} : await fetchPictures(this.search, [], this.signal);
    byId('query-figure').hidden = !query;
    if (query) {
      const caption = this.search.by === 'smarts' ? 'Its skeleton; dashes are bonds left open' : sizeOf(query);
      byId('query-caption').textContent = caption;
      await showPicture(byId('query-picture'), query);
    }
  }

  /**
   * @param {object} fields
   * @returns {Promise<Reply>}
   */
  #ask(fields) {
    const say = (/** @type {string} */ words) => fill(byId('hint'), words);
    return call('POST', pathOf(this.search.collection.name, '/search'), {
      body: this.search.body(fields),
      signal: this.signal,
      onWait: () => say('The server is busy. Waiting for a turn…'),
      onProgress: this.search.file && ((sent, total) => say(`Sending the file: ${Math.round((100 * sent) / total)}%`)),
    });
  }

  async #addPage() {
    const { search, signal } = this;
    const before = this.#found;
    const page = await this.#ask({
      k: search.mode === 'edit' ? PAGE_OF_EDITS : PAGE,
      cursor: before?.cursor,
      fields: fieldsOf(search),
      facets: before ? undefined : chosenFacets(search),
    });
    const { items, draw } =
      search.ofModels && !isTable(search)
        ? { items: rowsOf(page.hits, search, !before), draw: undefined }
        : await (isTable(search) ? tableOf : cardsOf)(page.hits, search, signal);
    this.#found = !before
      ? page
      : {
          ...page,
          hits: [...before.hits, ...page.hits],
          total: before.total.exact ? before.total : page.total,
          complete: before.complete && page.complete,
          undecided: [...new Set([...before.undecided, ...page.undecided])],
        };
    if (!before) {
      fill(byId('hits'));
      fill(byId('family'));
      showFacets('hit', search, page.facets);
    }
    byId('hits').className = search.ofModels || isTable(search) ? 'rows' : 'cards';
    byId('hits').append(...items);
    this.#describe(this.#found);
    if (before) {
      /** @type {HTMLElement | undefined} */ (items[0])?.querySelector('a')?.focus();
    }
    await draw?.();
  }

  async #showMore() {
    byId('more').disabled = true;
    await this.#working(false, () => this.#addPage());
    byId('more').disabled &&= this.signal.aborted;
  }

  /** @param {Reply} found */
  #describe(found) {
    const { search } = this;
    results.classList.remove('stale');
    fill(byId('hint'));
    fill(byId('headline'), headline(search, found));
    fill(byId('subline'), subline(search, found));
    fill(byId('notices'), notices(search, found));
    Object.assign(byId('more'), {
      hidden: !found.cursor,
      disabled: false,
      onclick: () => this.#showMore(),
    });
    byId('download').hidden = found.hits.length === 0;
    fill(byId('download-scope'), search.ranks ? `The ${number(found.hits.length)} shown` : 'Every hit');
    fill(
      byId('download-formats'),
      FORMATS.filter(([format]) => !['smiles', 'sdf'].includes(format) || search.collection.molecules).map(
        ([format, label, extension]) => button(label, () => this.#download(format, extension)),
      ),
    );
  }

  /** The first page stops at its last hit; how many there are in all is a second, slower question. */
  async #count() {
    const found = this.#found;
    if (
      found?.cursor &&
      found.complete &&
      !found.total.exact &&
      ['contains', 'inside'].includes(this.search.mode) &&
      !this.search.ranks
    ) {
      results.setAttribute('aria-busy', 'false');
      const { total } = await this.#ask({ count: true, matches: undefined, timeoutMs: COUNT_TIMEOUT_MS });
      const latest = this.#found ?? found;
      latest.total = total.value >= latest.total.value ? total : latest.total;
      fill(byId('headline'), headline(this.search, latest));
    }
  }

  async #showFamily() {
    if (this.search.mode === 'lineage' && this.#found) {
      results.setAttribute('aria-busy', 'false');
      fill(byId('family'), await familyOf(this.#found.hits, this.search, this.signal));
    }
  }

  /**
   * A download goes on whatever is searched for next.
   * @param {string} format
   * @param {string} extension
   */
  async #download(format, extension) {
    const { collection, mode, ranks } = this.search;
    const waiting = notice('plain', 'Preparing the download…');
    byId('download').open = false;
    byId('notices').append(waiting);
    try {
      const scope = ranks ? { k: this.#found?.hits.length } : { all: true };
      const body = this.search.body(format === 'jsonl' ? scope : { ...scope, matches: undefined });
      const file = await fetchBlob('POST', pathOf(collection.name, `/export?format=${format}`), { body });
      saveFile(file, `${collection.name}-${mode}.${extension}`);
    } catch (error) {
      byId('notices').append(notice('failure', `The download failed. ${error.message}`));
    }
    waiting.remove();
  }
}

byId('copy-link').addEventListener('click', async () => {
  // Browsers offer the clipboard only to HTTPS and to this machine's own addresses.
  const copied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  if (copied) {
    byId('copy-link').textContent = 'Copied';
    await pause(1500);
    byId('copy-link').textContent = 'Copy link';
  } else {
    byId('notices').append(notice('plain', `This link restores the search: ${location.href}`));
  }
});
