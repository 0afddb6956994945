import { expect, test } from 'vitest';
import { randomStream } from '../../../dist/src/core/kernel/random.js';
import { mixedRounds } from '../../../dist/src/launch/rounds.js';
import { gainsOf, verdictOf, winnerOf } from '../../../dist/src/launch/trial/gains.js';
import { SkippedWork } from '../../../dist/src/launch/trial/skipped-work.js';
import { verdictText } from '../../../dist/src/report/trial-summary.js';

/** Each run is up to 20% slow, most often little, and each round has a speed of its own. */
function trialOf(times, rounds, random) {
  const speeds = Array.from({ length: rounds }, () => 1 + random());
  const arms = times.map((time, index) => ({
    name: `arm ${index}`,
    rounds: speeds.map((speed) => ({ makespan: time * speed * (1 + 0.2 * random() ** 3) })),
  }));
  return gainsOf(arms, 'makespan');
}

function thousandTrials(times, rounds) {
  const random = randomStream(1, 0, 'noise');
  return Array.from({ length: 1000 }, () => trialOf(times, rounds, random));
}

test.each([
  [1, 2],
  [1, 5],
  [3, 3],
  [3, 5],
  [8, 10],
])('among %d equal layouts, %d rounds name a winner in at most one trial of ten', (layouts, rounds) => {
  const winners = thousandTrials(Array(layouts + 1).fill(10), rounds).filter(winnerOf);
  expect(winners.length).toBeGreaterThan(10);
  expect(winners.length).toBeLessThanOrEqual(100);
});

test('the intervals hold all the true gains nine times in ten, and the best layout wins', () => {
  const trials = thousandTrials([10, 9, 7, 12], 5);
  const gains = [0, 0.1, 0.3, -0.2];
  const holds = ({ gain, halfWidth }, index) => Math.abs(gain - gains[index]) <= halfWidth;
  expect(trials.filter((arms) => arms.every(holds)).length).toBeGreaterThan(880);
  expect(trials.filter((arms) => winnerOf(arms)?.name === 'arm 2').length).toBeGreaterThan(980);
});

test.each([
  [[10, 1], 1, 'One round gives no interval'],
  [[10, 20], 5, 'every layout was slower'],
  [[10, 10], 5, 'cannot tell yet'],
])('times of %j in %d rounds have no winner', (times, rounds, verdict) => {
  const arms = trialOf(times, rounds, randomStream(1, 0, 'noise'));
  expect(winnerOf(arms)).toBeUndefined();
  expect(verdictText({ metric: 'makespan', rounds, arms, winner: null, warnings: [] })).toContain(verdict);
});

test.each([
  [[[0.14, 0.17]], 'undecided', /^The trial cannot tell yet.* up to 31.0%/],
  [[[-0.1, 0.2]], 'undecided', /^The trial cannot tell yet/],
  [
    [
      [0, 0.01],
      [0.02, 0.04],
    ],
    'undecided',
    /^The trial cannot tell yet/,
  ],
  [[[0.01, 0.03]], 'no-gain', /^Plain Linux is as good: .* rule out a gain of 5%/],
])('gains and half-widths of %j are %s', (rivals, verdict, words) => {
  const arms = [[0, 0], ...rivals].map(([gain, halfWidth]) => ({ gain, halfWidth }));
  expect(verdictOf(arms)).toBe(verdict);
  expect(verdictText({ metric: 'makespan', rounds: 5, arms, winner: null, warnings: [] })).toMatch(words);
});

test.each([
  [
    'every job works once',
    [
      [5, 5],
      [0.01, 0.01],
      [0.02, 0.01],
    ],
    /^2 of 2 jobs .* jobs:1 took 5/,
  ],
  [
    'one job of three does',
    [
      [9, 9, 4],
      [9, 9, 0.1],
    ],
    /^1 of 3 jobs .* jobs:3 took 4/,
  ],
  ['many short jobs do', [Array(50).fill(0.2), Array(50).fill(0.01)], /^50 of 50 jobs/],
  [
    'the first run is a little slow',
    [
      [7, 7],
      [5, 5],
    ],
    /^$/,
  ],
  [
    'a later run is as slow',
    [
      [5, 5],
      [1, 1],
      [4, 4],
    ],
    /^$/,
  ],
  [
    'a short program is loaded',
    [
      [0.1, 0.1],
      [0.01, 0.01],
    ],
    /^$/,
  ],
  [
    'little of the list is skipped',
    [
      [100, 2],
      [100, 0.1],
    ],
    /^$/,
  ],
  ['no round was counted', [[5, 5]], /^$/],
])('the warning of skipped work is right when %s', (_, rounds, words) => {
  const skipped = new SkippedWork('jobs');
  for (const round of rounds)
    for (const [job, end] of round.entries()) skipped.add({ line: job + 1, start: 0, end });
  expect(skipped.warnings.map(({ message }) => message).join()).toMatch(words);
});

test('each arm runs once in a round, and has each place equally often', () => {
  const rounds = mixedRounds([...'abc'], 6);
  for (const round of rounds) expect(round.toSorted().join('')).toBe('abc');
  for (const place of [0, 1, 2])
    expect(
      rounds
        .map((round) => round[place])
        .sort()
        .join(''),
    ).toBe('aabbcc');
});
