import { toUnits } from '../kernel/ticks.js';
import type { PoolTotals, ServerTotals } from '../model/measurements.js';
import type { MessageKind } from '../model/messages.js';
import { sum } from '../support/sum.js';
import type { Window } from './snapshot.js';
import { addUp, mapNumbers, ratio } from './sums.js';

/** The cost of one coordinator, or of the root of a tree. */
export interface ServerCost {
  /** The part of the time that it spent on decisions. */
  utilization: number;
  /** The part of the time that it spent on reading messages, beside those decisions. */
  readingUtilization: number;
  /** How long a decision waited for those before it. */
  meanQueueWait: number;
  decisions: number;
  /** Sent and received. */
  messages: number;
}

export interface CoordinationCost {
  messages: Record<MessageKind | 'total', number>;
  messagesPerJob: Record<MessageKind | 'total', number>;
  /** The datagrams that never arrived, and the further attempts that reliable messages needed. */
  lost: number;
  resent: number;
  /** These two are means over the coordinators, without the root. */
  coordinatorUtilization: number;
  meanQueueWait: number;
  coordinators: ServerCost[];
  /** Null unless the structure is a tree. */
  root: ServerCost | null;
  /** Placements on processors that looked idle but that another coordinator had taken, and their part of all. */
  conflicts: { count: number; share: number };
  /** The time for which a job waited on decisions and messages alone. */
  meanDelay: number | null;
  shareOfResponseTime: number | null;
  /** A job's own messages: load reports belong to no job. */
  byPoolsSpanned: { pools: number; jobs: number; meanMessages: number; meanResponseTime: number | null }[];
  /** Of the pools' true loads per processor, sampled at even times. */
  loadImbalance: { meanRange: number; meanDeviation: number };
  /** The load that a decision saw in a pool that it chose, less the true load there at that moment, in threads. */
  loadError: { mean: number; meanAbsolute: number; shareWrong: number };
}

/** The part of a run's statistics that this needs. */
interface Gathered {
  all: { count: number; responseTicks: number };
  phaseTicks: { coordination: number };
  window: Window;
  isSaturated: boolean;
  byPoolsSpanned: ReadonlyMap<number, { jobs: number; messages: number; responseTicks: number }>;
  imbalance: { summary(): CoordinationCost['loadImbalance'] };
}

export function coordinationOf(runStatistics: Gathered, machine: PoolTotals): CoordinationCost {
  const { all, phaseTicks, window, isSaturated } = runStatistics;
  const byKind = addUp(window.messages);
  byKind.threads = machine.threadsMessages;
  byKind.threadDone = machine.threadDoneMessages;
  byKind.protocol += machine.protocolMessages;
  const messages = { total: sum(Object.values(byKind)), ...byKind };
  const coordinators = window.servers.slice(0, window.messages.length);
  const root = window.servers.at(window.messages.length);
  const together = serverCost(addUp(coordinators), window.ticks * coordinators.length, messages.total);
  const unlessSaturated = (value: number): number | null => (isSaturated ? null : value);
  return {
    messages,
    messagesPerJob: mapNumbers(messages, (count) => ratio(count, all.count)),
    lost: machine.lost + sum(window.servers.map(({ lost }) => lost)),
    resent: machine.resent + sum(window.servers.map(({ resent }) => resent)),
    coordinatorUtilization: together.utilization,
    meanQueueWait: together.meanQueueWait,
    coordinators: coordinators.map((totals, number) =>
      serverCost(totals, window.ticks, sum(Object.values(window.messages[number])) + totals.protocolReceived),
    ),
    root: root ? serverCost(root, window.ticks, byKind.assign + byKind.summary) : null,
    conflicts: { count: machine.conflicts, share: ratio(machine.conflicts, machine.placements) },
    meanDelay: unlessSaturated(toUnits(phaseTicks.coordination / all.count)),
    shareOfResponseTime: unlessSaturated(phaseTicks.coordination / all.responseTicks),
    byPoolsSpanned: [...runStatistics.byPoolsSpanned]
      .sort(([one], [other]) => one - other)
      .map(([pools, { jobs, messages: sent, responseTicks }]) => ({
        pools,
        jobs,
        meanMessages: sent / jobs,
        meanResponseTime: unlessSaturated(toUnits(responseTicks / jobs)),
      })),
    loadImbalance: runStatistics.imbalance.summary(),
    loadError: {
      mean: ratio(machine.loadError, machine.placements),
      meanAbsolute: ratio(machine.absoluteLoadError, machine.placements),
      shareWrong: ratio(machine.misjudgedPlacements, machine.placements),
    },
  };
}

/** The mean over the coordinators. Runs of earlier releases have no such figure, and read for free. */
export function readingUtilizationOf({ coordinators = [] }: CoordinationCost): number {
  return ratio(
    sum(coordinators.map(({ readingUtilization = 0 }) => readingUtilization)),
    coordinators.length,
  );
}

function serverCost(
  { busyTicks, readingTicks, waitTicks, decisions }: ServerTotals,
  ticks: number,
  messages: number,
): ServerCost {
  return {
    utilization: ratio(busyTicks, ticks),
    readingUtilization: ratio(readingTicks, ticks),
    meanQueueWait: toUnits(ratio(waitTicks, decisions)),
    decisions,
    messages,
  };
}
