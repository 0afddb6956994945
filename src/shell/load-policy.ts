import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { LoadedPolicy } from '../core/placement/instantiate.js';
import { codeOf, fileProblem, InputError, messageOf } from '../core/support/errors.js';
import { shellWord } from '../core/support/shell-word.js';
import { importPolicy, withLine } from './threads/import-policy.js';

const MODULE_SYNTAX = /Unexpected token 'export'|outside a module/;

let imports = 0;

/** Imports a user's policy. The module is evaluated afresh, so that its variables hold nothing from an earlier run. */
export async function loadPolicy(file: string): Promise<LoadedPolicy> {
  try {
    // CommonJS is cached by its path, and not by its URL.
    delete createRequire(resolve(file)).cache[realpathSync(file)];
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
  if (error instanceof InputError) return message;
  if (error instanceof SyntaxError && MODULE_SYNTAX.test(message) && !/\.m[jt]s$/.test(file)) {
    const ending = file.endsWith('ts') ? '.mts' : '.mjs';
    return `Node takes it for CommonJS, which has no import or export; give it a name that ends in ${ending}`;
  }
  if (codeOf(error) !== 'ERR_UNKNOWN_FILE_EXTENSION') {
    const line = error instanceof SyntaxError && lineOfSyntaxError(file);
    return line ? `${message} (${basename(file)}:${line})` : withLine(error, basename(file));
  }
  return /"\.[cm]?ts"/.test(message)
    ? `this Node (${process.versions.node}) does not load TypeScript. Use Node 22.18 or later, or ${compile}`
    : `${message}; give the module a name that ends in .mjs`;
}

/** The error of a failed import has no place in it, but Node's own check prints one. It runs nothing. */
function lineOfSyntaxError(file: string): string | undefined {
  const { stderr } = spawnSync(process.execPath, ['--check', resolve(file)], { encoding: 'utf8' });
  return /^.+:(\d+)$/m.exec(stderr ?? '')?.[1];
}
