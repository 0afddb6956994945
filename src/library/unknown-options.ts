import { likelyWord } from '../core/support/likely-word.js';
import type { Warning } from '../core/support/warning.js';
import { quote } from '../core/support/words.js';

/** A warning for each option of a library call that would else be dropped in silence. */
export function unknownOptions(options: object, known: readonly string[]): Warning[] {
  return Object.keys(options)
    .filter((name) => !known.includes(name))
    .map((name) => {
      const likely = likelyWord(name, known);
      const advice = likely ? `did you mean "${likely}"?` : `the options are ${known.join(', ')}`;
      return {
        code: 'ignored-key',
        message: `the option ${quote(name)} is unknown and has no effect; ${advice}`,
      };
    });
}
