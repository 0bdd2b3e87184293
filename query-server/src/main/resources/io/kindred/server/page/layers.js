/**
 * Lays a directed graph out from top to bottom. Cytoscape's own layering is breadth first, which puts the two ends of
 * an edge in one row, and runs a skip connection straight through the nodes that it skips.
 */

const ROW_HEIGHT = 54;
const GAP = 18;
const CLEARANCE = 40;
const LONGEST_DETOUR = 130;

/**
 * Each node's row: one below the lowest that leads to it, loops apart.
 * @type {(view: any) => Map<any, number>}
 */
function rowsOf(view) {
  const seen = new Set();
  /** @type {any[]} */
  const order = [];
  const visit = (/** @type {any} */ node) => {
    if (!seen.has(node)) {
      seen.add(node);
      node.outgoers('node').toArray().reverse().forEach(visit);
      order.unshift(node);
    }
  };
  [...view.nodes().roots().toArray().reverse(), ...view.nodes()].forEach(visit);
  const rows = new Map();
  for (const node of order) {
    rows.set(node, 1 + Math.max(-1, ...node.incomers('node').map((/** @type {any} */ from) => rows.get(from) ?? -1)));
  }
  return rows;
}

/**
 * Puts each node under those that lead to it, or as near as its neighbours allow.
 * @type {(rows: any[][]) => void}
 */
function place(rows) {
  const widest = Math.max(...rows.map((nodes) => nodes.reduce((sum, node) => sum + node.width() + GAP, 0)));
  const rowHeight = Math.max(ROW_HEIGHT, widest / 2 / rows.length);
  rows.forEach((nodes, row) => {
    const wishes = nodes
      .map((node) => {
        /** @type {any[]} */
        const above = node
          .incomers('node')
          .toArray()
          .filter((/** @type {any} */ from) => rows[row - 1]?.includes(from));
        return { node, x: above.reduce((sum, from) => sum + from.position('x') / above.length, 0) };
      })
      .sort((a, b) => a.x - b.x);
    let free = -Infinity;
    const places = wishes.map(({ node, x }) => {
      const centre = Math.max(x, free + node.width() / 2);
      free = centre + node.width() / 2 + GAP;
      return centre;
    });
    const shift = wishes.reduce((sum, { x }, i) => sum + (x - places[i]) / wishes.length, 0);
    wishes.forEach(({ node }, i) => node.position({ x: places[i] + shift, y: row * rowHeight }));
  });
}

/**
 * Leads an edge around the rows that it skips, unless they are too wide.
 * @type {(edge: any, rows: any[][]) => void}
 */
function bendAround(edge, rows) {
  const [from, to] = [edge.source().position(), edge.target().position()];
  const middle = (from.x + to.x) / 2;
  const left = middle - Math.min(...rows.flat().map((node) => node.position('x') - node.width() / 2));
  const right = Math.max(...rows.flat().map((node) => node.position('x') + node.width() / 2)) - middle;
  const detour = Math.min(left, right);
  if (detour > 0 && detour < LONGEST_DETOUR) {
    const goesLeft = left === right ? rows.length % 2 === 0 : left < right;
    // A curve reaches half as far as its control point.
    const reach = 2 * detour + CLEARANCE + 6 * rows.length;
    edge.data('bend', goesLeft === to.y > from.y ? reach : -reach).addClass('bent');
  }
}

/** @type {(view: any) => void} */
export function layInRows(view) {
  const rowOf = rowsOf(view);
  /** @type {any[][]} */
  const rows = [];
  rowOf.forEach((row, node) => (rows[row] ??= []).push(node));
  place(rows);
  for (const edge of view.edges()) {
    const [top, bottom] = [edge.source(), edge.target()].map((end) => rowOf.get(end) ?? 0).sort((a, b) => a - b);
    if (bottom - top > 1) {
      bendAround(edge, rows.slice(top + 1, bottom));
    }
  }
}
