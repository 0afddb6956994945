/** Timing several things against each other: the order in which to run them, and the error of a comparison. */
import { randomStream } from '../core/kernel/random.js';
import { inTieOrder } from '../core/placement/ranking.js';
import { type Estimate, meanOf } from '../core/statistics/interval.js';
import { sum } from '../core/support/sum.js';

/** Averages one value for each round, over the rounds that are in use. */
export type RoundMean = (byRound: readonly number[]) => number;

/** Each round has every item once. A shuffled order is rotated until each item has had each place, so drift favours none. */
export function mixedRounds<Item>(items: readonly Item[], rounds: number): Item[][] {
  const random = randomStream(0, 0, 'rounds');
  let order = items;
  return Array.from({ length: rounds }, (_, round) => {
    const turn = round % items.length;
    if (turn === 0) order = inTieOrder(items, random);
    return [...order.slice(turn), ...order.slice(0, turn)];
  });
}

/**
 * A function of mean times, with a 90% interval from leaving out each round in turn, which keeps a round's times
 * paired. By Bonferroni's correction, the intervals of that many `comparisons` all hold nine times in ten.
 */
export function jackknife(rounds: number, statistic: (mean: RoundMean) => number, comparisons = 1): Estimate {
  const mean = statistic(meanOf);
  if (rounds < 2) return { mean, halfWidth: null };
  const partials = Array.from({ length: rounds }, (_, round) =>
    statistic((byRound) => meanOf(byRound.toSpliced(round, 1))),
  );
  const centre = meanOf(partials);
  const variance = (sum(partials.map((partial) => (partial - centre) ** 2)) * (rounds - 1)) / rounds;
  return { mean, halfWidth: studentBound(1 - 0.1 / comparisons, rounds - 1) * Math.sqrt(variance) };
}

/** The t within which Student's distribution lies with this probability. Only the 90% one is in stats/interval.ts. */
export function studentBound(probability: number, degrees: number): number {
  // With t = √degrees × tan(angle), the density is in proportion to a power of the angle's cosine.
  const area = (angle: number): number => {
    const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
    let integral = degrees % 2 === 1 ? angle : sine;
    for (let power = 3 - (degrees % 2); power < degrees; power += 2) {
      integral = (cosine ** (power - 1) * sine + (power - 1) * integral) / power;
    }
    return integral;
  };
  return Math.sqrt(degrees) * Math.tan(inverse(area, probability * area(Math.PI / 2), 0, Math.PI / 2));
}

/** Where a rising function has this value, by bisection, or else the nearer end of the range. */
export function inverse(rising: (x: number) => number, value: number, low: number, high: number): number {
  if (rising(low) >= value) return low;
  if (rising(high) <= value) return high;
  const middle = (low + high) / 2;
  if (high - low < 1e-12 * Math.max(1, Math.abs(middle))) return middle;
  return rising(middle) < value ? inverse(rising, value, middle, high) : inverse(rising, value, low, middle);
}
