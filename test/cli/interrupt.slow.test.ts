/** A signal from outside lands anywhere, so here the command signals itself, at the moments when one is easily lost. */
import { closeSync, existsSync, openSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { MAIN, start } from '../helpers/cli.js';
import { scratchFiles, scratchFolders } from '../helpers/scratch-files.js';

const newFolder = scratchFolders();
const save = scratchFiles();
const INTERRUPTED = { code: 130, stdout: '', stderr: expect.stringMatching(/numapool: interrupted\n$/) };

/** Starts the command, which gets SIGINT in the first call of the method for which `when` holds. */
function interruptedIn(method, when, args, cwd) {
  const hook = save(`
    const real = ${method};
    let isDue = require('node:worker_threads').isMainThread;
    ${method} = function (...args) {
      if (isDue && (${when})) {
        isDue = false;
        process.kill(process.pid, 'SIGINT');
      }
      return real.apply(this, args);
    };
    require('node:module').syncBuiltinESMExports();`);
  return begin(['--require', hook, MAIN, ...args], cwd);
}

function begin(args, cwd) {
  const command = start(process.execPath, args, cwd && { cwd });
  onTestFinished(() => void command.child.kill('SIGKILL'));
  return command;
}

test('Ctrl-C while a large scenario is tidied keeps it from being parsed', async () => {
  const file = save(`system: {poolSize: 30}\n${'# a long comment\n'.repeat(200_000)}`);
  const { done } = interruptedIn('String.prototype.replaceAll', 'this.length > 1e6', ['check', file]);
  expect(await done).toMatchObject({ ...INTERRUPTED, stderr: 'numapool: interrupted\n' });
});

test.each([
  ['SWF', '1 0 0 100 4 -1 -1 4 100 -1 1 1 1 1 1 1 -1 -1\n'],
  ['a table', 'submit,cpus,runtime\n0,4,100\n'],
])('Ctrl-C while %s is unpacked leaves no scenario', async (_name, log) => {
  const cwd = newFolder();
  const args = ['init', '--log', save(gzipSync(log))];
  expect(await interruptedIn("require('node:zlib').gunzipSync", 'true', args, cwd).done).toMatchObject(
    INTERRUPTED,
  );
  expect(readdirSync(cwd)).toEqual([]);
});

test.each(['check', 'lab'])('Ctrl-C just after a scenario was read ends %s', async (command) => {
  const cwd = newFolder();
  const args = [command, save('system: {poolSize: 30} # marked')];
  const { done } = interruptedIn(
    'TextDecoder.prototype.decode',
    "String(args[0]).includes('# marked')",
    args,
    cwd,
  );
  expect(await done).toMatchObject(INTERRUPTED);
  expect(readdirSync(cwd)).toEqual([]);
});

test('Ctrl-C while a run is set up is seen before its policy is asked', async () => {
  const policy = join(newFolder(), 'policy.mjs');
  writeFileSync(policy, "export default () => (Math.cbrt(-7), { home: () => (console.log('asked'), 0) });");
  const args = ['run', 'scenarios/two-pools.yaml', '--engine=inline', '--policy', policy];
  expect(await interruptedIn('Math.cbrt', 'args[0] === -7', args).done).toMatchObject(INTERRUPTED);
});

test('Ctrl-C just before a pipe fills up ends the run', async () => {
  const pipe = join(newFolder(), 'pipe');
  await start('mkfifo', [pipe]).done;
  // With both of its ends open, the pipe has a reader that never reads.
  const descriptor = openSync(pipe, 'r+');
  onTestFinished(() => closeSync(descriptor));
  const args = ['run', 'scenarios/two-pools.yaml', '--engine=inline', '--jobs-csv', pipe];
  const { done } = interruptedIn("require('node:fs').writeSync", 'args[1].length > 60_000', args);
  expect(await done).toMatchObject(INTERRUPTED);
}, 60_000);

test('a sweep still hears Ctrl-C after its workers have read a log', async () => {
  const out = newFolder();
  const grid = ['--set=sweep.system.poolSize=[8,16]', '--set=run.replications=1000'];
  const { child, done } = begin([MAIN, 'sweep', 'scenarios/logs/synthetic.yaml', '--out', out, ...grid]);
  await expect.poll(() => existsSync(join(out, 'runs/0-0.json')), { timeout: 60_000 }).toBe(true);
  child.kill('SIGINT');
  expect(await done).toMatchObject(INTERRUPTED);
});

test('Ctrl-C at the very start of a burst ends a stress run', async () => {
  const method = "require('node:vm').Script.prototype.runInContext";
  const { done } = interruptedIn(method, 'true', ['stress', '--cases=3'], newFolder());
  expect(await done).toMatchObject(INTERRUPTED);
});
