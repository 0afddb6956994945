import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { RULES } from '../../dist/src/lab/definitions.js';
import { withDroppedFile } from '../../dist/src/lab/scenario/drop.js';
import { withSettings } from '../../dist/src/lab/scenario/edit.js';
import { hashOf, linkIn } from '../../dist/src/lab/scenario/link.js';
import { outlineOf } from '../../dist/src/lab/scenario/outline.js';
import { packScenario } from '../../dist/src/lab/scenario/pack.js';
import { planOfInput } from '../../dist/src/lab/scenario/plan.js';
import { problemsIn } from '../../dist/src/lab/scenario/problems.js';
import { nodePlatform } from '../../dist/src/shell/node-platform.js';
import { HWLOC_2, LSCPU } from '../core/topology/samples.js';
import { numapool, ROOT } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { bytesOf, inputOf, LOG, MACHINE, planOfText, scenarioWith } from './helpers.js';

const newFolder = scratchFolders();

test.each([
  [
    '# a\nsystem:\n    poolSize:   30   # b\n',
    { 'system.poolSize': 5 },
    '# a\nsystem:\n    poolSize:   5   # b\n',
  ],
  ['system:\n  poolSize: 30 # b\n', { 'system.pools': [40, 20] }, 'system:\n  pools: [40, 20] # b\n'],
  [
    'system:\n  # c\n  poolBy: node # b\n',
    { 'system.nodesPerPool': 2 },
    'system:\n  # c\n  nodesPerPool: 2 # b\n',
  ],
  ['name: x # b\n', { 'policy.spanning': 'none' }, 'name: x # b\npolicy:\n  spanning: none\n'],
  ['policy: # b\n', { 'policy.spanning': 1 }, 'policy:\n  # b\n  spanning: 1\n'],
  ['{"workload": {"load": "60%"}}', { 'workload.load': 0.7 }, '{"workload": {"load": 0.7}}'],
  ['system:\r\n  poolSize: 30\r\n', { 'system.poolSize': 5 }, 'system:\r\n  poolSize: 5\r\n'],
  ['system:\n\u00a0\u00a0poolSize: 30\n', { 'system.poolSize': 5 }, 'system:\n  poolSize: 5\n'],
  ['system: [', { 'system.poolSize': 5 }, 'system: ['],
  ['system: *nothing', { 'system.poolSize': 5 }, 'system: *nothing'],
])('editing %j keeps all but the value', (text, settings, edited) => {
  expect(withSettings(text, settings)).toBe(edited);
});

test.each([
  ['generated jobs', 'system: { poolSize: 30 }\nworkload: { load: 0.63 }'],
  ['a topology', 'timeUnit: ms\nsystem: { topology: m, poolBy: node }'],
  ['a log', 'system: { processors: 48, poolSize: 24 }\nworkload: { trace: l }'],
])('every stop of every slider leads to that stop, with %s', async (_, text) => {
  const slidersOf = async (own) => outlineOf(await planOfInput(inputOf(own, { m: MACHINE, l: LOG }))).sliders;
  const sliders = await slidersOf(text);
  expect(sliders.flatMap(({ stops }) => stops).length).toBeGreaterThan(50);
  for (const [index, { stops }] of sliders.entries()) {
    for (const { label, settings } of stops) {
      const moved = (await slidersOf(withSettings(text, settings)))[index];
      expect(moved.stops[moved.at].label).toBe(label);
    }
  }
});

test("the rules are the schema's", () => {
  const choicesOf = (key) => RULES.find((rule) => rule.key === key).choices;
  expect(choicesOf('policy.home')).toEqual(expect.arrayContaining(['least-loaded', 'least-claimed']));
  expect(choicesOf('coordination.countInFlight')).toEqual([true, false]);
});

test('a link restores any text, and a damaged one is no worse than a damaged file', () => {
  const link = { step: 2, text: 'name: "é & #1 + 100% <b>"\n\t😀' };
  expect(linkIn(hashOf(link))).toEqual(link);
  expect(linkIn('#tour=99&scenario=%E0%A4%A')).toEqual({ step: undefined, text: '\ufffd%A' });
  expect(linkIn('#tour=length')).toEqual({});
});

test("a message's lines are found at their places", async () => {
  const { message } = await planOfText('system:\n  poolsise: 3\nrun:\n  jobs: x').catch((error) => error);
  expect(problemsIn(message, 's.yaml').map(({ line }) => line)).toEqual([2, 4]);
  expect(problemsIn('log.swf:3:1: bad\n  more', 's.yaml')).toEqual([{ message: 'log.swf:3:1: bad\n  more' }]);
});

test.each([
  ['16,384 processors', scenarioWith({ system: { processors: 20_000, poolSize: 100 } })],
  ['2,048 pools', scenarioWith({ system: { processors: 3000, poolSize: 1 } })],
  ['64 coordinators', scenarioWith({ coordination: { coordinators: 65 } })],
  ['2,000,000 jobs', scenarioWith({ run: { jobs: 1e6, replications: 3 } })],
  ['100,000 characters of YAML', '#'.repeat(100_001)],
])('more than %s are refused, with the command to use', async (limit, text) => {
  await expect(planOfText(text)).rejects.toThrow(
    `s.yaml: the lab takes at most ${limit}; for more, use: numapool run s.yaml`,
  );
});

describe('a dropped file', () => {
  const start = inputOf('system: { poolSize: 30 } # mine');

  test.each([
    ['lscpu.txt', bytesOf(LSCPU), '--machine'],
    ['machine.xml', bytesOf(HWLOC_2), '--machine'],
    ['jobs.swf.gz', gzipSync(LOG), '--log'],
    ['jobs.txt', bytesOf('submit,cpus,runtime\n0,2,60\n30,4,30\n'), '--log'],
  ])('%s gets the scenario that init writes', async (name, bytes, flag) => {
    const cwd = newFolder();
    writeFileSync(join(cwd, name), bytes);
    await numapool(['init', flag, name], { cwd });
    const dropped = await withDroppedFile(start, name, bytes);
    const afterFirstLine = (text) => text.slice(text.indexOf('\n')).trim();
    expect(afterFirstLine(dropped.text)).toBe(
      afterFirstLine(readFileSync(join(cwd, 'scenario.yaml'), 'utf8')),
    );
    expect((await planOfInput(dropped)).scenario.name).toBe(name);
  });

  test('a log is replayed on the machine that was dropped before', async () => {
    const { scenario } = await planOfInput(
      await withDroppedFile(await withDroppedFile(start, 'm', MACHINE), 'l', LOG),
    );
    expect([scenario.system.topology, scenario.workload.trace]).toEqual(['m', 'l']);
  });

  test('one that the scenario lacks is asked for, and then taken in with no change to the text', async () => {
    const input = inputOf('system:\n  topology: ../machines/m.txt');
    await expect(planOfInput(input)).rejects.toThrow(
      's.yaml:2:3: this page does not hold the file "m.txt"; drop it',
    );
    const dropped = await withDroppedFile(input, 'm.txt', MACHINE);
    expect([dropped.text, (await planOfInput(dropped)).machine.processors]).toEqual([input.text, 48]);
  });

  test.each([
    [
      'notes.txt',
      bytesOf('Dear reader'),
      'notes.txt: this is not a scenario, a machine description or a job log',
    ],
    ['data.json', bytesOf('{"version": 1}'), 'data.json: this is not a scenario'],
    ['empty.yaml', bytesOf(''), 'the file is empty'],
    [
      'big.swf.gz',
      gzipSync(new Uint8Array(16_000_001)),
      'at most 16,000,000 bytes in a file; for more, use: numapool init --log',
    ],
  ])('%s is refused', async (name, bytes, message) => {
    await expect(withDroppedFile(start, name, bytes)).rejects.toThrow(message);
  });
});

describe('the command', () => {
  test('records this computer in place of "host", and takes the scenario out of a saved result', async () => {
    const cwd = newFolder();
    writeFileSync(join(cwd, 'host.yaml'), 'system:\n  topology: host # here\nrun: { jobs: 20 }');
    writeFileSync(
      join(cwd, 'result.json'),
      (await numapool(['run', 'host.yaml', '--json', '--engine=inline'], { cwd })).stdout,
    );
    for (const file of ['host.yaml', 'result.json']) {
      const { input, plan } = await packScenario(join(cwd, file), nodePlatform);
      expect((await planOfInput(input)).scenario).toEqual(plan.scenario);
      expect(input.text).toMatch(/^system:/m);
    }
  });

  test('opens every example, also where only its sweep names the pools', async () => {
    const examples = readdirSync(`${ROOT}scenarios`, { recursive: true }).filter((name) =>
      /(?<!kth|nasa)\.yaml$/.test(name),
    );
    expect(examples).toContain('sweep-pool-size.yaml');
    for (const name of examples) {
      const { input, plan } = await packScenario(`${ROOT}scenarios/${name}`, nodePlatform);
      expect((await planOfInput(input)).poolSizes, name).toEqual(plan.poolSizes);
    }
  });

  test('writes a page of under 2 MB, with the licences of what it bundles', async () => {
    const cwd = newFolder();
    expect((await numapool(['lab', `${ROOT}scenarios/logs/synthetic.yaml`], { cwd })).stdout).toContain(
      'Wrote lab.html',
    );
    const page = readFileSync(join(cwd, 'lab.html'));
    expect(page.length).toBeLessThan(2e6);
    expect(String(page)).toMatch(
      /<template id="licences">.*@codemirror\/view\s+MIT License.*\npreact\s+The MIT License/s,
    );
    expect(String(page)).not.toContain(ROOT);
  });

  test('refuses a bad scenario, and never writes over its input', async () => {
    const cwd = newFolder();
    writeFileSync(join(cwd, 'bad.yaml'), 'system:\n  poolSize: 7');
    writeFileSync(join(cwd, 'good.yaml'), 'system:\n  poolSize: 6');
    expect(await numapool(['lab', 'bad.yaml'], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('bad.yaml:2:3'),
    });
    expect(existsSync(join(cwd, 'lab.html'))).toBe(false);
    expect((await numapool(['lab', 'good.yaml', '--out', 'good.yaml'], { cwd })).code).toBe(2);
  });
});
