import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, fileProblem, InputError, RunError } from '../../core/support/errors.js';

/** Makes the parents one by one: Node's recursive mkdir never returns where a folder such as /proc refuses. */
export function makeFolder(folder: string): void {
  if (folder === '') throw new InputError("the folder's name is empty");
  if (!existsSync(dirname(folder)) && dirname(folder) !== folder) makeFolder(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    const isTaken = codeOf(error) === 'EEXIST';
    if (isTaken && statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
    const problem = isTaken ? 'a file has that name' : fileProblem(error);
    throw new (codeOf(error) === 'ENOSPC' ? RunError : InputError)(
      `${folder}: cannot be made a folder: ${problem}`,
    );
  }
}
