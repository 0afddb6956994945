import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { ROOT, start } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';

const newFolder = scratchFolders();

const PROGRAM = `import { run, sweep } from 'numapool';
  const scenario = { system: { poolSize: 30 }, run: { jobs: 20 } };
  const say = (work) => work.then(({ status }) => status ?? 'swept', ({ name, message }) => name + ': ' + message).then(console.log);
  say(run(scenario, { engine: 'inline' }))
    .then(() => say(run(scenario)))
    .then(() => say(sweep({ ...scenario, sweep: { 'run.seed': [1] } })));`;

const REQUIRE = "import { createRequire as made } from 'node:module'; const require = made(import.meta.url);";

test.each([
  ['cjs', 'app.cjs', ''],
  ['esm', 'app.mjs', REQUIRE],
] as const)(
  'bundled as %s, the library runs inline, and otherwise says what to do',
  async (format, file, js) => {
    const cwd = newFolder();
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules', 'numapool'));
    await build({
      stdin: { contents: PROGRAM, resolveDir: cwd },
      outfile: join(cwd, file),
      bundle: true,
      platform: 'node',
      format,
      banner: { js },
      logLevel: 'error',
    });
    const { stdout } = await start(process.execPath, [file], { cwd }).done;
    const advice = expect.stringMatching(/^RunError: .*--external:numapool/);
    expect(stdout.trim().split('\n')).toEqual(['ok', advice, advice]);
  },
);
