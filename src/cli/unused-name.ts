import { existsSync } from 'node:fs';

/** The first of stem, stem-2, stem-3 and so on that, with the ending, names no file or folder. */
export function unusedName(stem: string, ending = ''): string {
  let name = `${stem}${ending}`;
  for (let copy = 2; existsSync(name); copy++) name = `${stem}-${copy}${ending}`;
  return name;
}
