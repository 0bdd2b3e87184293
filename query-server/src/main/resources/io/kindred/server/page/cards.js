/** Graphs and molecules as cards with pictures. */

import { showDetail } from './detail.js';
import { counted, html, number, pause } from './dom.js';
import { facts, isTheQuery, matchedNames, matchesOf } from './hit.js';
import { fetchPictures, showPicture, sizeOf } from './pictures.js';

/** @typedef {import('./hit.js').Hit} Hit */
/** @typedef {import('./search.js').Search} Search */
/** @typedef {import('./pictures.js').HitPictures} HitPictures */

const MOST_FACTS = 3;

/** @type {(hit: Hit, search: Search, pictures: HitPictures | null) => string} */
function standing(hit, search, pictures) {
  if (!pictures) {
    return 'Deleted since the search';
  }
  if (isTheQuery(hit, search)) {
    return 'The query itself';
  }
  if (hit.score !== undefined) {
    return `Similarity ${hit.score.toFixed(2)}`;
  }
  if (search.mode === 'contains' && hit.verified === false) {
    return 'A near miss, not verified';
  }
  if (hit.distance === undefined || (hit.verified && search.mode !== 'edit')) {
    return sizeOf(pictures.hit);
  }
  if (search.mode !== 'edit') {
    return `Distance ${number(hit.distance)}`;
  }
  if (hit.edits?.length === 0) {
    return 'No edits';
  }
  const distance = search.option('costs') ? `cost ${number(hit.distance)}` : counted(hit.distance, 'edit');
  return hit.verified ? `${distance} away` : `At most ${distance} away`;
}

/** @type {(hit: Hit, search: Search, frames: HTMLElement, pictures: HitPictures | null) => HTMLElement} */
function card(hit, search, frames, pictures) {
  const words = standing(hit, search, pictures);
  const open = () => pictures && showDetail({ hit, search, pictures, standing: words });
  return html(
    'li',
    { class: 'card panel' },
    html(
      'a',
      { href: search.linkFrom(hit.id), title: `Search from ${hit.id}` },
      frames,
      html('span', { class: 'name' }, hit.id),
      html('small', {}, hit.mappings ? `${words}; ${matchesOf(hit)}` : words),
      matchedNames(hit) && html('small', { class: 'node-names', title: matchedNames(hit) }, matchedNames(hit)),
      facts(hit, search, MOST_FACTS),
    ),
    pictures &&
      hit.distance !== undefined &&
      html('button', { type: 'button', 'aria-label': `Details of ${hit.id}`, onclick: open }, 'Details'),
  );
}

/**
 * What is matched or removed only in the query can be seen only there.
 * @type {(hit: Hit, search: Search) => boolean}
 */
const needsInset = (hit, search) =>
  search.mode === 'inside' || (hit.edits ?? []).some((edit) => edit.operation.endsWith('delete'));

/**
 * Makes the cards. Laying graphs out takes a while, so `draw` fills the pictures in once the cards are on the page.
 * @type {(hits: Hit[], search: Search, signal: AbortSignal) => Promise<{items: Node[], draw: () => Promise<void>}>}
 */
export async function cardsOf(hits, search, signal) {
  const fetched = hits.length > 0 ? (await fetchPictures(search, hits, signal)).hits : [];
  /** @type {[HTMLElement, import('./pictures.js').Picture][]} */
  const waiting = [];
  const frameFor = (/** @type {import('./pictures.js').Picture} */ picture, /** @type {string} */ style) => {
    const frame = html('div', { class: style });
    waiting.push([frame, picture]);
    return frame;
  };
  const items = hits.map((hit, i) => {
    const pictures = fetched[i];
    const frames = html(
      'div',
      { class: 'card-pictures' },
      pictures?.query && needsInset(hit, search) && frameFor(pictures.query, 'picture inset'),
      pictures && frameFor(pictures.hit, 'picture'),
    );
    return card(hit, search, frames, pictures);
  });

  async function draw() {
    for (const [frame, picture] of waiting) {
      if (!picture.svg) {
        await pause(0, signal);
      }
      await showPicture(frame, picture);
    }
  }
  return { items, draw };
}
