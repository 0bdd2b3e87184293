/** Draws graphs that are not molecules, with Cytoscape. Labels go onto a canvas, so they are only ever text. */

import { byId, html } from './dom.js';
import { layInRows } from './layers.js';

/** @typedef {{id: number, label: string, name?: string, mark?: string}} GraphNode */
/** @typedef {{source: number, target: number, label: string, mark?: string}} GraphEdge */
/** @typedef {{directed: boolean, nodes: GraphNode[], edges: GraphEdge[]}} Graph */

const MARKS = ['matched', 'added', 'changed', 'removed', 'alike-most', 'alike-much', 'alike-some'];
const LONGEST_CAPTION = 18;
const NODE_SIZE = 28;
const NAMED_HEIGHT = 38;
const LETTER_WIDTH = 7.6;
const MOST_CAPTIONED_EDGES = 40;
const MOST_LETTERS = 130;
const FRAME = { x1: 0, y1: 0, w: 400, h: 300 };

/** @type {any} The hidden instance that draws every still picture. */
let workbench;

/**
 * A page of molecules or models never needs the library.
 * @type {() => Promise<any>}
 */
export const loadCytoscape = async () => (await import('./cytoscape.js')).default;

/** @type {(label: string) => string} */
function captionOf(label) {
  const letters = [...label.replace(/\s+/g, ' ').trim()];
  return letters.length > LONGEST_CAPTION ? `${letters.slice(0, LONGEST_CAPTION - 1).join('')}…` : letters.join('');
}

/** @type {(node: GraphNode) => object} */
export function nodeData({ id, label, name = '' }) {
  const lines = [name, label].filter(Boolean);
  // Long names mostly differ at their ends.
  const tail = [...name].length > LONGEST_CAPTION ? `…${[...name].slice(1 - LONGEST_CAPTION).join('')}` : name;
  const captions = [tail, label].filter(Boolean).map(captionOf);
  const letters = Math.max(0, ...captions.map((caption) => caption.length));
  const width = Math.max(NODE_SIZE, letters * LETTER_WIDTH + 12);
  return { id: `${id}`, label: lines.join('\n'), caption: captions.join('\n'), width };
}

/**
 * The style in the colours of the present scheme.
 * @type {(directed: boolean) => object[]}
 */
export function graphStyle(directed) {
  const page = getComputedStyle(document.documentElement);
  const value = (/** @type {string} */ name) => page.getPropertyValue(`--${name}`).trim();
  const text = {
    label: 'data(caption)',
    color: value('ink'),
    'font-family': getComputedStyle(document.body).fontFamily,
  };
  const rule = (/** @type {string} */ selector, /** @type {object} */ style) => ({ selector, style });
  return [
    rule('node', {
      ...text,
      'font-size': 14,
      'text-valign': 'center',
      shape: 'round-rectangle',
      'corner-radius': NODE_SIZE / 2,
      width: 'data(width)',
      height: NODE_SIZE,
      'background-color': value('sunken'),
      'border-width': 1.5,
      'border-color': value('strong-line'),
    }),
    rule('node.named', { 'text-wrap': 'wrap', height: NAMED_HEIGHT, 'corner-radius': 8 }),
    rule('edge', {
      ...text,
      'font-size': 11,
      'text-background-color': value('surface'),
      'text-background-opacity': 1,
      width: 2,
      'curve-style': 'bezier',
      'line-color': value('strong-line'),
      'target-arrow-color': value('strong-line'),
      'target-arrow-shape': directed ? 'triangle' : 'none',
    }),
    rule('edge.bent', { 'curve-style': 'unbundled-bezier', 'control-point-distances': 'data(bend)' }),
    rule('edge.bond', { 'curve-style': 'straight' }),
    rule('edge.bond[gap]', {
      width: 'data(gap)',
      'line-color': value('surface'),
      'line-outline-width': 4,
      'line-outline-color': value('strong-line'),
    }),
    rule('edge.bond[dashed]', { width: 4, 'line-style': 'dashed', 'line-dash-pattern': [5, 3] }),
    rule('node.bare', { 'background-color': value('strong-line') }),
    rule('edge.bare', { width: 4 }),
    ...MARKS.flatMap((mark) => [
      rule(`node.${mark}`, { 'background-color': value(mark), 'border-color': value('ink') }),
      rule(`edge.${mark}`, {
        'line-color': value('ink'),
        'target-arrow-color': value('ink'),
        'underlay-color': value(mark),
        'underlay-opacity': 1,
        'underlay-padding': 6,
      }),
    ]),
    rule('node.cursor', { 'outline-width': 2, 'outline-offset': 3, 'outline-color': value('accent') }),
    rule('node.pointed', {
      label: 'data(label)',
      'text-wrap': 'wrap',
      'text-max-width': 320,
      'z-index': 9,
      'text-background-color': value('surface'),
      'text-background-opacity': 1,
      'text-background-padding': 4,
    }),
  ];
}

/** @type {(view: any, graph: Graph, labelled: boolean) => void} */
function layOut(view, { directed, nodes, edges }, labelled) {
  const captioned = labelled && edges.length <= MOST_CAPTIONED_EDGES && new Set(edges.map((e) => e.label)).size > 1;
  const classesOf = (/** @type {string | undefined} */ mark) => `${labelled ? '' : 'bare'} ${mark ?? ''}`;
  view.elements().remove();
  view.style(graphStyle(directed));
  view.add(
    nodes.map(({ id, label, name, mark }) => ({
      data: nodeData(labelled ? { id, label, name } : { id, label: '' }),
      classes: `${classesOf(mark)} ${labelled && name && label ? 'named' : ''}`,
    })),
  );
  view.add(
    edges.map(({ source, target, label, mark }) => ({
      data: { source: `${source}`, target: `${target}`, caption: captioned ? captionOf(label) : '' },
      classes: classesOf(mark),
    })),
  );
  if (directed) {
    layInRows(view);
  } else {
    // Forces settle better, and much the same way each time, from a tidy start.
    view.layout({ name: 'breadthfirst', boundingBox: FRAME }).run();
    view.layout({ name: 'cose', animate: false, randomize: false, numIter: 400 }).run();
  }
  view.fit(undefined, 12);
}

/**
 * A still picture, which costs the page far less than a live one.
 * @type {(graph: Graph) => Promise<HTMLElement>}
 */
export async function stillGraph(graph) {
  const cytoscape = await loadCytoscape();
  workbench ??= cytoscape({ container: byId('workbench') });
  // At the size of a card, the labels of a large graph would only blur its shape.
  const letters = graph.nodes.reduce(
    (sum, { label, name = '' }) => sum + Math.max(captionOf(label).length, captionOf(name).length) + 3,
    0,
  );
  layOut(workbench, graph, letters <= MOST_LETTERS);
  const { w, h } = workbench.elements().boundingBox();
  const scale = Math.min(2, 640 / Math.max(w, h));
  return html('img', {
    src: workbench.png({ full: true, scale }),
    alt: '',
    width: Math.round(w),
    height: Math.round(h),
  });
}

/**
 * A picture to pan and zoom, which shows a node's whole label under the pointer.
 * @type {(container: HTMLElement, graph: Graph, until: AbortSignal) => Promise<void>}
 */
export async function liveGraph(container, graph, until) {
  const cytoscape = await loadCytoscape();
  if (!until.aborted) {
    const view = cytoscape({ container, maxZoom: 1.5, autounselectify: true });
    layOut(view, graph, true);
    view.on('mouseover mouseout', 'node', (/** @type {any} */ { target, type }) =>
      target.toggleClass('pointed', type === 'mouseover'),
    );
    until.addEventListener('abort', () => view.destroy());
  }
}
