/** The whole of a run that has cuts or pauses: how its response time and backlog rose, and came back. */
import * as Plot from '@observablehq/plot';
import { toTicks, toUnits } from '../../core/kernel/ticks.js';
import { type Outage, windowsBetween } from '../../core/network/outages.js';
import type { Plan } from '../../core/scenario/plan.js';
import { timeLabel, withUnit } from '../../core/scenario/time-unit.js';
import type { Metrics, OverTime } from '../../core/statistics/result.js';
import { formatNumber } from '../../core/support/words.js';
import { axis, draw } from '../charts/draw.js';
import type { LegendEntry } from '../charts/legend.js';
import { COLOURS, GREY, OUTAGE_COLOURS, tint } from '../charts/palette.js';
import { formatTick } from '../charts/scales.js';
import { formatTime } from '../describe.js';
import type { Figure } from '../html/figure.js';
import type { OutageWindow } from '../outage-windows.js';
import type { Span } from './recording.js';
import { ticksPerPixel, timeAxis } from './time-axis.js';

/** An outage with more windows than this gets one fainter shade, from its first on. */
const MOST_WINDOWS = 60;

const SHADES = {
  pause: { label: 'Pause', colour: GREY, frequent: 'Frequent pauses' },
  cut: { label: 'Cut', colour: OUTAGE_COLOURS.cut, frequent: 'Frequent cuts' },
} as const;
const OPACITY = { window: 0.3, frequent: 0.08 };

interface Shade extends Span {
  label: string;
  colour: string;
  opacity: number;
}

interface Series {
  name: string;
  title: string;
  label: string;
  values: readonly (number | null)[];
  caption: string;
  key?: LegendEntry[];
  marks?: Plot.Markish[];
}

export function overTimeFigures(plan: Plan, { overTime, recovery = [], replications }: Metrics): Figure[] {
  if (!overTime || overTime.backlog.length === 0) return [];
  const { scenario } = plan;
  const step = withUnit(formatTime(overTime.step), scenario);
  const scope = `The warm-up is included${replications.length > 1 ? ', and so is every replication' : ''}.`;
  const usual = recovery.slice(0, 1).flatMap(({ usualBacklog }) => usualBacklog ?? []);
  const recoveredAt = recovery.flatMap(({ to, time }) => (time ? to + time : []));
  const series: Series[] = [
    {
      name: 'response-over-time',
      title: 'Response time over the run',
      label: timeLabel('Response time', scenario),
      values: overTime.responseTime,
      caption: `The mean of the jobs that arrived in each step of ${step}. ${scope}`,
    },
    {
      name: 'backlog-over-time',
      title: 'Backlog over the run',
      label: 'Jobs in the system',
      values: overTime.backlog,
      caption: 'The mean number of jobs that had arrived but not ended, in the same steps.',
      key: [
        ...usual.map(
          (): LegendEntry => ({ label: 'Usual backlog', colour: COLOURS.black, swatch: 'dashed' }),
        ),
        ...recoveredAt
          .slice(0, 1)
          .map((): LegendEntry => ({ label: 'Recovered', colour: COLOURS.green, swatch: 'line' })),
      ],
      marks: [
        Plot.ruleY(usual, { strokeDasharray: '4 3' }),
        Plot.ruleX(recoveredAt, { stroke: COLOURS.green, strokeWidth: 1.5 }),
      ],
    },
  ];
  return series.map((each) => figureOf(each, overTime, plan));
}

function figureOf(
  { name, title, label, values, caption, key = [], marks }: Series,
  { from, step }: OverTime,
  plan: Plan,
): Figure {
  const span = { from: toTicks(from), to: toTicks(from + values.length * step) };
  const shades = [...shadesOf('pause', plan, span), ...shadesOf('cut', plan, span)];
  const shadeKey = new Map(
    shades.map((shade): [string, LegendEntry] => [
      shade.label,
      { label: shade.label, colour: tint(shade.colour, shade.opacity), swatch: 'box' },
    ]),
  );
  // A step in which no job arrived leaves a gap.
  const corners = values.flatMap((value, index) =>
    [index, index + 1].map((edge) => [from + edge * step, value]),
  );
  return {
    name,
    isWide: true,
    svg: draw({
      title,
      key: [...shadeKey.values(), ...key],
      ...timeAxis(span, plan),
      height: 220,
      marginTop: 10,
      y: axis(label, {
        labelOffset: 76,
        grid: true,
        nice: true,
        zero: true,
        ticks: 4,
        tickFormat: formatTick,
      }),
      color: { type: 'identity' },
      opacity: { type: 'identity' },
      marks: [
        Plot.rect(shades, {
          x1: (shade: Shade) => toUnits(shade.from),
          x2: (shade: Shade) => toUnits(shade.to),
          fill: 'colour',
          fillOpacity: 'opacity',
          // The shortest fault still shows.
          insetRight: -1,
        }),
        marks,
        Plot.line(corners, { stroke: COLOURS.blue, strokeWidth: 1.5 }),
      ],
    }),
    caption,
    data: {
      header: [timeLabel('From', plan.scenario), label],
      rows: values.map((value, index) => [
        formatTime(from + index * step),
        value === null ? null : formatNumber(value, 2),
      ]),
    },
  };
}

/** Of all actors together. */
function shadesOf(kind: OutageWindow['kind'], { parameters }: Plan, span: Span): Shade[] {
  const { label, colour, frequent } = SHADES[kind];
  const outages = (parameters.faults?.[`${kind}s`] ?? []).filter(({ at }) => at < span.to);
  const isFrequent = ({ at, every }: Outage): boolean =>
    (span.to - Math.max(at, span.from)) / every > MOST_WINDOWS;
  const windows = outages
    .filter((outage) => !isFrequent(outage))
    .flatMap((outage) => [...windowsBetween([outage], span.from, span.to)]);
  const stretches = outages
    .filter(isFrequent)
    .map(({ at }): [number, number] => [Math.max(at, span.from), span.to]);
  return [
    ...joined(stretches, 0).map((own) => ({ ...own, label: frequent, colour, opacity: OPACITY.frequent })),
    ...joined(windows, ticksPerPixel(span)).map((own) => ({
      ...own,
      label,
      colour,
      opacity: OPACITY.window,
    })),
  ];
}

function joined(windows: readonly [number, number][], widestGap: number): Span[] {
  const spans: Span[] = [];
  for (const [from, to] of windows.toSorted(([one], [other]) => one - other)) {
    const last = spans.at(-1);
    if (last && from <= last.to + widestGap) last.to = Math.max(last.to, to);
    else spans.push({ from, to });
  }
  return spans;
}
