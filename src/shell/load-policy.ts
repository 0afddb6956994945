import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { LoadedPolicy } from '../core/placement/guarded.js';
import { codeOf, fileProblem, InputError, messageOf } from '../core/support/errors.js';
import { shellWord } from '../core/support/shell-word.js';
import { importPolicy } from './threads/import-policy.js';

let imports = 0;

/** Imports a user's policy. The module is evaluated afresh, so that its variables hold nothing from an earlier run. */
export async function loadPolicy(file: string): Promise<LoadedPolicy> {
  try {
    statSync(file);
  } catch (error) {
    throw new InputError(`${file}: cannot be read: ${fileProblem(error)}`);
  }
  try {
    return await importPolicy(`${pathToFileURL(resolve(file)).href}?import=${imports++}`);
  } catch (error) {
    throw new InputError(`${file}: not a usable policy: ${problemOf(error, file)}`);
  }
}

/** Node runs TypeScript by itself from 22.18 on, if taking out the types is all that it needs. */
function problemOf(error: unknown, file: string): string {
  const message = messageOf(error);
  const compiled = `${file.replace(/\.\w+$/, '')}.built.mjs`;
  const compile =
    `compile it, and give the result to --policy:\n  npx esbuild ${shellWord(file)} --bundle --platform=node ` +
    `--format=esm --outfile=${shellWord(compiled)}`;
  if (/TYPESCRIPT_SYNTAX|TYPE_STRIPPING|NO_TYPESCRIPT/.test(codeOf(error) ?? ''))
    return `${message}; ${compile}`;
  if (codeOf(error) !== 'ERR_UNKNOWN_FILE_EXTENSION') return message;
  return /"\.[cm]?ts"/.test(message)
    ? `this Node (${process.versions.node}) does not load TypeScript. Use Node 22.18 or later, or ${compile}`
    : `${message}; give the module a name that ends in .mjs`;
}
