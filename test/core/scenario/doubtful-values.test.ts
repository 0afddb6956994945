import { describe, expect, test } from 'vitest';
import { planOf } from '../../../dist/src/core/scenario/plan.js';
import { parseSetting } from '../../../dist/src/core/scenario/read.js';
import { loadScenario, run } from '../../../dist/src/index.js';
import { readDocument } from '../../../dist/src/shell/scenarios.js';
import { gridOf } from '../../../dist/src/study/sweep/grid.js';
import { numapool } from '../../helpers/cli.js';
import { scratchFiles } from '../../helpers/scratch-files.js';

const save = scratchFiles();
const POOLS = 'system: {poolSize: 30}\n';

const documentOf = async (text, ...set) => (await readDocument(save(text))).with(set.map(parseSetting));
const messagesOf = ({ warnings }, wanted) =>
  warnings
    .filter(({ code }) => code === wanted)
    .map(({ message }) => message.replace(/\/\S*input-\d+/g, 'FILE'));
const doubtsOn = async (text, ...set) =>
  messagesOf(await planOf(await documentOf(text, ...set)), 'doubtful-value');

describe('a percentage', () => {
  test.each([
    [`${POOLS}workload: {spread: 20%}`, 'FILE:2:12: workload.spread: "20%" is read as 0.2,'],
    [`${POOLS}policy: {timeSlice: 50 %}`, 'policy.timeSlice: "50 %" is read as 0.5,'],
    ['system: {poolSize: 100%}\nworkload: {meanParallelism: 1}', 'system.poolSize: "100%" is read as 1,'],
    [`${POOLS}workload: {jobs: [{arrival: 5%, parallelism: 1}]}`, 'workload.jobs[0].arrival: "5%"'],
  ])('of a time or a count gets a warning: %j', async (text, message) => {
    expect(await doubtsOn(text)).toEqual([expect.stringContaining(message)]);
  });

  test('of a fraction, or in a name, gets none', async () => {
    const fractions = 'workload: {load: 60%, workCv: 50%}\noverheads: {inPool: 1%, spanning: 1%}\n';
    expect(await doubtsOn(`${POOLS}${fractions}policy: {minParallelism: 50%}\nname: 80%`)).toEqual([]);
  });

  test('in every job gets three warnings and a count', async () => {
    const doubts = await doubtsOn(
      `${POOLS}workload: {jobs: [${'{arrival: 5%, parallelism: 1}, '.repeat(10)}]}`,
    );
    expect(doubts).toHaveLength(3);
    expect(doubts[2]).toContain('7 more places');
  });

  test("is still doubted in the library's result", async () => {
    const scenario = await loadScenario(save(`${POOLS}workload: {spread: 20%}\nrun: {jobs: 20}`));
    expect(messagesOf(await run(scenario, { engine: 'inline' }), 'doubtful-value')).toHaveLength(1);
  });
});

describe('a comma in a list', () => {
  const sweeping = (list) => `${POOLS}sweep:\n  workload.threadWork: ${list}\n`;

  test.each([
    ['[250, 1,500]', '1,500'],
    ['[0,5, 1,5]', '0,5'],
    ['[1,000]', '1,000'],
    ['[500us, 1,500us]', '1,500us'],
  ])('is doubted in %s, in a file and in --set', async (list, typed) => {
    const cause = `: "${typed}" is read as two items`;
    expect(await doubtsOn(sweeping(list))).toEqual([expect.stringMatching(`^FILE:3:\\d+${cause}`)]);
    expect(await doubtsOn(POOLS, `sweep.workload.threadWork=${list}`)).toEqual([
      expect.stringContaining(cause),
    ]);
  });

  test.each(['[10,30,60]', '[250,500]', '[1,0.5,0]', '[1, 500]', '[10,20,\n    30,40]', '["1,500", 2]'])(
    'is not doubted in %j',
    async (list) => {
      expect(await doubtsOn(sweeping(list))).toEqual([]);
    },
  );

  test('and a swept percentage are each reported once by check', async () => {
    const { stderr } = await numapool([
      'check',
      save(`${sweeping('[250, 1,500]')}  workload.spread: [0, 20%]`),
    ]);
    expect(stderr.match(/doubtful-value.*?"(1,500|20%)"/g)).toHaveLength(2);
  });
});

describe('a key that a sweep gives twice', () => {
  const sizesOf = ({ points }) => points.map(({ scenario }) => scenario.system.poolSize);

  test.each([
    ['  system.poolSize: [10, 30]\n  system:\n    poolSize: [20, 60]', [20, 60], /^FILE:2:3: .* FILE:4:5/],
    ['  variants:\n    a: {system.poolSize: 10, system: {poolSize: 20}}', [20], /^FILE:3:9: system.poolSize/],
  ])('keeps its later value, with a warning: %j', async (block, sizes, message) => {
    const grid = await gridOf(await documentOf(`sweep:\n${block}`));
    expect(sizesOf(grid)).toEqual(sizes);
    expect(messagesOf(grid, 'ignored-key')).toEqual([expect.stringMatching(message)]);
  });

  test.each(['system.poolSize: [10]', 'system: {processors: [60]}\n  system.poolSize: [10]'])(
    'is no fault when --set replaces %j',
    async (block) => {
      const grid = await gridOf(await documentOf(`sweep:\n  ${block}`, 'sweep.system.poolSize=[20, 60]'));
      expect(sizesOf(grid)).toEqual([20, 60]);
      expect(grid.warnings).toEqual([]);
    },
  );
});

test('any number of jobs may merge one small anchor', async () => {
  const later = Array.from({ length: 3000 }, (_, job) => `    - {<<: *job, arrival: ${50 * (job + 1)}}\n`);
  const text = `${POOLS}workload:\n  jobs:\n    - &job {arrival: 0, parallelism: 4, work: 400}\n${later.join('')}`;
  const { jobs } = (await loadScenario(save(text))).workload;
  expect(jobs).toHaveLength(3001);
  expect(jobs[3000]).toMatchObject({ arrival: 150_000, parallelism: 4, work: 400 });
});

test('an anchor that is made on a merge key can be used again', async () => {
  const jobs = '[{<<: &job {arrival: 0, parallelism: 4}, work: 1}, *job]';
  const { workload } = await loadScenario(save(`${POOLS}workload: {jobs: ${jobs}}`));
  expect(workload.jobs[1]).toMatchObject({ arrival: 0, parallelism: 4 });
});
