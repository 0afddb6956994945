import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '../../dist/src/index.js';
import { numapool, ROOT } from '../helpers/cli.js';
import { LINUX, needs } from '../helpers/needs.js';
import { scratchFolders } from '../helpers/scratch-files.js';

const newFolder = scratchFolders();

test('a policy in TypeScript loads where Node can, and otherwise the message says what to do', async () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'mine.ts'), 'export const home = (): number => 0;');
  const args = ['run', `${ROOT}scenarios/job-list.yaml`, '--engine', 'inline', '--policy', 'mine.ts'];
  expect(await numapool(args, { cwd })).toMatchObject(
    process.features.typescript
      ? { code: 0 }
      : { code: 2, stderr: expect.stringMatching(/Use Node 22.18 or later.*\n.*esbuild mine.ts/) },
  );
});

const FEW_JOBS = {
  // Small enough for threads to queue, which is when their priority is asked.
  system: { processors: 4, poolSize: 2 },
  workload: { jobs: [0, 1, 2, 3].map((arrival) => ({ arrival, parallelism: 4 })) },
};
const HOME = 'export const home = (job, loads) => loads.pools[1];\n';
const ONE_THREAD = '(job) => [{ pool: job.home, threads: 1 }]';

function folderWith(files) {
  const cwd = newFolder();
  const all = {
    's.json': JSON.stringify(FEW_JOBS),
    'sweep.yaml': 'run: {jobs: 20}\nsystem: {processors: 8}\nsweep: {system.poolSize: [4]}',
    ...files,
  };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(cwd, name), text);
  return cwd;
}

/** The first file is the policy. */
function runWith(files, args = ['run', 's.json', '--engine', 'inline', '--json']) {
  return numapool([...args, '--policy', Object.keys(files)[0]], { cwd: folderWith(files) });
}

describe('the forms of a module', () => {
  const MARK = "Object.defineProperty(exports, '__esModule', { value: true });\n";
  const POLICY = "{ name: 'mine', home: () => 1 }";

  test.each([
    `${MARK}exports.default = () => (${POLICY});`,
    `${MARK}exports.default = ${POLICY};`,
    `${MARK}Object.assign(exports, ${POLICY});`,
    `module.exports = () => (${POLICY});`,
    `module.exports = ${POLICY};`,
  ])('CommonJS is loaded: %s', async (text) => {
    const { stdout, stderr } = await runWith({ 'p.cjs': text });
    expect(stderr).toBe('');
    expect(JSON.parse(stdout).customPolicy).toBe('mine');
  });

  test('CommonJS is evaluated afresh for each run', async () => {
    const text = 'let calls = 0; module.exports = () => ({ name: "call " + calls++, home: () => 0 });';
    const options = { engine: 'inline', policy: join(folderWith({ 'p.cjs': text }), 'p.cjs') } as const;
    expect((await run(FEW_JOBS, options)).customPolicy).toBe('call 0');
    expect((await run(FEW_JOBS, options)).customPolicy).toBe('call 0');
  });

  test.each(process.features.typescript ? ['js', 'ts'] : ['js'])(
    'a .%s module in a CommonJS package is told which name would do',
    async (ending) => {
      const { code, stderr } = await runWith({
        [`p.${ending}`]: HOME,
        'package.json': '{"type":"commonjs"}',
      });
      expect(code).toBe(2);
      expect(stderr).toContain(`give it a name that ends in .m${ending}`);
    },
  );
});

describe('parts that would go unused', () => {
  const warningsOf = async (text) => {
    const policy = join(folderWith({ 'p.mjs': text }), 'p.mjs');
    return (await run(FEW_JOBS, { engine: 'inline', policy })).warnings;
  };

  test.each([
    [`${HOME}export const Fork = ${ONE_THREAD};`, /"Fork" is never used.*"fork"/],
    [`${HOME}export const frok = ${ONE_THREAD};`, /"frok" is never used.*"fork"/],
    [`${HOME}export const onFork = ${ONE_THREAD};`, /"onFork" is never used.*"fork"/],
    ['export default () => ({ home: () => 0, priorty: () => 0 });', /"priorty".*"priority"/],
    ['export default new (class { home() { return 0; } Fork() {} })();', /"Fork" is never used/],
    [`export default () => ({ home: () => 0 }); export const fork = ${ONE_THREAD};`, /"fork" has no effect/],
    ['export default { home: () => 0 }; export const priority = () => 0;', /"priority" has no effect/],
  ])('%s gives a warning', async (text, message) => {
    expect(await warningsOf(text)).toEqual([
      { code: 'ignored-key', message: expect.stringMatching(message) },
    ]);
  });

  test.each([
    `${HOME}export default () => ({ home });`,
    `${HOME}export const work = () => 0, sort = () => 0, chooseHome = () => 0, forks = 3;`,
  ])('%s gives none', async (text) => {
    expect(await warningsOf(text)).toEqual([]);
  });

  test('a policy whose only part is mistyped is refused with the likely name', async () => {
    await expect(warningsOf('export const Home = () => 0;')).rejects.toThrow('did you mean "home"?');
  });
});

describe('a failure names its line', () => {
  test.each([
    [{ 'p.mjs': 'export function home(job) {\n\n  return job.no.such;\n}' }, 'p.mjs:3'],
    [{ 'my (1).mjs': 'export function home(job, loads) {\n  return loads.load(99);\n}' }, 'my (1).mjs:2'],
    [{ 'my (1).cjs': 'exports.home = () => {\n  JSON.parse("{");\n};' }, 'my (1).cjs:2'],
    [{ 'p.mjs': 'export * from "./q.mjs";', 'q.mjs': '\nexport const home = () => nothing;' }, 'q.mjs:2'],
    [{ 'p.mjs': 'export default () => {\n  throw new Error("no");\n};' }, 'p.mjs:2'],
    [{ 'p.mjs': `${HOME}nothing();` }, 'p.mjs:2'],
    [{ 'p.mjs': `${HOME}\nlet 1;` }, 'p.mjs:3'],
    [{ 'p.mjs': '\nexport const priority = () => nothing;' }, 'p.mjs:2'],
  ])('%j', async (files, place) => {
    const { stderr } = await runWith(files, ['run', 's.json']);
    expect(stderr).toContain(`(${place})\n`);
    expect(stderr).not.toMatch(/^ +at /m);
  });
});

describe('a policy that prints, leaves a timer and mistypes a name', () => {
  const untidy = (print) => ({
    'p.mjs': `setInterval(() => {}, 1000);
      export const home = (job, loads) => (${print}('home of ' + job.number + '\\n'), loads.pools[0]);
      export const Fork = () => [];`,
  });

  test.each([
    ['console.log', ['run', 's.json']],
    ['process.stdout.write', ['run', 's.json']],
    ['console.info', ['sweep', 'sweep.yaml', '--out', 'out']],
    ['process.stdout.write', ['sweep', 'sweep.yaml', '--out', 'out']],
  ])('with %s, leaves %j its JSON', async (print, args) => {
    const { code, stdout, stderr } = await runWith(untidy(print), [...args, '--json']);
    expect(code).toBe(0);
    expect(stderr).toContain('home of 1\n');
    expect(JSON.stringify(JSON.parse(stdout).warnings)).toContain('Fork');
  });

  test('is heard in full from the workers', async () => {
    const files = {
      'p.mjs': 'export const priority = (thread) => (console.log(thread.job, thread.phase), 0);',
    };
    const heard = async (engine) => {
      const { stdout, stderr } = await runWith(files, ['run', 's.json', '--json', '--engine', engine]);
      expect(JSON.parse(stdout).status).toBe('ok');
      return stderr.split('\n').sort();
    };
    const onWorkers = await heard('threads');
    expect(onWorkers).toContain('1 para');
    expect(onWorkers).toEqual(await heard('inline'));
  });

  async function expectTidyEnd(args, files = {}) {
    const { code, stdout, stderr } = await runWith({ ...untidy('console.log'), ...files }, args);
    expect(code).toBe(0);
    expect(stdout).not.toContain('home of');
    expect(stderr).toMatch(/warning \(ignored-key\).*"Fork"/);
  }

  test('does not keep stress from ending', () => expectTidyEnd(['stress', 's.json', '--cases', '1']));

  describe('on Linux', () => {
    needs(LINUX);
    test('does not keep launch from ending', () => expectTidyEnd(['launch', 'jobs'], { jobs: 'true\n' }));
  });
});
