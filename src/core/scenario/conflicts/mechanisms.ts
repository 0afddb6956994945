import { toUnits } from '../../kernel/ticks.js';
import { switchCosts } from '../../model/overheads.js';
import { type ModelParameters, modelsBandwidth } from '../../model/parameters.js';
import type { Scenario } from '../../schema/scenario.js';
import { formatNumber } from '../../support/words.js';
import { largestPoolSize, type Machine } from '../../topology/machine.js';
import { refuseIf } from './refuse.js';

/** Pool actors, dormant ones too, of a machine whose pools are resized. */
const MOST_RESIZABLE_POOLS = 4096;

export function checkMechanisms(scenario: Scenario, machine: Machine): void {
  const { workload, policy, system } = scenario;
  const isGang = policy.inPool === 'gang';
  refuseIf(
    isGang && policy.timeSlice === 'none',
    'policy.timeSlice',
    'gang scheduling needs slices to take turns in',
  );
  refuseIf(
    isGang && workload.io,
    'workload.io',
    'cannot be used with gang scheduling: a gang cannot run as one while a thread of it is blocked',
  );
  const dynamic = policy.dynamicParallelism;
  refuseIf(
    dynamic && isGang,
    'policy.dynamicParallelism',
    'cannot be used with gang scheduling: slots are promised for a fixed number of threads',
  );
  refuseIf(
    dynamic && workload.io,
    'policy.dynamicParallelism',
    "cannot be used with workload.io: a blocked thread's work cannot be shared out",
  );

  if (!policy.resizePools) return;
  const cannot = (condition: unknown, reason: string): void =>
    refuseIf(condition, 'policy.resizePools', `cannot be used with ${reason}`);
  cannot(
    policy.inPool === 'per-processor',
    'per-processor queues: a processor that moves would leave its queue behind',
  );
  cannot(isGang, 'gang scheduling: a pool could shrink below the size of a gang in it');
  cannot(
    workload.classes?.some(({ pools }) => pools),
    'classes that are held to pools: a pool may be merged away',
  );
  cannot(system.topology, 'system.topology: moved processors would not keep their place in the machine');
  const { minSize, maxSize } = policy.resizing;
  refuseIf(minSize > maxSize, 'policy.resizing.minSize', `${minSize} is more than maxSize, ${maxSize}`);
  refuseIf(
    Math.floor(machine.processors / minSize) > MOST_RESIZABLE_POOLS,
    'policy.resizing.minSize',
    `${minSize} allows more than the limit of ${formatNumber(MOST_RESIZABLE_POOLS)} resizable pools`,
  );
}

export function checkBandwidth({ policy }: Scenario, parameters: ModelParameters): void {
  refuseIf(
    policy.inPool !== 'fluid' && modelsBandwidth(parameters),
    'policy.inPool',
    `${policy.inPool} cannot be used with memory bandwidth: its slices run at a fixed rate, and only fluid pools can slow a running thread. Set policy.inPool: fluid`,
  );
}

export function checkGangSlots({ policy }: Scenario, machine: Machine, parameters: ModelParameters): void {
  if (policy.inPool !== 'gang') return;
  const largest = largestPoolSize(machine);
  const costTicks = switchCosts(largest, parameters).otherJob + parameters.alignTicks;
  refuseIf(
    parameters.sliceTicks <= costTicks,
    'policy.timeSlice',
    `a gang's slot includes the switch, which can cost ${toUnits(costTicks)}, so no work would be done`,
  );
}
