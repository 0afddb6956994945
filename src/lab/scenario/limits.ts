import { InputError } from '../../core/support/errors.js';
import { shellWord } from '../../core/support/shell-word.js';
import { formatNumber } from '../../core/support/words.js';

/** What a page can hold and still answer at once. docs/lab.md lists these for users. */
export const LAB_LIMITS = {
  'characters of YAML': 100_000,
  'bytes in a file': 16_000_000,
  processors: 16_384,
  pools: 2048,
  coordinators: 64,
  jobs: 2_000_000,
};

/** `command` takes such input, when it is followed by the file's name. */
export function checkLimit(
  what: keyof typeof LAB_LIMITS,
  count: number,
  file: string,
  command = 'run',
): void {
  if (count <= LAB_LIMITS[what]) return;
  throw new InputError(
    `${file}: the lab takes at most ${formatNumber(LAB_LIMITS[what])} ${what}; ` +
      `for more, use: numapool ${command} ${shellWord(file)}`,
  );
}

export function checkFileSize(bytes: number, file: string): void {
  checkLimit('bytes in a file', bytes, file, /\.(ya?ml|json)$/i.test(file) ? 'run' : 'init --log');
}
