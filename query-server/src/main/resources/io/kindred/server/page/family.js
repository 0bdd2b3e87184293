/**
 * The family tree of a query and its kin. Weights say how alike two models are, not which came first, so it is a
 * dendrogram: every model is a leaf, and branches join at their mean score.
 */

import { call, pathOf } from './api.js';
import { html, svg } from './dom.js';
import { isTheQuery } from './hit.js';
import { badge } from './models.js';

/** @typedef {{leaves: number[], score: number, parts: Branch[]}} Branch Leaf 0 is the query. */

const MOST_KIN = 12;
const ROW = 30;
const LEAST_RELATED = 0.5;

/**
 * Joins the two most alike branches until one is left.
 * @type {(scores: number[][]) => Branch}
 */
function cluster(scores) {
  /** @type {(a: Branch, b: Branch) => number} */
  const mean = (a, b) => {
    const all = a.leaves.flatMap((i) => b.leaves.map((j) => scores[Math.max(i, j)][Math.min(i, j)]));
    return all.reduce((sum, score) => sum + score) / all.length;
  };
  /** @type {Branch[]} */
  let branches = scores.map((_, leaf) => ({ leaves: [leaf], score: 1, parts: [] }));
  while (branches.length > 1) {
    const joins = branches.flatMap((a, i) =>
      branches.slice(i + 1).map((b) => ({ leaves: [...a.leaves, ...b.leaves], score: mean(a, b), parts: [a, b] })),
    );
    const best = joins.reduce((one, other) => (other.score > one.score ? other : one));
    branches = branches.filter((b) => b !== best.parts[1]).map((b) => (b === best.parts[0] ? best : b));
  }
  return branches[0];
}

/** @type {(root: Branch) => SVGElement} */
function drawTree(root) {
  const height = root.leaves.length * ROW;
  const ticks = [1, 0.99, 0.95, 0.9, 0.75, LEAST_RELATED, 0];
  const shown = ticks.slice(
    0,
    1 +
      Math.max(
        1,
        ticks.findIndex((tick) => tick <= root.score),
      ),
  );
  const least = shown[shown.length - 1];
  // The square root spreads out the close relatives, among which most joins lie.
  const xOf = (/** @type {number} */ score) => `${98 - 94 * Math.sqrt(Math.max(0, 1 - score) / (1 - least))}%`;
  const shapes = shown.flatMap((tick) => [
    svg('line', { class: 'grid', x1: xOf(tick), x2: xOf(tick), y1: 0, y2: height }),
    svg('text', { x: xOf(tick), y: height + 14, class: tick !== 1 && tick !== least && 'minor' }, `${tick}`),
  ]);

  /**
   * Draws a branch and returns the height of its stem.
   * @type {(branch: Branch) => number}
   */
  function draw(branch) {
    if (branch.parts.length === 0) {
      return (root.leaves.indexOf(branch.leaves[0]) + 0.5) * ROW;
    }
    const x = xOf(branch.score);
    const stems = branch.parts.map(draw);
    const middle = (stems[0] + stems[1]) / 2;
    branch.parts.forEach((part, i) => {
      const style = `${part.leaves.includes(0) ? 'to-query' : ''} ${branch.score < LEAST_RELATED ? 'apart' : ''}`;
      shapes.push(
        svg('line', { class: style, x1: x, x2: xOf(part.score), y1: stems[i], y2: stems[i] }),
        svg('line', { class: style, x1: x, x2: x, y1: stems[i], y2: middle }),
      );
    });
    return middle;
  }

  draw(root);
  const dots = root.leaves.map((leaf, row) =>
    svg('circle', { class: leaf === 0 && 'to-query', cx: xOf(1), cy: (row + 0.5) * ROW, r: 4 }),
  );
  return svg(
    'svg',
    { height: height + 18, role: 'img', 'aria-label': 'Branches that join the models listed' },
    shapes,
    dots,
  );
}

/**
 * The tree, or null if the query has no kin.
 * @param {import('./hit.js').Hit[]} hits
 * @param {import('./search.js').Search} search
 * @param {AbortSignal} signal
 * @returns {Promise<Node | null>}
 */
export async function familyOf(hits, search, signal) {
  const kin = hits.filter((hit) => !isTheQuery(hit, search)).sort((a, b) => (b.score ?? 0) - (a.score ?? 0));
  if (kin.length === 0) {
    return null;
  }
  const body = { ids: kin.slice(0, MOST_KIN).map((hit) => hit.id) };
  /** @type {{scores: number[][]}} */
  const { scores } = await call('POST', pathOf(search.collection.name, '/family'), { body, signal });
  const root = cluster([[], ...scores.map((row, i) => [kin[i].score ?? 0, ...row])]);
  const names = root.leaves.map((leaf) => {
    const { id, verdict = '' } = kin[leaf - 1] ?? { id: search.state.q };
    return leaf === 0
      ? html('li', {}, html('span', { class: 'name', title: id }, id), badge('query'))
      : html(
          'li',
          {},
          html('a', { href: search.linkFrom(id), title: id }, id),
          verdict !== 'related' && badge(verdict),
        );
  });
  const part = scores.length < kin.length ? ` It shows the closest ${scores.length} of the ${kin.length} below.` : '';
  return html(
    'section',
    { class: 'family panel' },
    html('h2', {}, 'Family tree'),
    html('div', { class: 'tree' }, drawTree(root), html('ol', {}, names)),
    html(
      'p',
      { class: 'quiet' },
      'Branches join at the mean score of their models: the further right, the more alike. ' +
        `Weights do not tell which model came first, nor descent from a shared random seed.${part}`,
    ),
  );
}
