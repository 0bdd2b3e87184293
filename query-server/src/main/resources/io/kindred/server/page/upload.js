/** Adds files to the collection as a job, with progress, cancellation and a report of what was rejected. */

import { call, formOf, pathOf } from './api.js';
import { forgetCollection } from './collections.js';
import { byId, counted, fill, notice, number, pause, sentence, table } from './dom.js';
import { adviseReading, resetReading, withReading } from './reading.js';
import { go } from './state.js';
import { whyReadOnly } from './writes.js';

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {'queued' | 'running' | 'succeeded' | 'failed' | 'cancelled'} state
 * @property {{stage: string, done: number, total: number}} [progress]
 * @property {Record<string, any>} [summary]
 * @property {{place: string, cause: string}[]} [errors]
 * @property {string} [detail] why it failed
 */

const POLL_MS = 300;
const FORMATS = {
  graphs: 'SMILES, SDF, CSV, xlsx, JSON, GraphML, DOT and more, plain or compressed',
  models: 'safetensors, PyTorch, ONNX, NumPy, Keras or GGUF',
};

/** @type {import('./search.js').Search | undefined} */
let shown;
let working = false;

/** @type {(search: import('./search.js').Search | undefined) => void} */
export function showAddData(search) {
  shown = search;
  byId('add-data').hidden = !search;
}

export function offerUpload() {
  if (shown && !working) {
    const { name, kind } = shown.collection;
    fill(byId('upload-title'), `Add to ${name}`);
    fill(byId('upload-formats'), FORMATS[kind]);
    fill(byId('upload-report'), whyReadOnly(shown.collection));
    byId('upload-choice').hidden = Boolean(shown.collection.readOnly);
    if (!byId('upload').open) {
      resetReading(shown.collection);
    }
  }
  if (shown && !byId('upload').open) {
    byId('upload').showModal();
  }
}

/** @type {(files: File[]) => Promise<void>} */
export async function upload(files) {
  offerUpload();
  if (!shown || working || files.length === 0 || shown.collection.readOnly) {
    return;
  }
  setWorking(true);
  let added = false;
  try {
    const job = await runJob(shown.collection.name, files);
    added = job.state === 'succeeded';
    report(job);
  } catch (error) {
    const stopped = error.name === 'AbortError';
    fill(
      byId('upload-report'),
      stopped ? notice('plain', 'The upload was stopped.') : notice('failure', error.message),
    );
  }
  setWorking(false);
  // A job that ended behind a closed dialog still owes its report.
  if (!byId('upload').open) {
    byId('upload').showModal();
  }
  adviseReading(byId('upload-report'), added, () => upload(files));
  forgetCollection();
  go({});
}

/**
 * Sends the files, and follows their job to its end.
 * @type {(name: string, files: File[]) => Promise<Job>}
 */
async function runJob(name, files) {
  const sending = new AbortController();
  let cancelled = false;
  byId('upload-cancel').onclick = () => {
    cancelled = true;
  };
  showProgress('Sending', 0, 0);
  /** @type {Job} */
  let job = await call('POST', pathOf(name, '/jobs'), {
    body: withReading(formOf(files)),
    signal: sending.signal,
    onProgress(sent, total) {
      showProgress(`Sending ${counted(files.length, 'file')}`, sent, total);
      // Once all is sent, hanging up would leave the job running; it has to be cancelled by its id.
      if (cancelled && sent < total) {
        sending.abort();
      }
    },
  });
  while (job.state === 'queued' || job.state === 'running') {
    const { stage = 'working', done = 0, total = 0 } = job.progress ?? {};
    const words = job.state === 'queued' ? 'Waiting for its turn' : stage[0].toUpperCase() + stage.slice(1);
    showProgress(total <= 0 && done > 0 ? `${words}: ${number(done)}` : words, done, total);
    await pause(cancelled ? 0 : POLL_MS);
    job = await call(cancelled ? 'DELETE' : 'GET', `v1/jobs/${encodeURIComponent(job.id)}`);
  }
  return job;
}

/** @type {(now: boolean) => void} */
function setWorking(now) {
  working = now;
  byId('upload-choice').hidden = now;
  byId('upload-work').hidden = !now;
}

/** @type {(stage: string, done: number, total: number) => void} */
function showProgress(stage, done, total) {
  const bar = byId('upload-progress');
  fill(byId('upload-stage'), total > 0 ? `${stage}: ${Math.floor((100 * done) / total)}%` : `${stage}…`);
  if (total > 0) {
    bar.value = done / total;
  } else {
    bar.removeAttribute('value');
  }
}

/** @type {(job: Job) => void} */
function report({ state, summary, errors = [], detail }) {
  const { added = 0, replaced = 0, rejected = 0, warnings = [] } = summary ?? {};
  const outcome = {
    cancelled: () => notice('plain', 'Cancelled. Nothing was added.'),
    failed: () => notice('failure', `Nothing was added. ${sentence(detail ?? '')}`),
    succeeded: () =>
      notice(
        rejected > 0 ? 'warning' : 'plain',
        `Added ${number(added)}, replaced ${number(replaced)}, rejected ${number(rejected)}.` +
          (rejected > errors.length ? ` The first ${number(errors.length)} of the rejected are below.` : ''),
      ),
  }[state];
  fill(
    byId('upload-report'),
    outcome(),
    warnings.map((/** @type {string} */ warning) => notice('plain', sentence(warning))),
    errors.some(({ cause }) => errors.length > 1 || !detail?.includes(cause)) &&
      table(
        ['Where', 'Why it was rejected'],
        errors.map(({ place, cause }) => [place, cause]),
      ),
  );
}

byId('add-data').addEventListener('click', offerUpload);
byId('upload-files').addEventListener('change', (/** @type {any} */ { target }) => {
  const files = [...target.files];
  target.value = '';
  upload(files);
});
