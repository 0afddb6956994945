/** Timing several things against each other: the order in which to run them, and the error of a comparison. */
import { randomStream } from '../core/kernel/random.js';
import { inTieOrder } from '../core/placement/ranking.js';
import { type Estimate, jackknifeHalfWidth, meanOf } from '../core/statistics/interval.js';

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

/** A function of mean times, with the interval that leaving out each round in turn gives. A round's times stay paired. */
export function jackknife(rounds: number, statistic: (mean: RoundMean) => number, comparisons = 1): Estimate {
  const mean = statistic(meanOf);
  if (rounds < 2) return { mean, halfWidth: null };
  const partials = Array.from({ length: rounds }, (_, round) =>
    statistic((byRound) => meanOf(byRound.toSpliced(round, 1))),
  );
  return { mean, halfWidth: jackknifeHalfWidth(partials, comparisons) };
}
