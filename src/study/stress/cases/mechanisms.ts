import type { Dice, Section } from './dice.js';
import type { DrawnMachine } from './machine.js';

export interface DrawnMechanisms {
  workload: Section<'workload'>;
  policy: Section<'policy'>;
}

interface Constraints {
  hasSlices: boolean;
  hasPriority: boolean;
  /** Several mechanisms rely on a job's threads staying in their pools. */
  movesThreads: boolean;
}

/** Any mix of the optional mechanisms that a scenario may have. */
export function drawMechanisms(
  dice: Dice,
  { system, sizes }: DrawnMachine,
  { hasSlices, hasPriority, movesThreads }: Constraints,
): DrawnMechanisms {
  const inPool = hasPriority
    ? 'round-robin'
    : dice.pick(
        'round-robin',
        'round-robin',
        'fluid',
        'per-processor',
        hasSlices && !movesThreads ? 'gang' : 'fluid',
      );
  const { workload, policy }: DrawnMechanisms = { workload: {}, policy: { inPool } };
  if (inPool === 'per-processor') policy.perProcessor = { stealFrom: dice.pick(1, 1, 2) };
  if (dice.chance(0.35)) workload.phases = dice.between(2, 4);

  if (inPool !== 'gang' && dice.chance(0.3)) {
    workload.io = {
      every: dice.pick(1, 4),
      duration: dice.pick(1, 6),
      distribution: dice.pick('exponential', 'fixed'),
    };
  } else if (inPool !== 'gang' && !movesThreads && dice.chance(0.4)) {
    policy.dynamicParallelism = true;
    policy.processControl = { interval: dice.pick(1, 5) };
  }

  if (movesThreads) return { workload, policy };
  const canResize = (inPool === 'round-robin' || inPool === 'fluid') && !system.topology;
  if (canResize && dice.chance(0.45)) {
    policy.resizePools = true;
    policy.resizing = {
      interval: dice.pick(1, 10),
      recentJobs: dice.pick(1, 3),
      minSize: dice.pick(1, 2),
      // A pool may start above the size that no merge can pass.
      maxSize: dice.pick(2, 128),
      sizeFactor: dice.pick(0.3, 1.5),
    };
  } else if (dice.chance(0.3)) {
    const pools = [...sizes.keys()].filter((pool) => pool === sizes.length - 1 || dice.chance(0.4));
    workload.classes = [{ name: 'free' }, { name: 'held', meanParallelism: 1, pools }];
  }
  return { workload, policy };
}
