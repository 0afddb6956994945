import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"`](\.\.?\/[^'"`\n]+)/g;

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** A module's file, and the files that it imports by relative paths, directly or not. */
export function moduleFilesOf(file: string | undefined): string[] {
  const files = new Set(file !== undefined && isFile(file) ? [realpathSync(file)] : []);
  for (const each of files) {
    for (const [, specifier] of readFileSync(each, 'utf8').matchAll(RELATIVE_IMPORT)) {
      const imported = resolve(dirname(each), specifier);
      if (isFile(imported)) files.add(realpathSync(imported));
    }
  }
  // The module keeps the name that it was given, for messages.
  return [...files].map((each, index) => (index === 0 ? (file as string) : each));
}
