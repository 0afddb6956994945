/** The checks that need more than one key, or the machine. Each throws a SettingError. */
import { switchCosts } from '../actors/rules.js';
import { SettingError } from '../support/errors.js';
import { MAX_TIME, toUnits } from '../support/ticks.js';
import { eitherOf, formatNumber, quote } from '../support/words.js';
import type { Machine } from '../topology/machine.js';
import type { Plan } from './plan.js';
import type { Scenario } from './schema/scenario.js';

/** Pool actors, dormant ones too, of a machine whose pools are resized. */
const MOST_RESIZABLE_POOLS = 4096;

function refuseIf(condition: unknown, key: string, reason: string): void {
  if (condition) throw new SettingError(key, reason);
}

export function checkOptions({ workload, policy, overheads, system }: Scenario, machine: Machine): void {
  const isGang = policy.inPool === 'gang';
  refuseIf(
    workload.jobs && workload.trace,
    'workload.trace',
    'cannot be used with workload.jobs; keep one of them',
  );
  refuseIf(workload.traceOptions && !workload.trace, 'workload.traceOptions', 'needs workload.trace');
  refuseIf(
    workload.classes && workload.trace,
    'workload.classes',
    "cannot be used with workload.trace: a log's jobs have no class",
  );

  const needsDistances = 'needs a system.topology that gives distances';
  refuseIf(
    overheads.model === 'distance' && !machine.distance,
    'overheads.model',
    `"distance" ${needsDistances}`,
  );
  refuseIf(policy.spanTo === 'nearest' && !machine.distance, 'policy.spanTo', `"nearest" ${needsDistances}`);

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

export function checkWorkload({ workload }: Scenario, { processors, pools }: Machine): void {
  const classes = workload.classes ?? [];
  const names = classes.map(({ name }) => name);
  for (const [index, own] of classes.entries()) {
    const key = `workload.classes[${index}]`;
    refuseIf(names.indexOf(own.name) < index, `${key}.name`, `${quote(own.name)} names an earlier class too`);
    const missing = own.pools?.find((pool) => pool >= pools.length);
    refuseIf(
      missing !== undefined,
      `${key}.pools`,
      `there is no pool ${missing}; pools run from 0 to ${pools.length - 1}`,
    );
    refuseIf(own.pools && new Set(own.pools).size < own.pools.length, `${key}.pools`, 'names a pool twice');
  }

  for (const [index, job] of workload.jobs?.entries() ?? []) {
    if (job.parallelism > processors) {
      throw new SettingError(
        `workload.jobs[${index}].parallelism`,
        `${job.parallelism} is more than the machine's ${processors} processors`,
      );
    }
    if (job.class !== undefined && !names.includes(job.class)) {
      const known = names.length > 0 ? `expected ${eitherOf(names)}` : 'workload.classes names none';
      throw new SettingError(
        `workload.jobs[${index}].class`,
        `there is no class ${quote(job.class)}; ${known}`,
      );
    }
  }

  if (workload.jobs || workload.trace) return;
  const means = classes.length > 0 ? classes.map(({ meanParallelism }) => meanParallelism) : [undefined];
  for (const [index, own] of means.entries()) {
    const mean = own ?? workload.meanParallelism;
    refuseIf(
      mean > (processors + 1) / 2,
      own === undefined ? 'workload.meanParallelism' : `workload.classes[${index}].meanParallelism`,
      `on ${processors} processors the distribution's mean can be at most ${(processors + 1) / 2}, not ${mean}`,
    );
  }
}

export function checkTimes({ scenario, rules, machine, jobs, expectedSpan }: Plan): void {
  const { workload, policy } = scenario;
  const key = workload.jobs ? 'workload.jobs' : jobs ? 'workload.trace' : 'run.jobs';
  const pastLimit = `past ${formatNumber(MAX_TIME)}, the last time that ticks hold exactly`;
  refuseIf(
    expectedSpan.to > MAX_TIME,
    key,
    `the run would last until about ${expectedSpan.to.toPrecision(3)}, ${pastLimit}`,
  );

  if (policy.inPool !== 'gang') return;
  const largest = machine.pools.reduce((most, { size }) => Math.max(most, size), 0);
  const costTicks = switchCosts(largest, rules).otherJob + rules.alignTicks;
  refuseIf(
    rules.sliceTicks <= costTicks,
    'policy.timeSlice',
    `a gang's slot includes the switch, which can cost ${toUnits(costTicks)}, so no work would be done`,
  );
}
