import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { planOf } from '../../../dist/src/core/scenario/plan.js';
import { parseSetting } from '../../../dist/src/core/scenario/read.js';
import { InputError } from '../../../dist/src/core/support/errors.js';
import { readDocument } from '../../../dist/src/shell/scenarios.js';
import { scratchFiles, scratchFolders } from '../../helpers/scratch-files.js';

const save = scratchFiles();
const newFolder = scratchFolders();
const loadFile = async (file, ...set) =>
  (await planOf((await readDocument(file)).with(set.map(parseSetting)))).scenario;
const load = (content, ...set) => loadFile(save(content), ...set);

/** The message, with the file's name as FILE. */
async function complaint(content, ...set) {
  const file = save(content);
  const error = await loadFile(file, ...set).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message.replaceAll(file, 'FILE');
}

const CLEAN =
  'name: café – 5 €\nsystem:\n  poolSize: 30\nworkload:\n  load: 0.7\npolicy:\n  spanning: none\noverheads:\n  inPool: 0.007\ncoordination:\n  countInFlight: false\n';

describe('a file as people save it', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  test.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', utf16(`\ufeff${CLEAN}`)],
    ['big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
    ['UTF-16 with no mark', utf16(CLEAN)],
    ['Windows-1252', Buffer.from(CLEAN.replace('–', '\x96').replace('€', '\x80'), 'latin1')],
    ['a Markdown fence', `\`\`\`yaml\n${CLEAN}\`\`\`\n`],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['percentages', CLEAN.replace('0.7', '70%').replace('0.007', '0.7 %')],
    ['quoted numbers', CLEAN.replace('30', '"30"').replace('0.7', "' 0.7'")],
    ['any letter case', CLEAN.replace('none', 'None').replace('false', 'NO')],
    ['an empty section', `${CLEAN}run:\n`],
    ['no-break spaces', CLEAN.replaceAll('\n  ', '\n\u00a0\u00a0')],
  ])('with %s reads as the clean one', async (_name, content) => {
    expect(await load(content)).toEqual(await load(CLEAN));
  });

  test('in a code page gets a note that shows how its name was read', async () => {
    const notesOn = async (text) =>
      (await planOf(await readDocument(save(Buffer.from(text, 'latin1'))))).notes;
    expect(await notesOn('system: { poolSize: 30 } # caf\xe9')).toEqual([]);
    expect((await notesOn('system: { poolSize: 30 }\nname: \xcf\xf3\xeb')).join()).toMatch(
      /:2: .*"name: Ïóë".*UTF-8/,
    );
  });

  test('as JSON, large or small, reads as the same scenario', async () => {
    const resolved = await load(CLEAN);
    expect(await load(JSON.stringify(resolved, null, '\t'))).toEqual(resolved);
    expect(await load(JSON.stringify(resolved) + ' '.repeat(300_000))).toEqual(resolved);
  });
});

describe('bad input names the file, the line and the cause', () => {
  const pools = 'system:\n  poolSize: 30\n';
  const bomb = [...'bcdefghi'].reduce(
    (text, name, index) => `${text}${name}: &${name} [${Array(9).fill(`*${'abcdefgh'[index]}`)}]\n`,
    'a: &a [1]\n',
  );
  test.each([
    ['system:\n  poolsise: 30\n', 'FILE:2:3: system.poolsise: unknown key; did you mean "poolSize"?'],
    [
      `${pools}policy:\n  latency: 3\n`,
      'FILE:4:3: policy.latency: unknown key; did you mean "coordination.latency"?',
    ],
    [`${pools}policy:\n  G: 1\n`, 'did you mean "policy.minParallelism"?'],
    [
      `${pools}workload:\n  jobs:\n    - {arival: 0, parallelism: 1}\n`,
      'FILE:5:8: workload.jobs[0].arival: unknown key; did you mean "arrival"?',
    ],
    [
      `${pools}policy:\n  minParallelism: 1.5\n`,
      'FILE:4:3: policy.minParallelism: must be at most 1, found 1.5',
    ],
    [`${pools}policy:\n  timeSlice: 0\n`, 'FILE:4:3: policy.timeSlice: must be at least 0.000001, found 0'],
    [`${pools}policy:\n  timeSlice: never\n`, 'expected a number or none, found "never"'],
    [`${pools}policy:\n  home: least-laoded\n`, 'did you mean "least-loaded"?'],
    [`${pools}workload:\n  load: 0,6\n`, 'expected a number, found "0,6"; write a decimal point'],
    [`${pools}workload:\n  load: .nan\n`, 'FILE:4:3: workload.load: expected a number'],
    [`${pools}run:\n  jobs: 2.5\n`, 'FILE:4:3: run.jobs: expected a whole number, found 2.5'],
    ['system:\n  poolSize: 7\n', /^FILE:2:3: system.poolSize: 7 does not divide/],
    ['name: x\n', /^FILE:1:1: system.poolSize: is required/],
    [
      `${pools}workload:\n  meanParallelism: 31\n`,
      /^FILE:4:3: workload.meanParallelism: .* at most 30.5, not 31/,
    ],
    [
      `${pools}workload:\n  jobs:\n    - arrival: 0\n      parallelism: 61\n`,
      /^FILE:6:7: .* 61 is more than the machine's 60/,
    ],
    ['system: [1,\nworkload: 3\n', /^FILE:\d:\d+: not valid YAML/],
    [`${pools}  poolSize: 10\n`, 'FILE:3:3: not valid YAML: this key is given twice'],
    ['system:\n\tpoolSize: 10\n', 'FILE:2:1: not valid YAML: indent with spaces'],
    ['# nothing\n', 'the file is empty'],
    ['- 1\n', 'FILE:1:1: expected keys and values, found a list'],
    ['system: &a\n  poolSize: *a\n', 'FILE:2:13: the alias *a is inside its own anchor'],
    ['system:\n  poolSize: *a\n', 'FILE:2:13: the alias *a has no anchor &a before it'],
    ['system:\n  topology: {kind: ring}\n', /^FILE:2:14: system.topology.kind: expected hierarchy/],
    [Buffer.from([1, 2, 0, 0, 0, 9]), 'not a text file'],
    ['system: {processors: 262145, poolSize: 1}\n', 'must be at most 262,144'],
    [bomb, /^FILE:\d+:\d+: the alias \S+ expands the text past the limit of 16 MiB/],
    ['['.repeat(20_000), /^FILE:1:\d+: /],
    [Buffer.alloc(17 * 2 ** 20, ' '), 'FILE: larger than the limit of 16 MiB'],
    [`${pools}run:\n  jobs: 900000000\n`, /^FILE:4:3: run.jobs: .* past 9,000,000,000/],
    [`${pools}workload:\n  jobs: [{arrival: 1e10, parallelism: 1}]\n`, 'must be at most 9,000,000,000'],
  ])('%#', async (content, expected) => {
    expect(await complaint(content)).toMatch(expected);
  });

  test.each([
    [['policy.inPool=gang', 'policy.timeSlice=none'], 'needs slices'],
    [['policy.inPool=gang', 'policy.timeSlice=0.1'], 'no work would be done'],
    [['policy.inPool=gang', 'workload.io={}'], 'a gang cannot run as one'],
    [['policy.inPool=gang', 'policy.dynamicParallelism=true'], 'fixed number of threads'],
    [['workload.io={}', 'policy.dynamicParallelism=true'], 'cannot be shared out'],
    [['policy.resizePools=true', 'policy.inPool=gang'], 'could shrink'],
    [['policy.resizePools=true', 'policy.inPool=per-processor'], 'leave its queue behind'],
    [['policy.resizePools=true', 'workload.classes=[{name: a, pools: [0]}]'], 'merged away'],
    [['workload.classes=[{name: a, pools: [2]}]'], 'there is no pool 2'],
    [['workload.classes=[{name: a}, {name: a}]'], 'an earlier class'],
    [['policy.spanTo=nearest'], 'gives distances'],
    [['overheads.model=distance'], 'gives distances'],
  ])('%j is refused with the reason', async (settings, reason) => {
    expect(await complaint(pools, ...settings)).toContain(reason);
  });
});

describe('--set', () => {
  test('replaces, adds and removes values', async () => {
    const scenario = await load(
      CLEAN,
      'workload.load=50%',
      'run.seed=9',
      'policy.spanning=',
      'system.pools=[40, 20]',
    );
    expect(scenario).toMatchObject({ workload: { load: 0.5 }, run: { seed: 9 }, policy: { spanning: 0.8 } });
    expect(scenario.system).toEqual({ processors: 60, pools: [40, 20] });
  });

  test('keeps the spaces inside a path, and drops those around it', async () => {
    expect(parseSetting(' sweep.variants.one coordinator = null').key).toBe('sweep.variants.one coordinator');
    expect(await complaint(CLEAN, 'run seed=1')).toContain('unknown key');
    expect(await complaint(CLEAN, ' =1')).toContain('expected path=value');
  });

  test('is named as the place of its own errors', async () => {
    expect(await complaint(CLEAN, 'workload.lod=1')).toBe(
      'FILE (--set workload.lod=1): workload.lod: unknown key; did you mean "load"?',
    );
    expect(await complaint(CLEAN, 'run.seed')).toContain('expected path=value');
    expect(await complaint(CLEAN, 'run.seed=1', 'system.processors=61')).toMatch(
      /^FILE:3:3: system.poolSize/,
    );
  });

  test('cannot reach into prototypes', async () => {
    await load(CLEAN, '__proto__.polluted=1').catch(() => {});
    expect({}.polluted).toBeUndefined();
  });
});

test('a path in a file starts from that file', async () => {
  const folder = join(newFolder(), 'study');
  mkdirSync(folder);
  writeFileSync(join(folder, 'log.csv'), 'arrival,parallelism,work\n0,2,10\n');
  writeFileSync(join(folder, 'a.yaml'), 'system: {poolSize: 30}\nworkload: {trace: log.csv}\n');
  expect(await loadFile(join(folder, 'a.yaml'))).toMatchObject({
    name: 'a',
    workload: { trace: join(folder, 'log.csv') },
  });
});

test('a damaged file ends in a scenario or a clear error', async () => {
  const edit = fc.tuple(
    fc.nat(CLEAN.length),
    fc.nat(6),
    fc.constantFrom(...':-[]{}&*!|>"%#\n ', '<<: ', '1e999', '!!binary ', '? ', '---\n'),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { maxLength: 4 }), async (edits) => {
      const text = edits.reduce(
        (damaged, [at, cut, put]) => damaged.slice(0, at) + put + damaged.slice(at + cut),
        CLEAN,
      );
      const outcome = await load(text).catch((error) => error);
      expect(outcome instanceof InputError || outcome.system.poolSize > 0).toBe(true);
    }),
    { seed: 4, numRuns: 400 },
  );
});
