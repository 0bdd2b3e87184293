/** A drawn graph, as it is kept in a link and as it is sent. */

/**
 * @typedef {object} Drawing
 * @property {[label: string, x: number, y: number][]} nodes
 * @property {[source: number, target: number, label: string][]} edges
 */

/** @type {Record<string, string>} */
const BOND_SYMBOLS = { 2: '=', 3: '#' };

/** @type {(json: string) => Drawing} */
export const parseDrawing = (json) => (json ? JSON.parse(json) : { nodes: [], edges: [] });

/** @type {(drawing: Drawing, directed: boolean) => object} */
export const toGraph = ({ nodes, edges }, directed) => ({
  directed,
  nodes: nodes.map(([label], id) => ({ id, label })),
  edges: edges.map(([source, target, label]) => ({ source, target, label })),
});

/** @type {(drawing: Drawing, node: number) => Drawing} */
export function withoutNode({ nodes, edges }, node) {
  const renumber = (/** @type {number} */ other) => (other > node ? other - 1 : other);
  return {
    nodes: nodes.filter((_, other) => other !== node),
    edges: edges
      .filter(([source, target]) => source !== node && target !== node)
      .map(([source, target, label]) => [renumber(source), renumber(target), label]),
  };
}

/**
 * Spells a drawn molecule as SMILES, from which the server works out hydrogens and aromaticity.
 * @type {(drawing: Drawing) => string}
 */
export function toSmiles({ nodes, edges }) {
  /** @type {({ringBonds: string, branches: [string, number][]} | undefined)[]} */
  const visited = [];
  const unused = new Set(edges);
  let rings = 0;

  /** @type {(atom: number) => void} */
  function visit(atom) {
    const here = { ringBonds: '', branches: /** @type {[string, number][]} */ ([]) };
    visited[atom] = here;
    for (const edge of edges) {
      if ((edge[0] !== atom && edge[1] !== atom) || !unused.delete(edge)) {
        continue;
      }
      const other = edge[0] === atom ? edge[1] : edge[0];
      const bond = BOND_SYMBOLS[edge[2]] ?? '';
      const there = visited[other];
      if (there) {
        const ring = ++rings < 10 ? `${rings}` : `%${rings}`;
        here.ringBonds += bond + ring;
        there.ringBonds += ring;
      } else {
        here.branches.push([bond, other]);
        visit(other);
      }
    }
  }

  /** @type {(atom: number) => string} */
  function spell(atom) {
    const { ringBonds = '', branches = [] } = visited[atom] ?? {};
    const label = nodes[atom][0] || '*';
    const symbol = /^([BCNOPSFI*]|Cl|Br)$/.test(label) ? label : `[${label}]`;
    const spelled = branches.map(([bond, other]) => bond + spell(other));
    return symbol + ringBonds + spelled.map((text, i) => (i < spelled.length - 1 ? `(${text})` : text)).join('');
  }

  const parts = [];
  for (const atom of nodes.keys()) {
    if (!visited[atom]) {
      visit(atom);
      parts.push(spell(atom));
    }
  }
  return parts.join('.');
}
