/** Ring templates for the drawing pad. */

/** @typedef {import('./drawing.js').Drawing} Drawing */
/** @typedef {{x: number, y: number}} Point */

const SIDE = 56;

/** @type {Record<string, {label: string, size: number, alternating?: boolean}>} */
export const RINGS = {
  benzene: { label: 'Benzene', size: 6, alternating: true },
  three: { label: '3', size: 3 },
  four: { label: '4', size: 4 },
  five: { label: '5', size: 5 },
  six: { label: '6', size: 6 },
  seven: { label: '7', size: 7 },
};

/** @type {(drawing: Drawing, node: number) => Point} */
const pointOf = ({ nodes }, node) => ({ x: nodes[node][1], y: nodes[node][2] });

/** @type {(drawing: Drawing, node: number) => number[]} */
const neighbours = ({ edges }, node) =>
  edges.filter(([one, other]) => one === node || other === node).map(([one, other]) => one + other - node);

/** @type {(from: Point, angle: number, length: number) => Point} */
const moved = ({ x, y }, angle, length) => ({ x: x + length * Math.cos(angle), y: y + length * Math.sin(angle) });

/** @type {(from: Point, to: Point) => number} */
const angleOf = (from, to) => Math.atan2(to.y - from.y, to.x - from.x);

/** @type {(size: number) => number} */
const radiusOf = (size) => SIDE / (2 * Math.sin(Math.PI / size));

/**
 * The direction from a point away from some nodes.
 * @type {(drawing: Drawing, from: Point, others: number[]) => number}
 */
function awayFrom(drawing, from, others) {
  const angles = others.map((other) => angleOf(pointOf(drawing, other), from));
  const sum = (/** @type {(angle: number) => number} */ part) => angles.reduce((all, angle) => all + part(angle), 0);
  return Math.atan2(sum(Math.sin), sum(Math.cos));
}

/**
 * Completes a ring around a centre, from the one or two nodes that it has.
 * @type {(drawing: Drawing, name: string, centre: Point, members: number[]) => void}
 */
function complete(drawing, name, centre, members) {
  const { size, alternating } = RINGS[name];
  const [first, second] = members.map((node) => angleOf(centre, pointOf(drawing, node)));
  const turn = ((2 * Math.PI) / size) * (second === undefined ? 1 : Math.sign(Math.sin(second - first)));
  const given = members.length;
  const radius = Math.hypot(drawing.nodes[members[0]][1] - centre.x, drawing.nodes[members[0]][2] - centre.y);
  while (members.length < size) {
    const { x, y } = moved(centre, first + members.length * turn, radius);
    members.push(drawing.nodes.push(['C', Math.round(x), Math.round(y)]) - 1);
  }
  const isFree = (/** @type {number} */ node) =>
    !drawing.edges.some(([one, other, label]) => label !== '1' && (one === node || other === node));
  for (let i = given - 1; i < size; i++) {
    const [from, to] = [members[i], members[(i + 1) % size]];
    drawing.edges.push([from, to, alternating && isFree(from) && isFree(to) ? '2' : '1']);
  }
}

/** @type {(drawing: Drawing, name: string, centre: Point) => void} */
export function ringAtSpot(drawing, name, centre) {
  const { x, y } = moved(centre, -Math.PI / 2, radiusOf(RINGS[name].size));
  complete(drawing, name, centre, [drawing.nodes.push(['C', Math.round(x), Math.round(y)]) - 1]);
}

/**
 * The end of a chain becomes part of the ring, and any other node gets the ring as a substituent.
 * @type {(drawing: Drawing, name: string, node: number) => void}
 */
export function ringAtNode(drawing, name, node) {
  const around = neighbours(drawing, node);
  const angle = awayFrom(drawing, pointOf(drawing, node), around);
  let member = node;
  if (around.length > 1) {
    const { x, y } = moved(pointOf(drawing, node), angle, SIDE);
    member = drawing.nodes.push(['C', Math.round(x), Math.round(y)]) - 1;
    drawing.edges.push([node, member, '1']);
  }
  complete(drawing, name, moved(pointOf(drawing, member), angle, radiusOf(RINGS[name].size)), [member]);
}

/**
 * Fuses the ring to the freer side of an edge.
 * @type {(drawing: Drawing, name: string, edge: number) => void}
 */
export function ringAtEdge(drawing, name, edge) {
  const [one, other] = drawing.edges[edge];
  const [from, to] = [pointOf(drawing, one), pointOf(drawing, other)];
  const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  const around = [...neighbours(drawing, one), ...neighbours(drawing, other)];
  const along = angleOf(from, to);
  const side = Math.sin(awayFrom(drawing, middle, around) - along) < 0 ? -1 : 1;
  const depth = Math.hypot(to.x - from.x, to.y - from.y) / (2 * Math.tan(Math.PI / RINGS[name].size));
  complete(drawing, name, moved(middle, along + (side * Math.PI) / 2, depth), [one, other]);
}
