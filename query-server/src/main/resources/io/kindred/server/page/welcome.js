/** What the page shows before there is a query: what it can do, and things to click. */

import { cardsOf } from './cards.js';
import { offerNewCollection } from './collections.js';
import { button, byId, fill, html, notice } from './dom.js';
import { BLANK, go, linkTo } from './state.js';
import { offerUpload } from './upload.js';

/** @typedef {import('./search.js').Search} Search */
/** @typedef {{title: string, by: string, q: string, mode: string}} Example */

const MOST_CARDS = 10;

/** @type {Example[]} */
const CHEMISTRY = [
  { title: 'Which have a β-lactam ring?', by: 'smiles', q: 'O=C1CCN1', mode: 'contains' },
  { title: 'Which are carboxylic acids?', by: 'smarts', q: '[CX3](=O)[OX2H]', mode: 'contains' },
  { title: 'What is nearly aspirin?', by: 'smiles', q: 'CC(=O)Oc1ccccc1C(=O)O', mode: 'edit' },
  { title: 'What lies inside morphine?', by: 'smiles', q: 'CN1CCC23c4c5ccc(O)c4OC2C(O)C=CC3C1C5', mode: 'inside' },
  { title: 'What resembles diazepam?', by: 'smiles', q: 'CN1C(=O)CN=C(c2ccccc2)c2cc(Cl)ccc12', mode: 'similar' },
];

/** @type {Record<string, [string, string]>} */
const INTRODUCTIONS = {
  molecule: [
    'Find a molecule’s kin',
    'Type a structure, draw one or drop a file. Hits appear as you go, with the matched part or the edits marked.',
  ],
  graph: [
    'Find a graph’s kin',
    'Draw a pattern, drop a file or pick a graph below. Hits appear as you go, with the matched part or the edits marked.',
  ],
  model: [
    'Where did this model come from?',
    'Drop a checkpoint or pick one below. Its relatives are found from the weights alone, even if they were renamed, shuffled, rescaled or quantised.',
  ],
};

const welcome = byId('welcome');

/** @type {(title: string, text: string, action?: HTMLElement) => HTMLElement} */
const intro = (title, text, action) =>
  html('div', { class: 'intro' }, html('h1', {}, title), html('p', {}, text), action);

/** @type {(search: Search) => Example[]} */
function examplesFor({ ofModels, collection: { molecules, sample } }) {
  if (ofModels || molecules) {
    return molecules ? CHEMISTRY : [];
  }
  const [small, middle, large] = [0, 0.5, 1].map((share) => sample[Math.floor(share * (sample.length - 1))]);
  return [
    { title: 'Which contain this small one?', by: 'id', q: small, mode: 'contains' },
    { title: 'Which lie inside this large one?', by: 'id', q: large, mode: 'inside' },
    { title: 'What is a few edits from this?', by: 'id', q: small, mode: 'edit' },
    { title: 'What resembles this?', by: 'id', q: middle, mode: 'similar' },
  ];
}

/** @type {(search: Search, signal: AbortSignal) => Promise<void>} */
export async function showWelcome(search, signal) {
  const { name, items, sample } = search.collection;
  if (items === 0) {
    const text = `Add some ${search.ofModels ? 'checkpoints' : 'molecules or graphs'}, and you can search them at once.`;
    fill(welcome, intro(`${name} is empty`, text, button('Add data', offerUpload, 'primary')));
    return;
  }
  const examples = examplesFor(search).map(({ title, ...changes }) =>
    html(
      'a',
      { class: 'example panel', href: linkTo({ ...BLANK, collection: name, ...changes }) },
      html('strong', {}, title),
      html('code', {}, changes.q),
    ),
  );
  const list = html('ol', { class: search.ofModels ? 'examples' : 'cards' });
  fill(
    welcome,
    intro(...INTRODUCTIONS[search.noun]),
    examples.length > 0 && [html('h2', {}, 'Try a question'), html('div', { class: 'examples' }, examples)],
    html('h2', {}, `${examples.length > 0 ? 'Or start' : 'Start'} from a ${search.noun} of this collection`),
    list,
  );
  if (search.ofModels) {
    fill(
      list,
      [...sample]
        .sort()
        .map((id) =>
          html('li', {}, html('a', { class: 'example panel', href: search.linkFrom(id) }, html('strong', {}, id))),
        ),
    );
    return;
  }
  const count = Math.min(MOST_CARDS, sample.length);
  const picked = Array.from({ length: count }, (_, i) => ({
    id: sample[Math.floor(((i + 0.5) * sample.length) / count)],
  }));
  const cards = await cardsOf(picked, search, signal);
  fill(list, cards.items);
  await cards.draw();
}

export function showNoCollections() {
  fill(
    welcome,
    intro(
      'Nothing to search yet',
      'A collection holds molecules and other graphs, or trained models. Make one, and add your files to it.',
      button('New collection', offerNewCollection, 'primary'),
    ),
  );
}

/** @type {(error: Error) => void} */
export function showTrouble(error) {
  fill(
    welcome,
    notice(
      'failure',
      error.message,
      button('Try again', () => go({})),
      button('Start over', () => go(BLANK)),
    ),
  );
}
