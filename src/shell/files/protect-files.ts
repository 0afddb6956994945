import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../core/support/errors.js';
import { followLinks } from './destination.js';

/** Equal for every path to one file, through symbolic links and hard links too, whether or not it exists yet. */
function identityOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (!stats) return followLinks(path);
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : resolve(path);
  } catch {
    // Opening such a path fails too, with a better message than could be given here.
    return resolve(path);
  }
}

/** Throws an InputError if writing any of the outputs would replace one of the files in use. */
export function protectFiles(inUse: readonly (string | undefined)[], outputs: readonly string[]): void {
  const names = new Map(inUse.filter((path) => path !== undefined).map((path) => [identityOf(path), path]));
  for (const output of outputs) {
    const name = names.get(identityOf(output));
    if (name === undefined) continue;
    const file = resolve(name) === resolve(output) ? 'that file' : `that file, as ${name}`;
    throw new InputError(`${output}: this command already reads or writes ${file}; choose another name`);
  }
}
