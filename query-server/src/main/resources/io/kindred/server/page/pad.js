/** The drawing pad. Mouse, touch and keyboard all do the same two things: press a spot, or press a node. */

import { button, byId, counted, fill, showChoices } from './dom.js';
import { charged, parseDrawing, withoutNode } from './drawing.js';
import { graphStyle, loadCytoscape, nodeData } from './graphs.js';
import { RINGS, ringAtEdge, ringAtNode, ringAtSpot } from './rings.js';
import { go } from './state.js';

/** @typedef {import('./drawing.js').Drawing} Drawing */
/** @typedef {{x: number, y: number}} Point */

const NONE = -1;
const EDGE_LENGTH = 64;
const ATOMS = ['C', 'N', 'O', 'S', 'P', 'F', 'Cl', 'Br'];
const BONDS = [
  { value: '1', label: 'Single' },
  { value: '2', label: 'Double' },
  { value: '3', label: 'Triple' },
  { value: '4', label: 'Aromatic' },
];
/** @type {Record<string, object[]>} A stroke with a gap is two lines. */
const BOND_STROKES = { 2: [{ gap: 4 }], 3: [{ gap: 9 }, {}], 4: [{ dashed: true }] };

const canvas = byId('pad-canvas');
const pen = { node: '', edge: '', ring: '' };

/** @type {import('./collections.js').Collection} */
let collection;
/** @type {any} */
let view;
/** The drawing as the state has it. */
let text = '';
/** @type {string[]} */
let earlier = [];
/** The node that the next one is joined to. */
let selected = NONE;
/** The node that the keyboard is on. */
let cursor = NONE;

/** @type {(search: import('./search.js').Search) => Promise<void>} */
export async function showPad(search) {
  byId('pad').hidden = search.by !== 'drawing';
  if (search.by !== 'drawing') {
    fill(byId('pad-lost'));
    return;
  }
  if (collection !== search.collection) {
    collection = search.collection;
    offerLabels();
  }
  const restored = text !== search.state.q;
  if (restored) {
    text = search.state.q;
    earlier = [];
    selected = cursor = NONE;
  }
  const cytoscape = await loadCytoscape();
  view ??= createView(cytoscape);
  view.resize();
  redraw();
  if (restored) {
    bringIntoView();
  }
}

function offerLabels() {
  const choices = (/** @type {string[]} */ labels, /** @type {string} */ any) => [
    ...labels.map((value) => ({ value, label: value })),
    { value: '', label: any },
  ];
  const nodes = collection.molecules ? choices(ATOMS, 'Any atom') : choices(collection.nodeLabels, 'Any node');
  const edges = collection.molecules ? BONDS : choices(collection.edgeLabels, 'Any edge');
  pen.node = nodes[0].value;
  pen.edge = collection.molecules ? BONDS[0].value : '';
  showChoices(byId('node-labels'), nodes, pen.node);
  showChoices(byId('edge-labels'), edges, pen.edge);
  byId('edge-labels').hidden = edges.length === 1;
  byId('own-label').value = '';
  byId('pad-chemistry').hidden = !collection.molecules;
  chooseRing('');
}

/**
 * The next press places this ring.
 * @type {(name: string) => void}
 */
function chooseRing(name) {
  pen.ring = name;
  say(name && 'Press a free spot, a node or an edge to place the ring.');
  Object.keys(RINGS).forEach((ring, i) => byId('pad-rings').children[i].setAttribute('aria-pressed', ring === name));
}

/** @type {(place: (drawing: Drawing, ring: string) => void) => void} */
function placeRing(place) {
  const { ring } = pen;
  chooseRing('');
  selected = cursor = NONE;
  change('Added a ring', (drawing) => place(drawing, ring));
  bringIntoView();
}

/** @type {(step: number) => void} */
function changeCharge(step) {
  if (collection.molecules && cursor !== NONE) {
    change('Changed a charge', ({ nodes }) => {
      nodes[cursor][0] = charged(nodes[cursor][0], step);
    });
  }
}

/** @type {(cytoscape: any) => any} */
function createView(cytoscape) {
  const created = cytoscape({
    container: canvas,
    userZoomingEnabled: false,
    boxSelectionEnabled: false,
    autounselectify: true,
    maxZoom: 1,
  });
  created.on('tap', (/** @type {any} */ { target, position }) => {
    canvas.focus({ preventScroll: true });
    if (target === created) {
      pressSpot(position);
    } else if (target.isNode()) {
      pressNode(Number(target.id()));
    } else {
      pressEdge(target.data('index'));
    }
  });
  created.on('dragfree', (/** @type {any} */ { target }) =>
    change('Moved', (drawing) => {
      drawing.nodes[target.id()].splice(1, 2, Math.round(target.position('x')), Math.round(target.position('y')));
    }),
  );
  return created;
}

function redraw() {
  const { nodes, edges } = parseDrawing(text);
  view.style(graphStyle(collection.directed));
  view.elements().remove();
  view.add(
    nodes.map(([label, x, y], id) => ({
      data: nodeData({ id, label }),
      position: { x, y },
      classes: [id === selected ? 'matched' : '', id === cursor ? 'cursor' : ''].join(' '),
    })),
  );
  edges.forEach(([source, target, label], index) => {
    const data = { source: `${source}`, target: `${target}`, index, caption: collection.molecules ? '' : label };
    const strokes = collection.molecules ? (BOND_STROKES[label] ?? [{}]) : [{}];
    view.add(strokes.map((stroke) => ({ data: { ...data, ...stroke }, classes: collection.molecules ? 'bond' : '' })));
  });
  byId('pad-undo').disabled = earlier.length === 0;
  byId('pad-clear').disabled = nodes.length === 0;
  for (const id of ['pad-remove', 'pad-plus', 'pad-minus']) {
    byId(id).disabled = cursor === NONE;
  }
}

/** A link may come from a wider screen. */
function bringIntoView() {
  const box = view.elements().boundingBox();
  const seen = view.extent();
  if (text && (box.x1 < seen.x1 || box.x2 > seen.x2 || box.y1 < seen.y1 || box.y2 > seen.y2)) {
    view.fit(undefined, 20);
  }
}

/**
 * Edits the drawing, in place or by returning another.
 * @type {(what: string, edit: (d: Drawing) => any) => void}
 */
function change(what, edit) {
  const before = parseDrawing(text);
  const drawing = edit(before) ?? before;
  earlier.push(text);
  say(`${what}. ${counted(drawing.nodes.length, 'node')} and ${counted(drawing.edges.length, 'edge')}.`);
  publish(drawing.nodes.length > 0 ? JSON.stringify(drawing) : '');
}

/** @type {(drawn: string) => void} */
function publish(drawn) {
  text = drawn;
  fill(byId('pad-lost'));
  redraw();
  go({ by: 'drawing', q: text }, 'pad');
}

/** @type {(words: string) => void} */
function say(words) {
  byId('pad-says').textContent = words;
}

/** @type {(spot: Point) => void} */
function pressSpot({ x, y }) {
  if (pen.ring) {
    placeRing((drawing, ring) => ringAtSpot(drawing, ring, { x, y }));
    return;
  }
  change('Added a node', ({ nodes, edges }) => {
    if (selected !== NONE) {
      edges.push([selected, nodes.length, pen.edge]);
    }
    selected = cursor = nodes.push([pen.node, Math.round(x), Math.round(y)]) - 1;
  });
}

/** @type {(node: number) => void} */
function pressNode(node) {
  if (pen.ring) {
    placeRing((drawing, ring) => ringAtNode(drawing, ring, node));
    return;
  }
  const from = selected;
  const { nodes, edges } = parseDrawing(text);
  selected = cursor = node;
  if (from === NONE) {
    say(`Selected node ${node + 1}.`);
    redraw();
  } else if (from !== node) {
    const joins = (/** @type {any[]} */ [source, target]) =>
      (source === from && target === node) || (!collection.directed && source === node && target === from);
    change('Joined', () => ({ nodes, edges: [...edges.filter((edge) => !joins(edge)), [from, node, pen.edge]] }));
  } else if (nodes[node][0] !== pen.node) {
    change('Relabelled', (drawing) => {
      drawing.nodes[node][0] = pen.node;
    });
  } else {
    letGo();
  }
}

/**
 * Gives an edge the pen's label, or removes it if it has that already.
 * @type {(edge: number) => void}
 */
function pressEdge(edge) {
  if (pen.ring) {
    placeRing((drawing, ring) => ringAtEdge(drawing, ring, edge));
    return;
  }
  change('Changed an edge', ({ edges }) => {
    if (edges[edge][2] === pen.edge) {
      edges.splice(edge, 1);
    } else {
      edges[edge][2] = pen.edge;
    }
  });
}

function letGo() {
  selected = NONE;
  say('Nothing is selected.');
  redraw();
}

/**
 * Of the spots one edge away from the last node, the first that is clear of the others.
 * @returns {Point}
 */
function freeSpot() {
  const { nodes } = parseDrawing(text);
  const seen = view.extent();
  if (nodes.length === 0) {
    return { x: seen.x1 + seen.w / 3, y: seen.y1 + seen.h / 2 };
  }
  const [, x, y] = nodes.at(selected) ?? nodes[0];
  const turns = nodes.length % 2 ? [-1, 1, -3, 3, -5, 5] : [1, -1, 3, -3, 5, -5];
  const spots = turns.map((turn) => ({
    x: x + EDGE_LENGTH * Math.cos((turn * Math.PI) / 6),
    y: y + EDGE_LENGTH * Math.sin((turn * Math.PI) / 6),
  }));
  const isClear = (/** @type {Point} */ spot) =>
    nodes.every((node) => Math.hypot(node[1] - spot.x, node[2] - spot.y) > EDGE_LENGTH / 2);
  return spots.find(isClear) ?? spots[0];
}

/** @type {(step: number) => void} */
function moveCursor(step) {
  const { nodes } = parseDrawing(text);
  if (nodes.length > 0) {
    cursor = cursor === NONE ? 0 : (cursor + step + nodes.length) % nodes.length;
    say(`On node ${cursor + 1}, ${nodes[cursor][0] || 'of any label'}.`);
    redraw();
  }
}

function removeNode() {
  const node = cursor;
  if (node !== NONE) {
    selected = cursor = NONE;
    change('Removed a node', (drawing) => withoutNode(drawing, node));
  }
}

function undo() {
  if (earlier.length > 0) {
    selected = cursor = NONE;
    say('Undone.');
    publish(earlier.pop() ?? '');
  }
}

/** @type {Record<string, () => void>} */
const KEYS = {
  n() {
    pressSpot(freeSpot());
    bringIntoView();
  },
  enter: () => cursor !== NONE && pressNode(cursor),
  escape: letGo,
  arrowright: () => moveCursor(1),
  arrowleft: () => moveCursor(-1),
  delete: removeNode,
  backspace: removeNode,
  u: undo,
  '+': () => changeCharge(1),
  '-': () => changeCharge(-1),
};

canvas.addEventListener('keydown', (/** @type {KeyboardEvent} */ event) => {
  const action = KEYS[event.key.toLowerCase()];
  if (view && action && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    action();
  }
});
byId('node-labels').addEventListener('change', (/** @type {any} */ { target }) => {
  pen.node = target.value;
  byId('own-label').value = '';
});
byId('own-label').addEventListener('input', (/** @type {any} */ { target }) => {
  pen.node = target.value.trim();
  for (const choice of byId('node-labels').querySelectorAll('input')) {
    choice.checked = choice.value === pen.node;
  }
});
byId('edge-labels').addEventListener('change', (/** @type {any} */ { target }) => {
  pen.edge = target.value;
});
fill(
  byId('pad-rings'),
  Object.entries(RINGS).map(([name, { label, size, alternating }]) =>
    Object.assign(
      button(label, () => chooseRing(pen.ring === name ? '' : name)),
      { ariaLabel: alternating ? label : `Ring of ${size}` },
    ),
  ),
);
byId('pad-plus').addEventListener('click', () => changeCharge(1));
byId('pad-minus').addEventListener('click', () => changeCharge(-1));
byId('pad-remove').addEventListener('click', removeNode);
byId('pad-undo').addEventListener('click', undo);
byId('pad-clear').addEventListener('click', () => {
  selected = cursor = NONE;
  change('Cleared', () => parseDrawing(''));
});
