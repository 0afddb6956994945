import { overheadModelName, usesDistances } from '../core/model/overheads.js';
import { holdsProcessors, modelsBandwidth } from '../core/model/parameters.js';
import { memoryLoadOf } from '../core/scenario/memory-load.js';
import type { Plan } from '../core/scenario/plan.js';
import { withUnit } from '../core/scenario/time-unit.js';
import { formatNumber, formatPercent, plural } from '../core/support/words.js';
import { formatCpuList } from '../core/topology/cpu-list.js';
import type { Machine, PoolLayout } from '../core/topology/machine.js';
import { distanceTable } from '../core/topology/pool-distances.js';
import { arrivalRate } from '../core/workload/classes.js';
import {
  describeCoordinators,
  describeMachine,
  describeMinParallelism,
  describeSpanning,
  describeWorkload,
} from './describe.js';
import { faultFacts } from './faults.js';
import { indented, labelled, leftOut, paragraphs, textTable, wrapped } from './text-table.js';

const POOLS_SHOWN = 32;
const MOST_POOLS_WITH_DISTANCES = 8;

/** What `check --json` prints. */
export function checkFacts(plan: Plan): object {
  const { scenario, machine, jobs, log, notes, warnings } = plan;
  return {
    formatVersion: 1,
    scenario,
    processors: machine.processors,
    pools: machine.pools,
    distances: distanceTable(machine),
    overheadModel: overheadModelName(scenario.overheads, machine),
    ...(jobs ? { jobs: jobs.count } : { arrivalRate: arrivalRate(scenario.workload, machine.processors) }),
    memoryLoad: memoryLoadOf(plan)?.memory,
    trace: log,
    notes,
    warnings,
  };
}

export function checkSummary(plan: Plan): string {
  const { scenario, machine } = plan;
  const model = overheadModelName(scenario.overheads, machine);
  const facts = labelled([
    ['Machine', describeMachine(plan)],
    ['Workload', describeWorkload(plan) + describeArrivals(plan)],
    ['Policy', describePolicy(plan)],
    ['Overheads', model === 'none' ? 'none' : `${model} model`],
    ...balancingFacts(plan),
    ...memoryFacts(plan),
    ['Coordination', describeCoordination(plan)],
    ...faultFacts(plan),
    ...logFacts(plan),
  ]);
  return paragraphs([
    [...wrapped(`${plan.origin} is valid: ${scenario.name}`), ...indented(facts)],
    indented(poolTable(machine)),
    indented(distances(machine)),
  ]);
}

function describeArrivals({ jobs, scenario: { workload, timeUnit }, machine }: Plan): string {
  if (jobs) return '';
  return `, ${Number(arrivalRate(workload, machine.processors).toPrecision(3))} arrivals per ${timeUnit ?? 'unit'}`;
}

function describePolicy({ scenario: { policy, coordination }, poolSizes }: Plan): string {
  const admission = policy.admission === 'immediate' ? '' : `${policy.admission} admission, `;
  if (holdsProcessors(policy)) return `${admission}a processor for each thread`;
  const spanning = coordination.information === 'tokens' ? 'none' : policy.spanning;
  // Otherwise the width from which a job spans depends on which pools its coordinator sees.
  const hasOneWidth =
    typeof spanning !== 'number' || !spanning || (!policy.resizePools && new Set(poolSizes).size === 1);
  const clauses = [
    ...(poolSizes.length > 1
      ? [hasOneWidth ? describeSpanning(spanning, poolSizes) : 'wide jobs may span pools']
      : []),
    describeMinParallelism(policy.minParallelism),
  ];
  return `${admission}${policy.home} home, ${policy.inPool} pools, ${clauses.join(', ')}`;
}

function describeCoordination({ scenario }: Plan): string {
  const { latency, poolLatency, decisionTime, messageTime, loadInterval, information } =
    scenario.coordination;
  const reports = `load reports ${loadInterval > 0 ? `every ${withUnit(loadInterval, scenario)}` : 'at every change'}`;
  return [
    describeCoordinators(scenario.coordination),
    `latency ${withUnit(latency, scenario)}`,
    ...(poolLatency === undefined ? [] : [`between pools ${withUnit(poolLatency, scenario)}`]),
    `decision time ${withUnit(decisionTime, scenario)}`,
    ...(messageTime > 0 ? [`${withUnit(messageTime, scenario)} to read a message`] : []),
    // A batch queue keeps its own count of the free processors.
    ...(holdsProcessors(scenario.policy)
      ? []
      : [{ reports, protocol: 'loads from your protocol' }[information as string] ?? information]),
  ].join(', ');
}

function balancingFacts(plan: Plan): [string, string][] {
  const { scenario } = plan;
  const { balancer, balancing } = scenario.policy;
  if (balancer === 'none') return [];
  const interval = `every ${withUnit(balancing.interval, scenario)}`;
  const rule = balancer === 'central' ? interval : `${balancing.partner} partner, again ${interval}`;
  return [['Balancing', `${balancer}, ${rule}; a move ${describeMoveCost(plan)}`]];
}

function describeMoveCost({ scenario, machine }: Plan): string {
  const { model, move, moveCost, spanning, memoryShare } = scenario.overheads;
  const byDefault = usesDistances(scenario.overheads, machine)
    ? memoryShare > 0 && 'work by the distance between the pools'
    : spanning > 0 && `${formatPercent(spanning, 2)} of the work left for each processor of the new pool`;
  const costs = [
    move === undefined ? byDefault : move > 0 && `${formatPercent(move)} of the work left`,
    moveCost > 0 && `a time of ${withUnit(moveCost, scenario)}`,
  ].filter(Boolean);
  return model === 'none' || costs.length === 0 ? 'is free' : `adds ${costs.join(', and ')}`;
}

function memoryFacts(plan: Plan): [string, string][] {
  if (!modelsBandwidth(plan.parameters)) return [];
  const load = memoryLoadOf(plan);
  const bandwidth = `bandwidth ${plan.scenario.system.bandwidth}`;
  if (!load) return [['Memory', bandwidth]];
  const limit = load.memory > load.processors ? 'memory is' : 'processors are';
  return [['Memory', `${bandwidth}, ${formatPercent(load.memory)} asked for, so ${limit} the nearer limit`]];
}

function logFacts({ log, scenario }: Plan): [string, string][] {
  if (!log) return [];
  const skipped = Object.entries(log.skipped).map(([reason, count]) => `${formatNumber(count)} ${reason}`);
  const work = withUnit(formatNumber(log.totalWork), scenario);
  return [
    ['Log', `${plural(log.lines, 'line')}, ${formatNumber(log.usedJobs)} used, total work ${work}`],
    ['Skipped', skipped.join(', ') || 'none'],
  ];
}

const PLACE_COLUMNS: Record<string, (pool: PoolLayout) => string | undefined> = {
  Sockets: ({ sockets }) => sockets && formatCpuList(sockets),
  Nodes: ({ nodes }) => nodes && formatCpuList(nodes),
  'L3 caches': ({ caches }) => caches && formatCpuList(caches),
  CPUs: ({ cpus }) => cpus,
};

function poolTable({ pools }: Machine): string[] {
  const known = Object.entries(PLACE_COLUMNS).filter(([, cellOf]) => cellOf(pools[0]));
  if (known.length === 0) return [];
  const header = ['Pool', 'Size', ...known.map(([name]) => name)];
  const rows = pools
    .slice(0, POOLS_SHOWN)
    .map((pool, number) => [
      String(number),
      String(pool.size),
      ...known.map(([, cellOf]) => cellOf(pool) ?? ''),
    ]);
  return [...textTable([header, ...rows], header.length), ...leftOut(pools.length - POOLS_SHOWN, 'pool')];
}

function distances(machine: Machine): string[] {
  const table = machine.pools.length <= MOST_POOLS_WITH_DISTANCES && distanceTable(machine);
  if (!table) return [];
  return textTable([
    ['Distance', ...table.map((_, pool) => `Pool ${pool}`)],
    ...table.map((row, pool) => [`Pool ${pool}`, ...row.map((distance) => formatNumber(distance, 2))]),
  ]);
}
