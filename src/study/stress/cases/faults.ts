import type { ScenarioInput } from '../../../core/schema/scenario.js';
import type { Dice, Section } from './dice.js';
import type { Has } from './features.js';

type Faults = Section<'faults'>;
type Outages = NonNullable<Faults['cuts']>;

/** What goes wrong in a case, at times when it has jobs. */
export function drawFaults(
  dice: Dice,
  has: Has,
  { workload, coordination }: ScenarioInput,
  pools: number,
  pace: number,
): Faults {
  const lastArrival = Math.ceil(Number(workload?.jobs?.at(-1)?.arrival ?? 30));
  // The lowest-numbered pools win ties, and have the most to lose.
  const aPool = (): Outages[number] => ({ pool: dice.pick(0, dice.between(0, pools - 1)) });
  const aCoordinator = (): Outages[number] => ({
    coordinator: dice.between(0, (coordination?.coordinators ?? 1) - 1),
  });
  // More could together cover every report, for which a job would then wait for ever.
  const mostOfAKind = has('when-idle') ? 1 : 3;
  const drawOutages = (drawActor: () => Outages[number]): Outages =>
    Array.from({ length: dice.between(1, mostOfAKind) }, (_, index) => {
      // What goes wrong does so at the edges of windows, so the first is short and early, and comes again.
      const length = pace * dice.pick(0.5, 1, 3, index === 0 ? 1 : 20);
      const latest = dice.pick(5 * pace, index === 0 ? pace : lastArrival + 10 * pace);
      return {
        ...drawActor(),
        at: dice.between(0, latest),
        for: length,
        ...((index === 0 || dice.chance(0.4)) && { every: length * dice.pick(4, 7) }),
      };
    });

  const faults: Faults = {};
  if (has('loss')) faults.loss = dice.pick(0.05, 0.2, 0.4);
  if (has('loss') && dice.chance(0.5)) faults.resendAfter = pace * dice.pick(0.5, 9);
  if (has('jitter')) faults.jitter = pace * dice.pick(0.2, 4);
  if (has('cuts')) faults.cuts = drawOutages(() => (dice.chance(0.65) ? aPool() : aCoordinator()));
  if (has('paused pools')) faults.pauses = drawOutages(aPool);
  if (has('paused coordinators')) faults.pauses = [...(faults.pauses ?? []), ...drawOutages(aCoordinator)];
  return faults;
}
