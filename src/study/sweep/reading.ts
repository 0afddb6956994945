/**
 * A file can stay the same while a corrected reader takes something else from it. A run's own figures show
 * whether it had the machine and the jobs that are read today.
 */
import { isBatch, type Plan } from '../../core/scenario/plan.js';
import type { Scenario } from '../../core/schema/scenario.js';
import type { FinishedRun } from './types.js';

/** A sum of uniform draws from ±1 stays within this many times the root of their number, at five deviations. */
const SPREAD_BOUND = 3;
const ROUNDING = 1e-6;

export interface Reading {
  processors: number;
  hasUnequalPools: boolean;
  isBatch: boolean;
  log?: LogTotals;
}

interface LogTotals {
  jobs: number;
  threads: number;
  work: number;
  /** From the first arrival to the last. */
  span: number;
  hasBandwidthColumn: boolean;
}

export function readingOf(plan: Plan): Reading {
  const { machine, poolSizes, jobs, log } = plan;
  const hasUnequalPools = new Set(poolSizes.filter((size) => size > 0)).size > 1;
  const reading = { processors: machine.processors, hasUnequalPools, isBatch: isBatch(plan) };
  if (!jobs || !log) return reading;
  const threads = jobs.parallelism.reduce((total, own) => total + own, 0);
  const span = jobs.arrival[jobs.count - 1] - jobs.arrival[0];
  const hasBandwidthColumn = plan.hasBandwidthColumn ?? false;
  return { ...reading, log: { jobs: jobs.count, threads, work: log.totalWork, span, hasBandwidthColumn } };
}

export function isRunOfMachine({ metrics }: FinishedRun, processors: number): boolean {
  return isClose(metrics.usefulWork, metrics.processorTime.useful * metrics.measuredTime * processors);
}

export function isRunOfLog({ metrics }: FinishedRun, log: LogTotals, { workload }: Scenario): boolean {
  const work = log.work + log.jobs * (workload.initWork + workload.finalWork);
  const longestResponse = metrics.responseTimePercentiles?.max ?? Infinity;
  return (
    metrics.jobs === log.jobs &&
    isClose(metrics.meanDesiredParallelism, log.threads / log.jobs) &&
    isClose(
      metrics.usefulWork,
      work,
      SPREAD_BOUND * workload.spread * Math.sqrt(log.threads) + ROUNDING * log.threads,
    ) &&
    // The run ends after the last arrival, and at most one response time later.
    isClose(metrics.measuredTime, log.span + longestResponse / 2, longestResponse / 2)
  );
}

function isClose(one: number, other: number, margin = 0): boolean {
  return Math.abs(one - other) <= margin + ROUNDING * Math.abs(other);
}
