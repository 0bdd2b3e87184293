/** Duplicates and families: the groups that pairs of kin connect. It may take minutes, so it runs only when asked. */

import { fetchBlob, pathOf } from './api.js';
import { itemCards, withoutQuery } from './browse.js';
import { button, byId, counted, fill, html, notice, number, sentence } from './dom.js';
import { saveFile } from './downloads.js';
import { linkTo } from './state.js';
import { failure } from './writes.js';

/** @typedef {import('./search.js').Search} Search */
/** @typedef {{ids?: string[], undecided?: string[], warnings?: string[]}} Line */
/** @typedef {{collection: string, mode: string, file: Blob, lines: Line[], shown: number}} Found */

/** Together within the 50 pictures of one request. */
const GROUPS_A_PAGE = 10;
const CARDS_A_GROUP = 5;
const MOST_LINKS = 200;

/** @type {Record<string, {label: string, distance?: number}>} With a distance to start from, where one is needed. */
const MODES = {
  same: { label: 'The same' },
  tanimoto: { label: 'Near by Tanimoto', distance: 0.2 },
  edit: { label: 'A few edits apart', distance: 1 },
  lineage: { label: 'Of one origin' },
  architecture: { label: 'Built alike (ONNX)', distance: 0 },
  similar: { label: 'Similar', distance: 0.1 },
};

const form = byId('groups-form');
const { mode, maxDistance, ignore, filter } = form.elements;

/** @type {Search} */
let shown;

/** @type {Found | undefined} It outlasts a write, so that one can work through the groups. */
let found;
let finding = new AbortController();

function showControls() {
  maxDistance.parentElement.hidden = maxDistance.disabled = MODES[mode.value].distance === undefined;
  maxDistance.value = MODES[mode.value].distance ?? '';
  ignore.parentElement.hidden = ignore.disabled = mode.value !== 'same' || !shown.collection.molecules;
}

/** @type {(ids: string[], mode: string) => HTMLElement | false} */
const linksTo = (ids, mode) =>
  ids.length > 0 &&
  html(
    'div',
    { class: 'chips' },
    ids.slice(0, MOST_LINKS).map((q) => html('a', { href: linkTo({ by: 'id', q, graph: '', mode }), title: q }, q)),
    ids.length > MOST_LINKS && html('span', {}, `and ${number(ids.length - MOST_LINKS)} more in the download`),
  );

/** @type {(groups: string[][], mode: string, signal: AbortSignal) => Promise<void>} */
async function appendGroups(groups, mode, signal) {
  const drawn = shown.ofModels ? 0 : CARDS_A_GROUP;
  const members = groups.flatMap((ids) => ids.slice(0, drawn).map((id) => ({ id })));
  const { items, draw } = await itemCards(members, shown, signal);
  for (const ids of groups) {
    const cards = items.splice(0, Math.min(drawn, ids.length));
    const title = html('h2', {}, counted(ids.length, shown.noun));
    const pictured = cards.length > 0 && html('ol', { class: 'cards' }, cards);
    byId('groups-list').append(html('li', {}, title, pictured, linksTo(ids.slice(drawn), mode)));
  }
  await draw();
}

/** @type {(result: Found, groups: string[][]) => HTMLElement[]} */
function summary({ lines, file, collection }, groups) {
  const { undecided = [], warnings = [] } = lines.find((line) => !line.ids) ?? {};
  const members = groups.reduce((sum, ids) => sum + ids.length, 0);
  const headline = `${counted(groups.length, 'group')}, with ${counted(members, shown.noun)}`;
  const open = `Time ran out for ${counted(undecided.length, shown.noun)}, so pairs may be missing.`;
  const title = html('h1', {}, groups.length > 0 ? headline : 'No two are that close');
  const download = groups.length > 0 && button('Download', () => saveFile(file, `${collection}-groups.jsonl`));
  return [
    html('div', { class: 'results-head' }, title, download),
    ...(undecided.length > 0 ? [notice('warning', open)] : []),
    ...warnings.map((warning) => notice('warning', sentence(warning))),
  ];
}

/** @type {(from: number, signal: AbortSignal) => Promise<void>} */
async function showFound(from, signal) {
  const result = found;
  const groups = result?.lines.flatMap(({ ids }) => (ids ? [ids] : [])) ?? [];
  const more = byId('groups-more');
  more.hidden = true;
  if (from === 0) {
    fill(byId('groups-list'));
    fill(byId('groups-status'), result && summary(result, groups));
  }
  if (!result) {
    return;
  }
  for (let start = from; start < result.shown; start += GROUPS_A_PAGE) {
    await appendGroups(groups.slice(start, start + GROUPS_A_PAGE), result.mode, signal);
  }
  more.hidden = result.shown >= groups.length;
  more.onclick = () => {
    result.shown += GROUPS_A_PAGE;
    showFound(result.shown - GROUPS_A_PAGE, signal).catch((error) => explain(error, signal));
  };
}

/** @type {(error: unknown, signal: AbortSignal) => void} */
function explain(error, signal) {
  if (!signal.aborted) {
    fill(byId('groups-status'), failure(error));
  }
}

/** @type {(signal: AbortSignal) => Promise<void>} */
async function find(signal) {
  const { name } = shown.collection;
  const body = {
    mode: mode.value,
    maxDistance: maxDistance.disabled ? undefined : Number(maxDistance.value),
    ignore: ignore.disabled ? undefined : (ignore.value.match(/[^\s,]+/g) ?? undefined),
    filter: filter.value.trim() || undefined,
    clusters: true,
  };
  found = undefined;
  await showFound(0, signal);
  const stop = button('Stop', () => {
    finding.abort();
    fill(byId('groups-status'));
  });
  fill(byId('groups-status'), notice('plain', 'Comparing… A large collection may take minutes.', stop));
  const file = await fetchBlob('POST', pathOf(name, '/pairs'), { body, signal });
  const lines = (await file.text()).split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
  signal.throwIfAborted();
  found = { collection: name, mode: body.mode, file, lines, shown: GROUPS_A_PAGE };
  await showFound(0, signal);
}

/** @type {(search: Search, signal: AbortSignal) => Promise<void>} */
export async function showGroups(search, signal) {
  const { name, molecules } = search.collection;
  shown = withoutQuery(search);
  if (found?.collection !== name) {
    const ofGraphs = ['same', ...(molecules ? ['tanimoto'] : []), 'edit', 'similar'];
    const modes = search.ofModels ? ['lineage', 'architecture', 'similar'] : ofGraphs;
    found = undefined;
    fill(
      mode,
      modes.map((value) => html('option', { value }, MODES[value].label)),
    );
    filter.value = search.state.filter;
    showControls();
  }
  /** @type {() => AbortSignal} Ends with the next search for groups, or with the view. */
  const takeOver = () => {
    finding.abort();
    finding = new AbortController();
    return AbortSignal.any([signal, finding.signal]);
  };
  form.onsubmit = (/** @type {Event} */ event) => {
    const until = takeOver();
    event.preventDefault();
    find(until).catch((error) => explain(error, until));
  };
  const until = takeOver();
  await showFound(0, until).catch((error) => explain(error, until));
}

mode.addEventListener('change', showControls);
