/** What a sweep can rank, draw and pair. Less is better for each. */

import type { Scenario } from '../../core/schema/scenario.js';
import { hasFreshJobs } from '../../core/statistics/estimator.js';
import { InputError } from '../../core/support/errors.js';
import { likelyWord } from '../../core/support/likely-word.js';
import { eitherOf, quote } from '../../core/support/words.js';

export type Metric = 'mean' | 'p50' | 'p90' | 'p95' | 'p99' | 'slowdown' | 'messages' | 'makespan';

interface MetricNames {
  /** Its heading in the CSV files. */
  column: string;
  words: string;
  /** Its heading in a table that is read by people. */
  heading: string;
  isTime: boolean;
}

export const METRICS: Record<Metric, MetricNames> = {
  mean: { column: 'meanResponseTime', words: 'mean response time', heading: 'Response time', isTime: true },
  p50: { column: 'p50ResponseTime', words: 'median response time', heading: 'Median response', isTime: true },
  p90: { column: 'p90ResponseTime', words: 'p90 response time', heading: 'p90 response', isTime: true },
  p95: { column: 'p95ResponseTime', words: 'p95 response time', heading: 'p95 response', isTime: true },
  p99: { column: 'p99ResponseTime', words: 'p99 response time', heading: 'p99 response', isTime: true },
  slowdown: {
    column: 'meanBoundedSlowdown',
    words: 'mean bounded slowdown',
    heading: 'Slowdown',
    isTime: false,
  },
  messages: { column: 'messagesPerJob', words: 'messages a job', heading: 'Messages a job', isTime: false },
  makespan: { column: 'makespan', words: 'makespan', heading: 'Makespan', isTime: true },
};

export const METRIC_NAMES = Object.keys(METRICS) as Metric[];

/** Generated jobs have no last one, and so no makespan. */
export function hasMetric(scenario: Scenario, metric: Metric): boolean {
  return metric !== 'makespan' || !hasFreshJobs(scenario);
}

export function requireMetric(scenario: Scenario, metric: Metric): void {
  if (hasMetric(scenario, metric)) return;
  throw new InputError(
    `metric: ${metric} needs a list or a log (workload.jobs or workload.trace), and ${quote(scenario.name)} generates its jobs`,
  );
}

/** Takes a metric's name or its heading, in any case and with or without hyphens. */
export function metricNamed(name: string): Metric {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, '');
  const spellings = (metric: Metric): string[] => {
    const { column, words } = METRICS[metric];
    return [metric, column, words, words.replace('mean ', ''), words.replace(' response time', '')];
  };
  const metric = METRIC_NAMES.find((each) => spellings(each).map(plain).includes(plain(name)));
  if (metric) return metric;
  const likely = likelyWord(name, METRIC_NAMES);
  const advice = likely ? `; did you mean "${likely}"?` : '';
  throw new InputError(`metric: expected ${eitherOf(METRIC_NAMES)}, found ${quote(name)}${advice}`);
}
