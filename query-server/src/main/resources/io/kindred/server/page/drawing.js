/** A drawn graph, as it is kept in a link and as it is sent. */

/**
 * @typedef {object} Drawing
 * @property {[label: string, x: number, y: number][]} nodes
 * @property {[source: number, target: number, label: string][]} edges
 */

/** @type {Record<string, string>} */
const BOND_SYMBOLS = { 2: '=', 3: '#', 4: ':' };

/** @type {Record<string, number>} The outer electrons of the atoms that take hydrogens. */
const ELECTRONS = { B: 3, C: 4, N: 5, P: 5, O: 6, S: 6 };

/**
 * A label is an element, then a sign for each charge.
 * @type {(label: string) => {element: string, charge: number}}
 */
export function atomOf(label) {
  const element = label.replace(/[+-]+$/, '');
  return { element, charge: (label.length - element.length) * (label.endsWith('-') ? -1 : 1) };
}

/** @type {(label: string, change: number) => string} */
export function charged(label, change) {
  const { element, charge } = atomOf(label);
  return element + (charge + change < 0 ? '-' : '+').repeat(Math.abs(charge + change));
}

/**
 * An atom in SMILES, given the labels of its bonds. In brackets it must state its hydrogens.
 * @type {(label: string, bonds: string[]) => string}
 */
function symbolOf(label, bonds) {
  const { element, charge } = atomOf(label);
  const aromatic = bonds.includes('4');
  const name = (aromatic && element in ELECTRONS ? element.toLowerCase() : element) || '*';
  if (charge === 0) {
    return /^([BCNOPSFI*bcnops]|Cl|Br)$/.test(name) ? name : `[${name}]`;
  }
  const electrons = (ELECTRONS[element] ?? charge) - charge;
  const used = bonds.reduce((sum, bond) => sum + (bond === '4' ? 1 : Number(bond)), aromatic ? 1 : 0);
  const hydrogens = Math.max(0, Math.min(electrons, 8 - electrons) - used);
  const count = (/** @type {string} */ what, /** @type {number} */ n) => (n > 1 ? what + n : what.repeat(n));
  return `[${name}${count('H', hydrogens)}${count(charge < 0 ? '-' : '+', Math.abs(charge))}]`;
}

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
  const bondsAt = (/** @type {number} */ atom) =>
    edges.filter((edge) => edge[0] === atom || edge[1] === atom).map((edge) => edge[2]);

  /** @type {(atom: number) => void} */
  function visit(atom) {
    const here = { ringBonds: '', branches: /** @type {[string, number][]} */ ([]) };
    visited[atom] = here;
    for (const edge of edges) {
      if ((edge[0] !== atom && edge[1] !== atom) || !unused.delete(edge)) {
        continue;
      }
      const other = edge[0] === atom ? edge[1] : edge[0];
      const bond = BOND_SYMBOLS[edge[2]] ?? ([atom, other].every((end) => bondsAt(end).includes('4')) ? '-' : '');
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
    const symbol = symbolOf(nodes[atom][0], bondsAt(atom));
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
