import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../dist/src/core/support/errors.js';

const SCRAPS = [
  ...['', ' ', '\n', '\t', ',', ';', ':', '-', '.', '"', '<', '>', '/', '#', '\0', '\r', 'é'],
  ...['0', '1', '-1', '7', '99999', '1e99', '1e999', '9'.repeat(400), 'NaN', '0x', '__proto__'],
];

const edit = fc.record({
  kind: fc.constantFrom('splice', 'replace a number', 'drop a line', 'repeat a line'),
  position: fc.noBias(fc.nat(1e6)),
  length: fc.nat(12),
  scrap: fc.constantFrom(...SCRAPS),
});

function applyEdit(text, { kind, position, length, scrap }) {
  if (kind === 'splice') {
    const start = position % (text.length + 1);
    return text.slice(0, start) + scrap + text.slice(start + length);
  }
  if (kind === 'replace a number') {
    const parts = text.split(/(\d+)/);
    parts[(position % parts.length) | 1] = scrap;
    return parts.join('');
  }
  const lines = text.split('\n');
  const at = position % lines.length;
  return lines.toSpliced(at, 1, ...(kind === 'drop a line' ? [] : [lines[at], lines[at]])).join('\n');
}

/** Copies of a valid text with a few random edits. */
function damaged(text) {
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => edits.reduce(applyEdit, text));
}

/**
 * Every content must give a result that passes `readAndCheck`, or an InputError that names the file. The `intact`
 * content must be read, or else a reader that refuses everything would pass.
 */
export async function fuzz(intact, save, readAndCheck, contents = damaged(intact)) {
  await readAndCheck(save(intact));
  const property = fc.asyncProperty(contents, async (content) => {
    const file = save(content);
    try {
      await readAndCheck(file);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message.startsWith(`${file}:`), error.message).toBe(true);
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 300),
  });
}
