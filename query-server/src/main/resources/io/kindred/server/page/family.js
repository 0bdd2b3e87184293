/**
 * The family tree of a query and its kin. A model hangs below the parents that the weights show, and otherwise
 * below its nearest relative.
 */

import { call, formOf, pathOf } from './api.js';
import { html, sentence, svg } from './dom.js';
import { isTheQuery } from './hit.js';
import { badge } from './models.js';

/** @typedef {{child: number, parent: number, share: number, evidence: string}} Descent Model 0 is the query. */
/** @typedef {{model: number, depth: number, above: number}} Row */
/** @typedef {{id: string, share: number, directed: boolean, evidence: string}} Relative */
/** @typedef {{name: string, status: string, evidence: string}} Claim */

const MOST_KIN = 12;
const COPY = 0.99;
const ROW = 30;
const STEP = 18;

/**
 * Hangs the models one by one from the root, each by its strongest link to those that are there.
 * @type {(root: number, count: number, score: (a: number, b: number) => number, descents: Descent[]) => Row[]}
 */
function hang(root, count, score, descents) {
  const models = [...Array(count).keys()];
  const parentsOf = (/** @type {number} */ model) =>
    descents.filter(({ child }) => child === model).sort((a, b) => b.share - a.share);
  const free = models.filter((model) => parentsOf(model).length === 0);
  const above = new Map([[root, -1]]);
  while (above.size < count) {
    const links = models
      .filter((model) => !above.has(model))
      .flatMap((model) =>
        [...above.keys()].map((parent) => {
          const evident = parentsOf(model)[0]?.parent;
          // A model with an evident parent waits for it, and takes in others only as a last resort.
          const bonus = evident === undefined ? (free.includes(parent) ? 0 : -0.02) : evident === parent ? 1 : -1;
          const backwards = parentsOf(parent).some((descent) => descent.parent === model);
          // A coarse quantisation passes for a copy of its source's relatives too.
          const source = score(model, parent) >= COPY ? (parentsOf(parent)[0]?.parent ?? parent) : parent;
          return { model, parent, strength: score(model, source) + bonus - (backwards ? 1 : 0) };
        }),
      );
    const { model, parent } = links.reduce((best, link) => (link.strength > best.strength ? link : best));
    above.set(model, parent);
  }
  /** @type {(model: number, depth: number) => Row[]} */
  const rowsFrom = (model, depth) => [
    { model, depth, above: above.get(model) ?? -1 },
    ...[...above.keys()].filter((child) => above.get(child) === model).flatMap((child) => rowsFrom(child, depth + 1)),
  ];
  return rowsFrom(root, 0);
}

/**
 * The shallowest tree, among those whose root has no evident parent.
 * @type {(count: number, score: (a: number, b: number) => number, descents: Descent[]) => Row[]}
 */
function arrange(count, score, descents) {
  const free = [...Array(count).keys()].filter((model) => !descents.some(({ child }) => child === model));
  /** @type {(rows: Row[]) => number} */
  const depth = (rows) => rows.reduce((sum, row) => sum + (free.includes(row.model) ? row.depth : 0), 0);
  return (free.length > 0 ? free : [0])
    .map((root) => hang(root, count, score, descents))
    .reduce((best, rows) => (depth(rows) < depth(best) ? rows : best));
}

/** @type {(rows: Row[], descents: Descent[]) => SVGElement} */
function drawTree(rows, descents) {
  const places = new Map(rows.map(({ model, depth }, row) => [model, [6 + depth * STEP, (row + 0.5) * ROW]]));
  const width = (2 + Math.max(...rows.map(({ depth }) => depth))) * STEP;
  const at = (/** @type {number} */ model) => places.get(model) ?? [0, 0];
  const branches = rows.slice(1).reverse().map(({ model, above }) => {
    const directed = descents.some(({ child, parent }) => child === model && parent === above);
    return svg('path', { class: directed && 'directed', d: `M${at(above)} V${at(model)[1]} H${at(model)[0]}` });
  });
  const merges = descents
    .filter(({ child, parent }) => !rows.some(({ model, above }) => model === child && above === parent))
    .map(({ child, parent }) =>
      svg('path', {
        class: 'directed',
        d: `M${at(parent)} C${width},${at(parent)[1]} ${width},${at(child)[1]} ${at(child)}`,
      }),
    );
  const dots = rows.map(({ model }) =>
    svg('circle', { class: model === 0 && 'to-query', cx: at(model)[0], cy: at(model)[1], r: 4 }),
  );
  return svg(
    'svg',
    { width, height: rows.length * ROW, role: 'img', 'aria-label': 'Branches that join the models listed' },
    branches,
    merges,
    dots,
  );
}

/** @type {(claim: Claim) => HTMLElement} */
const claimOf = ({ name, status, evidence }) =>
  html('p', { class: status }, `Its files claim the base ${name}. That is ${status}. ${sentence(evidence)}`);

/** @type {(id: string) => string} */
const shortName = (id) => id.replace(/^[^/]+\/([^/]+)@[0-9a-f]{7}$/, '$1');

/**
 * The tree, or null if the query has no kin.
 * @param {import('./hit.js').Hit[]} hits
 * @param {import('./search.js').Search} search
 * @param {AbortSignal} signal
 * @returns {Promise<Node | null>}
 */
export async function familyOf(hits, search, signal) {
  const kin = hits.filter((hit) => !isTheQuery(hit, search)).sort((a, b) => (b.score ?? 0) - (a.score ?? 0));
  const ask = (/** @type {string} */ route, /** @type {object} */ body) =>
    call('POST', pathOf(search.collection.name, route), { body, signal });
  /** @type {{parents: Relative[], descendants: Relative[], fits: string[], statedBases: Claim[]}} */
  const origin = await ask('/origin', search.file ? formOf([search.file]) : { query: search.query });
  const parents = origin.parents.filter(({ directed }) => directed);
  const named = [...parents, ...kin.slice(0, MOST_KIN), ...(kin.length === 0 ? origin.descendants : [])];
  const wanted = [...new Set(named.map(({ id }) => id))].slice(0, 2 * MOST_KIN - 1);
  const own = hits.find((hit) => isTheQuery(hit, search))?.id;
  const notes = [
    ...origin.statedBases.map(claimOf),
    origin.fits.length > 0 && html('p', {}, `This adapter fits ${origin.fits.join(', ')}.`),
  ];
  if (wanted.length === 0) {
    return notes.some(Boolean) ? html('section', { class: 'family panel' }, notes) : null;
  }
  /** @type {{scores: number[][], descents: {child: string, parent: string, share: number, evidence: string}[]}} */
  const family = await ask('/family', { ids: own ? [...wanted, own] : wanted });
  const ids = [search.state.q, ...wanted.slice(0, family.scores.length)];
  const modelOf = (/** @type {string} */ id) => (id === own ? 0 : ids.indexOf(id, 1));
  const hitOf = (/** @type {number} */ model) => kin.find(({ id }) => id === ids[model]);
  const among = family.descents
    .map((each) => ({ ...each, child: modelOf(each.child), parent: modelOf(each.parent) }))
    .filter(({ child }) => child !== 0);
  // A family that lacks the query gives its children other parents.
  const ofQuery = origin.descendants
    .map((child) => ({ ...child, child: modelOf(child.id), parent: 0 }))
    .filter(({ child }) => !among.some((each) => each.child === child && each.parent === 0));
  const descents = [
    ...parents.map((parent) => ({ ...parent, child: 0, parent: modelOf(parent.id) })),
    ...ofQuery,
    ...among.filter(({ child }) => !ofQuery.some((each) => each.child === child)),
  ].filter(({ child, parent }) => child >= 0 && parent >= 0);
  /** @type {(a: number, b: number) => number} */
  const score = (a, b) => {
    const [low, high] = [Math.min(a, b), Math.max(a, b)];
    return a === b ? 1 : low === 0 ? (hitOf(high)?.score ?? 0) : family.scores[high - 1][low - 1];
  };
  const rows = arrange(ids.length, score, descents);
  const names = rows.map(({ model }) => {
    const id = ids[model];
    const verdict = model === 0 ? 'query' : (hitOf(model)?.verdict ?? 'related');
    const made = descents.filter(({ child }) => child === model).sort((a, b) => b.share - a.share);
    const sum = made.map(({ parent, share }) => `${share.toFixed(2)} × ${shortName(ids[parent])}`).join(' + ');
    const note = made.length > 1 || made.some(({ share }) => share.toFixed(2) !== '1.00') ? sum : made[0]?.evidence;
    return html(
      'li',
      {},
      model === 0
        ? html('span', { class: 'name', title: id }, id)
        : html('a', { href: search.linkFrom(id), title: id }, id),
      verdict !== 'related' && badge(verdict),
      note && html('span', { class: 'quiet', title: `${sum}: ${made[0].evidence}` }, note),
    );
  });
  const shown = rows.length - 1;
  const part = shown < kin.length ? ` It shows the closest ${shown} of the ${kin.length} below.` : '';
  return html(
    'section',
    { class: 'family panel' },
    html('h2', {}, 'Family tree'),
    html('div', { class: 'tree' }, drawTree(rows, descents), html('ol', {}, names)),
    notes,
    html(
      'p',
      { class: 'quiet' },
      'A solid line leads from a parent to what was evidently made of it. A dotted line joins nearest relatives: ' +
        `there the weights do not tell which model came first, nor descent from a shared random seed.${part}`,
    ),
  );
}
