import { expect, test } from 'vitest';
import { randomStream } from '../../../dist/src/core/kernel/random.js';
import { mixedRounds } from '../../../dist/src/launch/rounds.js';
import { gainsOf, winnerOf } from '../../../dist/src/launch/trial/gains.js';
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
  [[10, 10], 5, 'Plain Linux is as good, as far as these rounds show'],
])('times of %j in %d rounds have no winner', (times, rounds, verdict) => {
  const arms = trialOf(times, rounds, randomStream(1, 0, 'noise'));
  expect(winnerOf(arms)).toBeUndefined();
  expect(verdictText({ metric: 'makespan', rounds, arms, winner: null })).toContain(verdict);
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
