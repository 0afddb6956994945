/**
 * Follows the README and the manual's main pages as a reader would, block by block, in an empty folder:
 * - a `yaml` or `js` block whose first line is a comment with a file name is saved as that file;
 * - each command of an `sh` block is run, and must succeed;
 * - a `text` block must be what the commands before it printed, where a line of `...` stands for any lines.
 */
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { MAIN, ROOT, start } from './helpers/cli.js';
import { LINUX, needs } from './helpers/needs.js';
import { scratchFolders } from './helpers/scratch-files.js';

const newFolder = scratchFolders();
// The README launches real jobs.
needs(LINUX);

/** CI and the install test cover these. */
const SET_UP = /^npm /;

/** A folder with the shipped scenarios, in which `numapool` is both a command and a package. */
function readersFolder() {
  const cwd = newFolder();
  const bin = join(cwd, 'node_modules', '.bin');
  mkdirSync(bin, { recursive: true });
  symlinkSync(ROOT, join(cwd, 'node_modules', 'numapool'));
  symlinkSync(join(ROOT, 'scenarios'), join(cwd, 'scenarios'));
  writeFileSync(join(bin, 'numapool'), '#!/bin/sh\nexec node "$NUMAPOOL_MAIN" "$@"\n', { mode: 0o755 });
  return { cwd, env: { PATH: bin + delimiter + process.env.PATH, NUMAPOOL_MAIN: MAIN } };
}

async function outputOf(commands, options) {
  let output = '';
  for (const command of commands.trim().split(/(?<!\\)\n/)) {
    if (SET_UP.test(command)) continue;
    const { code, stdout } = await start('sh', ['-c', `exec 2>&1\n${command}`], options).done;
    expect(code, `${command}\n${stdout}`).toBe(0);
    output += stdout;
  }
  return output;
}

test.each(['README.md', 'docs/tutorial.md', 'docs/cost.md', 'docs/stress.md'])(
  '%s works as it is written',
  async (page) => {
    const options = readersFolder();
    const blocks = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms)];
    expect(blocks.map(([, language]) => language)).toContain('text');
    let output = '';
    for (const [, language, text] of blocks) {
      if (language === 'sh') {
        output = await outputOf(text, options);
      } else if (language === 'text') {
        for (const excerpt of text.split(/^ *\.\.\.\n/m)) expect.soft(output).toContain(excerpt);
      } else {
        const [, name] =
          /^(?:#|\/\/) (\S+)\n/.exec(text) ?? expect.fail(`This block names no file:\n${text}`);
        writeFileSync(join(options.cwd, name), text);
      }
    }
  },
);
