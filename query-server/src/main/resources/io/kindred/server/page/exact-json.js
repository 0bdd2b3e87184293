/** JSON in which a whole number above 2^53 is a bigint, since a number would lose its last digits. */

/** Marks such a number while it passes as text. It is random, so that no user's text starts so. */
const MARK = `whole-${crypto.getRandomValues(new Uint32Array(4)).join('-')}:`;
const TEXT_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const MARKED = new RegExp(`"${MARK}(-?\\d+)"`, 'g');

/** @type {(token: string) => boolean} */
const wouldRound = (token) => /^-?[1-9]\d*$/.test(token) && !Number.isSafeInteger(Number(token));

/** @type {(text: string) => any} */
export function parseExactly(text) {
  if (!/(^|[^.\d])\d{16}/.test(text)) {
    return JSON.parse(text);
  }
  const marked = text.replace(TEXT_OR_NUMBER, (token) => (wouldRound(token) ? `"${MARK}${token}"` : token));
  return JSON.parse(marked, (_, value) =>
    typeof value === 'string' && value.startsWith(MARK) ? BigInt(value.slice(MARK.length)) : value,
  );
}

/** @type {(json: unknown) => string} */
export const writeExactly = (json) =>
  JSON.stringify(json, (_, value) => (typeof value === 'bigint' ? `${MARK}${value}` : value)).replace(MARKED, '$1');
