/** The server's jobs, newest first, kept up to date while they are shown. */

import { call } from './api.js';
import { forgetCollection } from './collections.js';
import { button, byId, counted, fill, html, notice, number, pause, sentence, table } from './dom.js';
import { go } from './state.js';
import { announce, failure } from './writes.js';

/** @typedef {import('./upload.js').Job & {type: string, collection: string, created: string}} Job */

const BUSY_POLL_MS = 500;
const IDLE_POLL_MS = 3000;

/** @type {Record<string, string>} */
const TYPES = { index: 'Adding files to', train: 'Training an encoder of', reindex: 'Reindexing' };

/** @type {Map<string, {state: string, element: HTMLElement}>} An entry is kept until its state changes, for the focus. */
let entries = new Map();

/** @type {(job: Job) => boolean} */
const isActive = ({ state }) => state === 'queued' || state === 'running';

/** @type {(job: Job) => HTMLElement} */
function cancelButton({ id }) {
  const cancel = button('Cancel', async () => {
    cancel.disabled = true;
    try {
      await call('DELETE', `v1/jobs/${encodeURIComponent(id)}`);
    } catch (error) {
      announce(failure(error));
      cancel.disabled = false;
    }
  });
  return cancel;
}

/** @type {(job: Job) => import('./dom.js').Child[]} */
function outcome({ type, state, summary = {}, errors = [], detail = '' }) {
  const { added = 0, replaced = 0, rejected = errors.length, items = 0, warnings = [] } = summary;
  const written = `Added ${number(added)}, replaced ${number(replaced)}, rejected ${number(rejected)}.`;
  const done = type === 'index' ? written : `Done, for ${counted(items, 'item')}.`;
  const rows = errors.map(({ place, cause }) => [place, cause]);
  const gist = `${rejected > rows.length ? 'The first ' : ''}${counted(rows.length, 'rejected record')}`;
  return [
    html('p', {}, state === 'succeeded' ? done : `Nothing was changed. ${sentence(detail)}`),
    ...warnings.map((/** @type {string} */ warning) => html('p', { class: 'quiet' }, sentence(warning))),
    rows.length > 0 && html('details', {}, html('summary', {}, gist), table(['Where', 'Why it was rejected'], rows)),
  ];
}

/** @type {(job: Job) => HTMLElement} */
function entryOf(job) {
  const when = new Date(job.created).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
  return html(
    'li',
    { class: 'job panel' },
    html(
      'header',
      {},
      html('span', { class: `job-state ${job.state}` }, job.state),
      html('strong', {}, `${TYPES[job.type] ?? job.type} ${job.collection}`),
      html('time', { class: 'quiet', datetime: job.created }, when),
      isActive(job) && cancelButton(job),
    ),
    job.state === 'running' && [html('p', { class: 'stage' }), html('progress', { 'aria-label': 'Progress' })],
    !isActive(job) && outcome(job),
  );
}

/** @type {(element: HTMLElement, job: Job) => void} */
function showProgress(element, { progress: { stage, done, total } = { stage: '', done: 0, total: 0 } }) {
  const [words, bar] = [element.querySelector('.stage'), element.querySelector('progress')];
  if (words && bar) {
    const amount = total > 0 ? `: ${Math.floor((100 * done) / total)}%` : done > 0 ? `: ${number(done)}` : '…';
    fill(words, stage.charAt(0).toUpperCase() + stage.slice(1) + amount);
    if (total > 0) {
      bar.value = done / total;
    } else {
      bar.removeAttribute('value');
    }
  }
}

/** @type {(jobs: Job[]) => void} */
function showAll(jobs) {
  const before = entries;
  const list = byId('jobs-list');
  entries = new Map();
  for (const job of jobs) {
    const kept = before.get(job.id);
    const entry = kept?.state === job.state ? kept : { state: job.state, element: entryOf(job) };
    showProgress(entry.element, job);
    entries.set(job.id, entry);
  }
  const elements = [...entries.values()].map(({ element }) => element);
  if (elements.length !== list.children.length || elements.some((element, i) => element !== list.children[i])) {
    fill(list, elements);
  }
  fill(byId('jobs-status'), jobs.length === 0 && notice('plain', 'No job has run since the server started.'));
}

/** @type {(search: import('./search.js').Search, signal: AbortSignal) => Promise<void>} */
export async function showJobs({ collection }, signal) {
  for (;;) {
    /** @type {Job[]} */
    const jobs = (await call('GET', 'v1/jobs', { signal })).jobs;
    const wrote = jobs.some(
      (job) => job.collection === collection.name && job.state === 'succeeded' && entries.get(job.id)?.state !== job.state,
    );
    showAll(jobs);
    if (wrote) {
      forgetCollection();
      go({});
    }
    await pause(jobs.some(isActive) ? BUSY_POLL_MS : IDLE_POLL_MS, signal);
  }
}
