/**
 * The user's options for sbatch, read as its getopt_long reads them: short options can be joined, as in `-vW`,
 * and a long one can be cut short, as in `--arr=1`.
 */
import { InputError } from '../../core/support/errors.js';
import { quote } from '../../core/support/words.js';

/** Any other letter takes the rest of its word, or else the next word, as its value. */
const SHORT_OPTIONS = /^-([hHOQsvVW]*)(.?)(.*)$/s;
/** Each would replace the array, or keep sbatch from answering at once with its number. */
const RESERVED = {
  letters: /[aWhV]/,
  names: ['array', 'wrap', 'wait', 'test-only', 'help', 'usage', 'version'],
};

export interface SbatchOptions {
  /** The options without `--quiet`, under which sbatch does not print the job's number. */
  words: string[];
  /** Where sbatch may send the job, separated by commas. Undefined for the local cluster. */
  clusters?: string;
}

export function readSbatchOptions(given: readonly string[], env = process.env): SbatchOptions {
  const [first = '-'] = given;
  if (!first.startsWith('-')) throw new InputError(`${quote(first)} is no sbatch option`);

  const words: string[] = [];
  let clusters = env.SLURM_CLUSTERS || env.SBATCH_CLUSTERS || undefined;
  for (let at = 0; at < given.length; at++) {
    const word = given[at];
    const option = word.startsWith('--') ? readLong(word) : readShort(word);
    if (option.isReserved) {
      throw new InputError(
        `${quote(word)} cannot be passed to sbatch: numapool makes the array and waits for it`,
      );
    }
    if (option.kept) words.push(option.kept);
    if (option.namesClusters) clusters = option.value || given[at + 1];
    if (option.takesNextWord) words.push(...given.slice(++at, at + 1));
  }
  return { words, clusters };
}

interface Option {
  /** What to pass on in its place. */
  kept?: string;
  value?: string;
  takesNextWord?: boolean;
  isReserved?: boolean;
  namesClusters?: boolean;
}

function readLong(word: string): Option {
  const [, name, value] = /^--([^=]*)=?(.*)$/s.exec(word) as string[];
  const isShortFor = (full: string): boolean => full.startsWith(name);
  return {
    kept: isShortFor('quiet') ? undefined : word,
    value,
    isReserved: RESERVED.names.some(isShortFor),
    namesClusters: name === 'cluster' || name === 'clusters',
  };
}

function readShort(word: string): Option {
  const [, flags, letter, value] = SHORT_OPTIONS.exec(word) ?? [];
  // The value of a long option, given as a word of its own.
  if (flags === undefined) return { kept: word };
  const kept = flags.replaceAll('Q', '') + letter + value;
  return {
    kept: kept ? `-${kept}` : undefined,
    value,
    // The value of -k is optional, and so is never the next word.
    takesNextWord: letter !== '' && letter !== 'k' && value === '',
    isReserved: RESERVED.letters.test(flags + letter),
    namesClusters: letter === 'M',
  };
}
