import { expect, test } from 'vitest';
import { describeMinParallelism } from '../../../dist/src/report/describe.js';
import { onePoolNotes, verdicts } from '../../../dist/src/report/tune-report/findings.js';
import { headline } from '../../../dist/src/report/tune-report/headline.js';
import { contenderRows, verdictRows } from '../../../dist/src/report/tune-report/tables.js';

const contender = (poolSizes, minParallelism, mean) => ({
  poolSizes,
  settings: { 'policy.minParallelism': minParallelism },
  score: { mean, interval: null },
});
const winner = contender([4, 4], 1, 60);
const gainOver = (time) => ({ gain: 1 - 60 / time, halfWidth: null });

/** From the times of the file's single pool and the search's, at each level. The answer is against the faster. */
function outcomeOf(...levels) {
  const comparisons = levels.map((times, at) => ({
    memoryShare: (at + 1) / 10,
    winner,
    baselines: ['onePool', 'tunedOnePool'].map((kind, place) => ({
      kind,
      ...contender([8], [0.5, 1][place], times[place]),
      relative: gainOver(times[place]),
      verdict: 'gain',
    })),
  }));
  const { baselines, memoryShare } = comparisons.at(-1);
  return {
    metric: 'mean',
    confirmedOn: { kind: 'fresh seeds' },
    overheads: { varied: 'memoryShare' },
    searched: {},
    plan: { scenario: { overheads: { memoryShare } } },
    warnings: [],
    winner,
    recommended: winner,
    divided: winner,
    comparisons,
    baselines,
    bestOnePool: baselines.toSorted((one, other) => one.score.mean - other.score.mean)[0],
    sensitivity: comparisons.map((level, at) => ({
      ...level,
      ...gainOver(Math.min(...levels[at])),
      saturated: [],
    })),
  };
}

const named = (rows) => rows.filter(([name]) => /one big pool/i.test(name));

test.each([
  [[100, 80], 1],
  [[80, 100], 0.5],
])('of single pools that take %j, only that of the answer is called one big pool', (times, best) => {
  const outcome = outcomeOf(times);
  expect(headline(outcome)).toContain('over one big pool is 25.0%');
  expect(verdicts(outcome).filter((line) => line.includes('one big pool'))).toEqual([
    'Over one big pool: a gain of 25.0%.',
  ]);
  expect(named(contenderRows(outcome))).toEqual([
    ['One big pool', `1 pool of 8, where ${describeMinParallelism(best)}`, expect.stringMatching(/^80/)],
  ]);
  expect(onePoolNotes(outcome)).toEqual([
    expect.stringContaining('differ only in the least part of its threads'),
  ]);
});

test('the page says why, where the answer has another single pool at some level', () => {
  const outcome = outcomeOf([75, 80], [120, 100]);
  expect(named(verdictRows(outcome))).toEqual([['One big pool', '25.0%', '40.0%']]);
  expect(onePoolNotes(outcome)[1]).toMatch(
    /rule that each job gets all its threads.* differs at memoryShare 0.1\.$/,
  );
});

test("the page says why, where the answer's gain is not the winner's", () => {
  const outcome = { ...outcomeOf([100, 80]), divided: contender([2, 2, 2, 2], 1, 70) };
  expect(onePoolNotes(outcome)[1]).toContain('is that of 4 pools of 2, where each job gets all its threads.');
});
