import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { RULES } from '../../dist/src/lab/definitions.js';
import { withDroppedFile } from '../../dist/src/lab/scenario/drop.js';
import { withSettings } from '../../dist/src/lab/scenario/edit.js';
import { hashOf, linkIn } from '../../dist/src/lab/scenario/link.js';
import { outlineOf } from '../../dist/src/lab/scenario/outline.js';
import { packScenario } from '../../dist/src/lab/scenario/pack.js';
import { planOfInput } from '../../dist/src/lab/scenario/plan.js';
import { problemsAt, problemsIn } from '../../dist/src/lab/scenario/problems.js';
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
  ['policy: # b\n', { 'policy.spanning': 1 }, 'policy: # b\n  spanning: 1\n'],
  ['{"workload": {"load": "60%"}}', { 'workload.load': 0.7 }, '{"workload": {"load": 0.7}}'],
  ['system:\r\n  poolSize: 30\r\n', { 'system.poolSize': 5 }, 'system:\r\n  poolSize: 5\r\n'],
  ['system:\n\u00a0\u00a0poolSize: 30\n', { 'system.poolSize': 5 }, 'system:\n\u00a0\u00a0poolSize: 5\n'],
  ['```yaml\nname: x\n```\n', { 'run.seed': 5 }, '```yaml\nname: x\nrun:\n  seed: 5\n```\n'],
  ['run:\r\n    jobs:  1e3\r\n', { 'run.seed': 5 }, 'run:\r\n    jobs:  1e3\r\n    seed: 5\r\n'],
  [
    'run:\n   jobs: 9   # a\n   # b\n\n\n# c\nname:   x',
    { 'run.seed': 5 },
    'run:\n   jobs: 9   # a\n   # b\n   seed: 5\n\n\n# c\nname:   x',
  ],
  ['run:\n  seed: # a\n  jobs: 9', { 'run.seed': 5 }, 'run:\n  seed: 5 # a\n  jobs: 9'],
  ['run:\n  jobs:\nname: x', { 'run.seed': 5 }, 'run:\n  jobs:\n  seed: 5\nname: x'],
  ['run: ~ # a\nname: x', { 'run.seed': 5 }, 'run:\n  seed: 5 # a\nname: x'],
  ['run: { jobs: 9, } # a', { 'run.seed': 5 }, 'run: { jobs: 9, seed: 5, } # a'],
  ['{"run":{}}', { 'run.seed': 5, 'policy.home': 'a, b' }, '{"run":{seed: 5}, policy: {home: "a, b"}}'],
  ['a: &a { jobs: 9 }\nrun: *a', { 'run.seed': 5 }, 'a: &a { jobs: 9 }\nrun: {<<: *a, seed: 5}'],
  ['system:\n  pools:\n  - 40\n  - 20\n  # a\n', { 'system.poolSize': 5 }, 'system:\n  poolSize: 5\n  # a\n'],
  ['system:\n  pools: # a\n  - 60\n', { 'system.poolSize': 5 }, 'system:\n  poolSize: # a\n    5\n'],
])('editing %j keeps all but the value', (text, settings, edited) => {
  expect(withSettings(text, settings)).toBe(edited);
});

test.each([
  'system: [',
  '```\nsystem:\u00a0[',
  'system: *nothing',
  'system:\n  poolSi',
  'system:\n  - poolSize: 30',
  'system:\n  poolSize: 30\n    proc',
  'system:\n  poolSize:\n    processors: 60',
  'system:\n  pools: [&a 60]\nrun: { jobs: *a }',
])('the half-typed %j is left as it is', (text) => {
  expect(withSettings(text, { 'run.seed': 2, 'system.poolSize': 5 })).toBe(text);
});

test('a new key only adds to the text of any example, and changes no other value', () => {
  const names = readdirSync(`${ROOT}scenarios`, { recursive: true }).filter((name) => name.endsWith('.yaml'));
  expect(names.length).toBeGreaterThan(10);
  for (const name of names) {
    const text = readFileSync(`${ROOT}scenarios/${name}`, 'utf8');
    for (const section of ['system', 'workload', 'policy', 'coordination', 'run']) {
      const [before, edited] = [parse(text), withSettings(text, { [`${section}.added`]: 1 })];
      expect(parse(edited), name).toEqual({ ...before, [section]: { ...before[section], added: 1 } });
      expect(edited.replace(new RegExp(`(\n${section}:)?(\n +|, )added: 1`), ''), name).toBe(text);
    }
  }
});

test.each([
  ['generated jobs', 'system: { poolSize: 30 }\nworkload: { load: 0.63 }'],
  ['a topology', 'timeUnit: ms\nsystem: { topology: m, poolBy: node }'],
  ['a log', 'system: { processors: 48, poolSize: 24 }\nworkload: { trace: l }'],
])('every stop of every slider leads to that stop, with %s', async (_, text) => {
  const slidersOf = async (own) => outlineOf(await planOfInput(inputOf(own, { m: MACHINE, l: LOG }))).sliders;
  const sliders = await slidersOf(text);
  expect(sliders.flatMap(({ stops }) => stops).length).toBeGreaterThan(50);
  for (const [index, { stops, isFolded }] of sliders.entries()) {
    const latency = isFolded && { 'coordination.latency': 1 };
    for (const { label, settings } of stops) {
      const moved = (await slidersOf(withSettings(text, { ...latency, ...settings })))[index];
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

describe('messages', () => {
  /** The lines of the messages after each text in turn. One that could not be checked again is in brackets. */
  async function linesAfter(...texts) {
    let problems = [];
    for (const text of texts) {
      const error = await planOfText(text).catch((own) => own);
      problems = problemsIn(error.message, inputOf(text), problems);
    }
    return problemsAt(problems, texts.at(-1)).map(({ line, isUnchecked }) => (isUnchecked ? [line] : line));
  }
  const UNEVEN = 'system:\n  processors: 60\n  poolSize: 7\n';

  test('are found at their places', async () => {
    expect(await linesAfter('system:\n  poolsise: 3\nrun:\n  jobs: x')).toEqual([2, 4]);
    expect(problemsIn('log.swf:3:1: bad\n  more', inputOf(''))).toEqual([
      { cause: 'log.swf:3:1: bad\n  more', foundIn: [''] },
    ]);
  });

  test('follow their lines until the next check', () => {
    const problems = problemsIn('s.yaml:3:1: bad', inputOf('a\nb\nb\nc'));
    const lineIn = (text) => problemsAt(problems, text)[0].line;
    expect(['\na\nb\nb\nc', 'a\nb\nb\nb\nc', 'b\nc', 'a'].map(lineIn)).toEqual([4, 3, 1, 1]);
  });

  test('go with the value that they quote', async () => {
    expect(await linesAfter(UNEVEN.replace('60', '6'), UNEVEN.replace('60', ''))).toEqual([2]);
  });

  test('stay while a half-typed line keeps them from being checked', async () => {
    expect(await linesAfter(UNEVEN, `na\n${UNEVEN}`, `nam\n${UNEVEN}`)).toEqual([1, [4]]);
    expect(await linesAfter(UNEVEN, `${UNEVEN}ru: 1`, `${UNEVEN}run: 1`)).toEqual([4, [3]]);
    expect(await linesAfter(UNEVEN, `nam\n${UNEVEN}`, `name: x\n${UNEVEN}`)).toEqual([4]);
  });

  test('go once their mistake is mended, though another remains', async () => {
    const twice = 'system:\n  poolsise: 3\nrun:\n  jobs: x';
    expect(await linesAfter(twice, twice.replace('sise', 'Size'))).toEqual([4]);
    expect(await linesAfter(`nam\n${UNEVEN}`, `#\n${UNEVEN}`)).toEqual([4]);
  });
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
    ['system.topology', 'lscpu.txt', 'lscpu (1).txt', MACHINE],
    ['system.topology', '../machines/lscpu.txt', 'our server', MACHINE],
    ['workload.trace', 'jobs.swf.gz', 'march.swf', LOG],
    ['workload.trace', 'jobs.txt', 'jobs copy.txt', bytesOf('a,b,c\n0,2,60\n')],
  ])('as %s, %s may be given as %s, and the rest of the text stays', async (key, asked, name, bytes) => {
    const textWith = (file) => `# mine\n${key.replace('.', ':\n  ')}: ${file} # kept\nrun: { seed: 9 }\n`;
    expect(await withDroppedFile(inputOf(textWith(asked)), name, bytes)).toEqual({
      ...inputOf(textWith(name), { [name]: bytes }),
      remark: expect.stringContaining(`names ${name} in place of`),
    });
  });

  test.each([
    ['an open bracket', (text) => `${text}run: [`],
    ['a bad value', (text) => text.replace('poolBy: node', 'poolBy: nod')],
    ['a misspelt key', (text) => text.replace('topology:', 'topolgy:')],
    ['a half-typed name', (text) => text.replace('topology: "m.txt"', 'topology: m.t')],
  ])('a log keeps the machine while the text has %s', async (_, damage) => {
    const input = await withDroppedFile(start, 'm.txt', MACHINE);
    const { scenario: shown } = await planOfInput(input);
    const dropped = await withDroppedFile({ ...input, text: damage(input.text) }, 'l', LOG, shown);
    expect((await planOfInput(dropped)).scenario.system.topology).toBe('m.txt');
    expect(dropped.remark).toContain('on the same machine');
  });

  test('a log keeps a machine that is written out, and is refused where the machine cannot be told', async () => {
    const topology = { kind: 'listed', numaNodes: [{ id: 0, cpus: '0-6' }] };
    const dropped = await withDroppedFile(inputOf(scenarioWith({ system: { topology } })), 'l', LOG);
    expect((await planOfInput(dropped)).machine.processors).toBe(7);
    const broken = inputOf('system:\n  topology: m.txt\nrun: [');
    await expect(withDroppedFile(broken, 'l', LOG)).rejects.toThrow('l: the scenario’s text has a mistake');
    expect((await withDroppedFile(broken, 'm.txt', MACHINE)).text).toBe(broken.text);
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

  test('opens every example as a drop does, also where only its sweep names the pools', async () => {
    const examples = readdirSync(`${ROOT}scenarios`, { recursive: true }).filter((name) =>
      /(?<!kth|nasa)\.yaml$/.test(name),
    );
    expect(examples).toContain('sweep-pool-size.yaml');
    for (const name of examples) {
      const { input, plan } = await packScenario(`${ROOT}scenarios/${name}`, nodePlatform);
      expect((await planOfInput(input)).poolSizes, name).toEqual(plan.poolSizes);
      const bytes = readFileSync(`${ROOT}scenarios/${name}`);
      expect((await withDroppedFile(inputOf(''), input.file, bytes)).text, name).toBe(input.text);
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

test('a slider edits a scenario that uses one anchor many times', () => {
  const text = `system: {poolSize: 30}\nworkload:\n  jobs: [&job {arrival: 0, parallelism: 1}${', *job'.repeat(120)}]\n`;
  expect(withSettings(text, { 'system.poolSize': 10 })).toBe(text.replace('30', '10'));
});
