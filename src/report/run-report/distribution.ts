import * as Plot from '@observablehq/plot';
import { toUnits } from '../../core/kernel/ticks.js';
import { timeLabel } from '../../core/scenario/time-unit.js';
import type { Histogram } from '../../core/statistics/histogram.js';
import type { Metrics, RunResult } from '../../core/statistics/result.js';
import { formatNumber, formatPercent, plural } from '../../core/support/words.js';
import { axis, draw, isLogarithmic, scaleOver, WIDTH } from '../charts/draw.js';
import type { LegendEntry } from '../charts/legend.js';
import { COLOURS, SERIES_STYLES, tint } from '../charts/palette.js';
import { formatMean, formatTime } from '../describe.js';
import type { Figure } from '../html/figure.js';

const BINS = 40;
const FRAME = {
  width: WIDTH.narrow,
  height: 260,
  marginTop: 12,
  marginLeft: 56,
  marginRight: 24,
  marginBottom: 42,
};

interface Bin {
  from: number;
  to: number;
  jobs: number;
}

/** The histogram must hold at least one job. */
export function distributionFigure(histogram: Histogram, { metrics, scenario }: RunResult): Figure {
  // The margins give equal response times a range to stand in.
  const [low, high] = [toUnits(histogram.min) * 0.98, toUnits(histogram.max) * 1.02];
  const scale = scaleOver(timeLabel('Response time', scenario), low, high);
  const bins = binsOf(histogram, low, high, isLogarithmic(scale));
  const parameters = rulesOf(metrics);
  return {
    name: 'response-times',
    svg: draw({
      title: 'Distribution of response times',
      key: parameters,
      ...FRAME,
      x: scale,
      y: axis('Share of jobs (%)', { labelOffset: 48, grid: true, nice: true, ticks: 6 }),
      marks: [
        Plot.rectY(bins, {
          x1: 'from',
          x2: 'to',
          y: ({ jobs }: Bin) => (100 * jobs) / histogram.count,
          fill: tint(COLOURS.blue, 0.6),
          insetLeft: 0.5,
        }),
        Plot.ruleY([0]),
        parameters.map(({ time, colour, swatch }) =>
          Plot.ruleX([time], {
            stroke: colour,
            strokeWidth: 1.5,
            strokeDasharray: swatch === 'dashed' ? '4 3' : undefined,
          }),
        ),
      ],
    }),
    caption:
      metrics.meanResponseTime === null
        ? `The ${plural(histogram.count, 'measured job')} that ended. A longer run would give longer times.`
        : `All ${plural(histogram.count, 'measured job')}, from arrival to finish.`,
    data: {
      header: [timeLabel('From', scenario), timeLabel('To', scenario), 'Jobs', 'Share'],
      rows: bins.map(({ from, to, jobs }) => [
        formatTime(from),
        formatTime(to),
        formatNumber(jobs),
        formatPercent(jobs / histogram.count),
      ]),
      wordColumns: 0,
    },
  };
}

function rulesOf(metrics: Metrics): (LegendEntry & { time: number })[] {
  const { meanResponseTime: mean, responseTimePercentiles: percentiles } = metrics;
  if (mean === null || percentiles === null) return [];
  const { p50, p99 } = percentiles;
  return [
    { time: p50, label: `Median ${formatTime(p50)}`, colour: COLOURS.black, swatch: 'dashed' },
    { time: mean, label: `Mean ${formatMean(metrics)}`, colour: COLOURS.black, swatch: 'line' },
    { time: p99, label: `99th percentile ${formatTime(p99)}`, colour: COLOURS.vermilion, swatch: 'dashed' },
  ];
}

function binsOf(histogram: Histogram, low: number, high: number, isLog: boolean): Bin[] {
  const edge = (index: number): number =>
    isLog ? low * (high / low) ** (index / BINS) : low + ((high - low) * index) / BINS;
  const bins = Array.from({ length: BINS }, (_, index) => ({
    from: edge(index),
    to: edge(index + 1),
    jobs: 0,
  }));
  let bin = 0;
  for (const [ticks, count] of histogram.buckets()) {
    while (bin < BINS - 1 && toUnits(ticks) >= bins[bin].to) bin++;
    bins[bin].jobs += count;
  }
  return bins;
}

/** Cumulative curves, which compare classes of any size. At least one class must have a job. */
export function classFigure(
  histograms: ReadonlyMap<string, Histogram>,
  { metrics: { classes }, scenario }: RunResult,
): Figure {
  const withJobs = classes.filter(({ name }) => histograms.has(name));
  const curves = withJobs.slice(0, SERIES_STYLES.length).map(({ name }, index) => {
    const histogram = histograms.get(name) as Histogram;
    const points = Array.from({ length: 101 }, (_, percent) => [
      toUnits(histogram.quantile(percent / 100)),
      percent,
    ]);
    return { label: name, points, ...SERIES_STYLES[index], swatch: 'line' as const };
  });
  const times = curves.flatMap(({ points }) => points.map(([time]) => time));
  const leftOut =
    withJobs.length > curves.length ? ` Only the first ${curves.length} classes are drawn.` : '';
  return {
    name: 'classes',
    svg: draw({
      title: 'Response times by class',
      key: curves,
      ...FRAME,
      x: scaleOver(
        timeLabel('Response time', scenario),
        Math.min(...times) * 0.98,
        Math.max(...times) * 1.02,
      ),
      y: axis('Jobs that took no longer (%)', { labelOffset: 48, grid: true, ticks: 5 }),
      marks: curves.map(({ points, colour, symbol }) => [
        Plot.line(points, { stroke: colour }),
        Plot.dot([points[10], points[50], points[90]], { fill: colour, symbol, r: 3.5 }),
      ]),
    }),
    caption: `The marks are at the 10th, 50th and 90th percentiles.${leftOut}`,
    data: {
      header: ['Class', 'Jobs', timeLabel('Mean', scenario), 'Median', '90th', '99th', 'Parallelism'],
      rows: classes.map((own) => [
        own.name,
        formatNumber(own.jobs),
        formatMean(own),
        ...(['p50', 'p90', 'p99'] as const).map(
          (rank) => own.responseTimePercentiles && formatTime(own.responseTimePercentiles[rank]),
        ),
        formatNumber(own.meanActualParallelism, 2),
      ]),
    },
  };
}
