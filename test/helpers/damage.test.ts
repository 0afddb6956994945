import { expect, test } from 'vitest';
import { InputError } from '../../dist/src/core/support/errors.js';
import { fuzz } from './damage.js';

const INTACT = 'size 12\nsize 34\n';

/** A file's name is its content here. */
const fuzzed = (read) => fuzz(INTACT, (content) => content, read);
const readerOf = (isSound, errorFor) => (file) => {
  if (!isSound(file)) throw errorFor(file);
};
const isSizes = (file) => /^(size \d+\n)+$/.test(file);
const refusal = (file) => new InputError(`${file}: refused`);

test('fuzz passes a reader that refuses only damaged files, by name', async () => {
  await expect(fuzzed(readerOf(isSizes, refusal))).resolves.toBeUndefined();
});

test.each([
  ['refuses everything', () => false, refusal],
  ['crashes on a damaged file', isSizes, () => new TypeError('crashed')],
  ['does not name the file', isSizes, () => new InputError('refused')],
])('fuzz fails a reader that %s', async (_, isSound, errorFor) => {
  await expect(fuzzed(readerOf(isSound, errorFor))).rejects.toThrow();
});
