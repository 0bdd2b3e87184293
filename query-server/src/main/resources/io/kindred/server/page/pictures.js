/** Fetches pictures, a page of hits in one request, and puts them on the page. */

import { call, pathOf } from './api.js';
import { counted, fill, html, number } from './dom.js';
import { liveGraph, stillGraph } from './graphs.js';

/** @typedef {import('./graphs.js').Graph & {svg?: string, nodeCount: number, edgeCount: number}} Picture */
/** @typedef {{hit: Picture, query?: Picture}} HitPictures The query's is there if it has marks. */

/** The one way from a string to markup that the page's policy allows. It is for CDK's shapes alone. */
const trusted = globalThis.trustedTypes?.createPolicy('molecule', { createHTML: (/** @type {string} */ text) => text });

/**
 * @param {import('./search.js').Search} search
 * @param {{id: string, mapping?: number[]}[]} hits
 * @param {AbortSignal} signal
 * @returns {Promise<{query?: Picture, hits: (HitPictures | null)[]}>} null for an item deleted meanwhile
 */
export function fetchPictures(search, hits, signal) {
  const { collection, query, mode } = search;
  const encoder = search.option('encoder') || undefined;
  const body = { query, mode, encoder, hits: hits.map(({ id, mapping }) => ({ id, mapping })) };
  return call('POST', pathOf(collection.name, '/pictures'), { body, signal });
}

/** @type {(picture: Picture) => string} */
export const sizeOf = ({ svg, nodeCount, edgeCount }) =>
  `${counted(nodeCount, svg ? 'atom' : 'node')}, ${counted(edgeCount, svg ? 'bond' : 'edge')}`;

/** @type {(svg: string) => Element} */
function molecule(svg) {
  const root = new DOMParser().parseFromString(trusted?.createHTML(svg) ?? svg, 'image/svg+xml').documentElement;
  root.querySelector('desc')?.remove();
  root.querySelectorAll('[id]').forEach((shape) => shape.removeAttribute('id'));
  return root;
}

/**
 * @param {HTMLElement} frame
 * @param {Picture} picture
 * @param {AbortSignal} [liveUntil] if given, a graph can be panned and zoomed until then
 */
export async function showPicture(frame, picture, liveUntil) {
  frame.setAttribute('role', 'img');
  frame.setAttribute('aria-label', sizeOf(picture));
  if (picture.svg) {
    fill(frame, molecule(picture.svg));
    return;
  }
  const { nodes, nodeCount, edges, edgeCount } = picture;
  const part =
    nodes.length < nodeCount
      ? `${nodes.length} of ${number(nodeCount)} nodes`
      : edges.length < edgeCount && `${edges.length} of ${number(edgeCount)} edges`;
  const note = part && html('small', {}, part);
  if (nodeCount === 0) {
    fill(frame, html('span', { class: 'quiet' }, 'No nodes'));
  } else if (liveUntil) {
    const canvas = html('div', { class: 'canvas' });
    fill(frame, canvas, note);
    await liveGraph(canvas, picture, liveUntil);
  } else {
    fill(frame, await stillGraph(picture), note);
  }
}
