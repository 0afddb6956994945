import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '../../helpers/scratch-files.js';

/** Gives a function that saves a policy as `mine.mjs`, since workers can only load a file. */
export function scratchModules() {
  const newFolder = scratchFolders();
  return (text) => {
    const file = join(newFolder(), 'mine.mjs');
    writeFileSync(file, text);
    return file;
  };
}
