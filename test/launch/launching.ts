import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { MAIN, start } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { NUMAPOOL } from '../helpers/terminal.js';

/** One processor, which every host has, so that jobs run one after another. */
export const ONE_PROCESSOR = { 'one.yaml': 'system: { pools: [1] }' };

/** Gives a function that makes a folder with the given files, in which to run the command. */
export function launchFolders() {
  const newFolder = scratchFolders();
  return (files = {}) => {
    const folder = newFolder();
    const path = (name) => join(folder, name);
    const write = (name, content) =>
      writeFileSync(path(name), Array.isArray(content) ? `${content.join('\n')}\n` : content);
    for (const [name, content] of Object.entries(files)) write(name, content);
    const read = (name) => (existsSync(path(name)) ? readFileSync(path(name), 'utf8') : '');
    const begin = (words, env = {}) =>
      start(process.execPath, [MAIN, ...words.split(' ')], { cwd: folder, env: { TMPDIR: folder, ...env } });
    /** For what only a shell can set up. It has the command as `numapool`. */
    const inShell = (script) =>
      start('sh', ['-c', `numapool() { ${NUMAPOOL} "$@"; }; ${script}`], {
        cwd: folder,
        env: { TMPDIR: folder },
      }).done;
    return {
      inShell,
      folder,
      path,
      write,
      read,
      begin,
      run: (words, env) => begin(words, env).done,
      rows: (name = 'log.csv') => parse(read(name), { columns: true }),
    };
  };
}
