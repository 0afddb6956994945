import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, start } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';

const newFolder = scratchFolders();
const MINUTES = 60_000;
/** This reaches the npm that builds a package from git, too. */
const OFFLINE = { npm_config_offline: 'true', npm_config_update_notifier: 'false' };

async function succeed(cwd, program, ...args) {
  const { code, stdout, stderr } = await start(program, args, { cwd, env: OFFLINE }).done;
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} exited with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

async function install(spec) {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'package.json'), '{"private": true, "type": "module"}');
  // With the versions that `npm ci` put in npm's cache, nothing needs the network.
  const lock = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  writeFileSync(
    join(cwd, 'package-lock.json'),
    JSON.stringify({ ...lock, packages: { ...lock.packages, '': {} } }),
  );
  await succeed(cwd, 'npm', 'install', '--no-audit', '--no-fund', spec);
  return cwd;
}

const installed = (cwd, ...args) => succeed(cwd, join(cwd, 'node_modules/.bin/numapool'), ...args);
const EXAMPLES = 'node_modules/numapool/scenarios';
const RUN = ['run', `${EXAMPLES}/two-pools.yaml`, '--set', 'run.jobs=200'];

describe('installed from npm pack', () => {
  let cwd;
  beforeAll(async () => {
    const folder = newFolder();
    // The tests' own build is packed. Building again would rewrite it under the tests that are running.
    await succeed(ROOT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
    cwd = await install(join(folder, readdirSync(folder)[0]));
  }, 4 * MINUTES);

  test('run uses worker threads, and writes a report', async () => {
    expect(await installed(cwd, ...RUN, '--report', 'run.html')).toContain('threads engine, 2 workers');
    expect(existsSync(join(cwd, 'run.html'))).toBe(true);
  });

  test('lab writes its page, and none of the libraries in that is installed', async () => {
    await installed(cwd, 'lab', `${EXAMPLES}/machines/two-sockets.yaml`);
    expect(readFileSync(join(cwd, 'lab.html'), 'utf8')).toMatch(/"files":\[\["two-sockets.txt".*cm-editor/s);
    expect(readdirSync(join(cwd, 'node_modules')).join()).not.toMatch(/preact|codemirror|axe-core/);
  });

  test('the library runs a scenario', async () => {
    writeFileSync(
      join(cwd, 'use.js'),
      "import { run } from 'numapool'; console.log(String((await run({ system: { poolSize: 20 }, run: { jobs: 50 } })).host.workers));",
    );
    expect(await succeed(cwd, process.execPath, 'use.js')).toBe('3\n');
  });

  test(
    "the manual's study of policies runs from init to its figure, and a fifth load runs only what is new",
    async () => {
      const guide = readFileSync(join(ROOT, 'docs/policies.md'), 'utf8');
      for (const [, code, name] of guide.matchAll(/```js\n(\/\/ (\S+\.mjs).*?)```/gs)) {
        writeFileSync(join(cwd, name), code);
      }
      const [init, four] = guide.replaceAll('\\\n', '').match(/^numapool .*/gm);
      const five = four.replace('0.6]', '0.6,0.2]');
      // A shell splits the words, as it does for the guide's reader.
      const typed = (line) => succeed(cwd, 'sh', '-c', `node_modules/.bin/${line}`);
      const sweep = async (line) =>
        JSON.parse(await typed(`${line} --set run.jobs=200 --set run.replications=2 --json`));
      const read = (name) => readFileSync(join(cwd, name), 'utf8');

      await typed(init);
      expect((await sweep(four)).host).toMatchObject({ newRuns: 24, storedRuns: 0 });
      expect((await sweep(five)).host).toMatchObject({ newRuns: 6, storedRuns: 24 });
      await sweep(five.replace('--out study', '--out fresh'));
      expect(read('study/results.csv')).toBe(read('fresh/results.csv'));
      expect(read('study/response-time.svg')).toMatch(/^<svg.*built-in.*stay\.mjs.*shortest first/s);
    },
    4 * MINUTES,
  );

  test("the manual's protocol, saved outside the package, has its parameter swept and drawn", async () => {
    const page = readFileSync(join(ROOT, 'docs/policies.md'), 'utf8');
    const [, code, name] = /```js\n(\/\/ (ring\.mjs).*?)```/s.exec(page);
    writeFileSync(join(cwd, name), code);
    const short = ['--set', 'run.jobs=200', '--set', 'run.replications=2', '--json'];
    const args = ['sweep', `${EXAMPLES}/protocols.yaml`, '--policy', name, '--out', 'ring', ...short];
    const { points } = JSON.parse(await installed(cwd, ...args));
    const moved = points.map(({ metrics }) => metrics.meanThreadsMoved).filter(Boolean);
    expect(moved).toHaveLength(4);
    expect(moved[0]).toBeGreaterThan(2 * moved[3]);
    expect(readFileSync(join(cwd, 'ring/response-time.svg'), 'utf8')).toMatch(/^<svg.*built-in.*ring\.mjs/s);
  });

  test("the library's sweep runs on workers, and its types suit a policy's author", async () => {
    writeFileSync(
      join(cwd, 'study.ts'),
      `import { type HomeDecision, type PolicySource, type PriorityDecision, type Protocol, run, sweep } from 'numapool';
       const home: HomeDecision = (_job, loads) => loads.pools[0];
       const priority: PriorityDecision = (thread) => thread.served;
       export const policy: PolicySource = () => ({ home, priority });
       export const protocol: PolicySource = ({ most }: { most: number }): Protocol<number> => ({
         pool: { message: (self, wanted, from) => self.move(from.pool ?? 0, Math.min(most, wanted)) },
       });
       const shipped = new URL('node_modules/numapool/scenarios/policies/least-served-first.mjs', import.meta.url);
       console.log((await run({ system: { poolSize: 30 }, run: { jobs: 20 } }, { policy: shipped })).customPolicy);
       const { points } = await sweep({ run: { jobs: 20 }, sweep: { 'system.poolSize': [10, 30] } });
       console.log(points.map(({ status }) => status).join());`,
    );
    const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node', '--skipLibCheck'];
    await succeed(
      cwd,
      join(ROOT, 'node_modules/.bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      ...types,
      'study.ts',
    );
    expect(await succeed(cwd, process.execPath, 'study.js')).toBe('least served first\nok,ok\n');
  });
});

test(
  'installed from a git URL, it builds itself and runs',
  async () => {
    // A repository of the files as they are now, committed or not.
    const repository = newFolder();
    await succeed(
      ROOT,
      'cp',
      '-R',
      'package.json',
      'package-lock.json',
      'tsconfig.json',
      'src',
      'machines',
      'scripts',
      'scenarios',
      repository,
    );
    await succeed(repository, 'git', 'init', '-q');
    await succeed(repository, 'git', 'add', '.');
    await succeed(
      repository,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      'commit',
      '-qm',
      'Copy',
    );
    expect(await installed(await install(`git+file://${repository}`), ...RUN)).toContain(
      'threads engine, 2 workers',
    );
  },
  5 * MINUTES,
);
