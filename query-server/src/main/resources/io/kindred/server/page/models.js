/** Models as rows: the verdict, and the evidence layer by layer. */

import { counted, html, number, sentence, table } from './dom.js';
import { editButton } from './editor.js';
import { facts, isTheQuery } from './hit.js';

/** @typedef {import('./hit.js').Hit} Hit */
/** @typedef {import('./hit.js').Layer} Layer */

const MOST_FACTS = 8;
const MOST_BARS = 60;
const FEW_CHANGED = 2;
const DIFFERENCE_HEADINGS = ['Difference', 'Query’s tensor', 'Its tensor'];
const HEADINGS = ['Query’s layer', 'Its layer', 'Shape', 'Aligned similarity', 'Strangers reach', 'Match', 'Undone'];

/** @type {Record<string, string>} */
const VERDICTS = {
  identical: 'The same values, whatever the format',
  copy: 'The same up to neuron order, scale, sign or precision',
  related: 'An ancestor, a descendant or a sibling, or only the same random seed',
};

/** @type {(verdict: string) => HTMLElement} */
export const badge = (verdict) => html('span', { class: `verdict ${verdict}`, title: VERDICTS[verdict] }, verdict);

/** @type {(share: number) => string} */
const percent = (share) => `${100 * Math.min(1, Math.max(0, share))}%`;

/** @type {(layer: Layer) => HTMLElement} */
function gauge({ similarity, chance, matched }) {
  const reached = html('span', { class: matched ? 'gauge-fill matches' : 'gauge-fill' });
  const strangers = html('span', { class: 'gauge-chance' });
  reached.style.width = percent(similarity);
  strangers.style.left = percent(chance);
  return html(
    'div',
    { class: 'evidence' },
    html('span', { class: 'gauge' }, reached, strangers),
    similarity.toFixed(3),
  );
}

/**
 * The layers' similarities at a glance.
 * @type {(layers: Layer[]) => HTMLElement}
 */
function strip(layers) {
  return html(
    'span',
    { class: 'strip', 'aria-hidden': 'true' },
    layers.slice(0, MOST_BARS).map((layer) => {
      const bar = html('span', { class: layer.matched && 'matches' });
      bar.style.height = percent(layer.similarity);
      return bar;
    }),
  );
}

/** @type {(hit: Hit, open: boolean) => HTMLElement} */
function evidence({ layers = [], differences = [], coverage, explanation = '' }, open) {
  const matching = layers.filter((layer) => layer.matched).length;
  const rows = layers.map((layer) => [
    html('code', {}, layer.query),
    layer.hit === layer.query ? html('span', { class: 'quiet' }, 'same') : html('code', {}, layer.hit),
    layer.shape.replaceAll('x', '×'),
    gauge(layer),
    layer.chance.toFixed(2),
    layer.matched ? 'yes' : 'no',
    layer.undone.join(', ') || '–',
  ]);
  const share = (/** @type {number} */ part) => `${Math.floor(1000 * part) / 10}%`;
  // A fine-tune changes every tensor, which the explanation says in fewer words.
  const changed = differences.filter(({ kind }) => kind === 'changed').length;
  const notable = differences
    .filter(({ kind }) => kind !== 'changed' || changed <= FEW_CHANGED)
    .map(({ kind, query = '–', hit = '–' }) => [kind, html('code', {}, query), html('code', {}, hit)]);
  const gist = `${matching} of ${counted(layers.length, 'layer')} match${matching === 1 ? 'es' : ''}`;
  return html(
    'details',
    { open },
    html('summary', {}, layers.length > 0 ? [gist, strip(layers)] : 'Evidence'),
    html('p', {}, sentence(explanation)),
    coverage &&
      html('p', {}, `The verdict rests on ${share(coverage.query)} of the query and ${share(coverage.hit)} of this model.`),
    notable.length > 0 && table(DIFFERENCE_HEADINGS, notable),
    layers.length > 0 && table(HEADINGS, rows),
  );
}

/**
 * @param {Hit[]} hits
 * @param {import('./search.js').Search} search
 * @param {boolean} first whether these lead the list, whose best evidence is then shown open
 * @returns {HTMLElement[]}
 */
export function rowsOf(hits, search, first) {
  const best = first && hits.find((hit) => !isTheQuery(hit, search));
  return hits.map((hit) => {
    const other = !isTheQuery(hit, search);
    const standing =
      hit.score === undefined ? `distance ${number(hit.distance ?? 0)}` : `score ${hit.score.toFixed(3)}`;
    return html(
      'li',
      { class: 'model panel' },
      html(
        'div',
        { class: 'model-head' },
        hit.verdict && badge(hit.verdict),
        html('a', { class: 'name', href: search.linkFrom(hit.id), title: `Search from ${hit.id}` }, hit.id),
        html('span', { class: 'score' }, other ? standing : 'the query itself'),
        editButton(search, hit.id),
      ),
      facts(hit, search, MOST_FACTS),
      other && hit.verdict && evidence(hit, hit === best),
    );
  });
}
