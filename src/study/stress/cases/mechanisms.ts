import type { Dice, Section } from './dice.js';
import type { Has } from './features.js';

export interface DrawnMechanisms {
  workload: Section<'workload'>;
  policy: Section<'policy'> & { timeSlice: number | 'none' };
}

/** How a case's pools share their processors, and what else its threads and jobs do. */
export function drawMechanisms(dice: Dice, has: Has, pools: number): DrawnMechanisms {
  // A large pool has many threads to slice, and switches that outlast a short slice.
  const slice = has('large pools') ? dice.pick(3, 10) : dice.pick(0.25, 1, 1, 3, 10);
  const timeSlice = !has('gangs') && dice.chance(0.15) ? 'none' : slice;
  const { workload, policy }: DrawnMechanisms = { workload: {}, policy: { timeSlice } };
  if (has('gangs')) policy.inPool = 'gang';
  if (has('fluid pools')) policy.inPool = 'fluid';
  if (has('per-processor queues')) {
    policy.inPool = 'per-processor';
    policy.perProcessor = { stealFrom: dice.pick(1, 1, 2) };
  }
  if (has('phases')) workload.phases = dice.between(2, 4);
  if (has('I/O')) {
    workload.io = {
      every: dice.pick(1, 4),
      duration: dice.pick(1, 6),
      distribution: dice.pick('exponential', 'fixed'),
    };
  }
  if (has('process control')) {
    policy.dynamicParallelism = true;
    policy.processControl = { interval: dice.pick(1, 5) };
  }
  if (has('resizing')) {
    policy.resizePools = true;
    policy.resizing = {
      interval: dice.pick(1, 10),
      recentJobs: dice.pick(1, 3),
      minSize: dice.pick(1, 2),
      // A pool may start above the size that no merge can pass.
      maxSize: dice.pick(2, 128),
      sizeFactor: dice.pick(0.3, 1.5),
    };
  }
  if (has('classes')) {
    const held = [...Array(pools).keys()].filter((pool) => pool === pools - 1 || dice.chance(0.4));
    workload.classes = [{ name: 'free' }, { name: 'held', meanParallelism: 1, pools: held }];
  }
  return { workload, policy };
}
