import * as Plot from '@observablehq/plot';
import { timeLabel } from '../../core/scenario/time-unit.js';
import type { Scenario } from '../../core/schema/scenario.js';
import type { Metrics } from '../../core/statistics/result.js';
import { ratio } from '../../core/statistics/sums.js';
import { sum } from '../../core/support/sum.js';
import { formatNumber, formatPercent } from '../../core/support/words.js';
import { axis, draw, WIDTH } from '../charts/draw.js';
import { COLOURS, PART_COLOURS, tint } from '../charts/palette.js';
import { formatTime, TIME_SPLIT_LABELS } from '../describe.js';
import type { Figure } from '../html/figure.js';

const MOST_BARS = 16;
const FRAME = { width: WIDTH.narrow, marginTop: 6, marginLeft: 84, marginRight: 24, marginBottom: 42 };

export function processorTimeFigure(
  { pools, processorTime, utilization }: Metrics,
  { faults }: Scenario,
): Figure {
  const labels = { ...TIME_SPLIT_LABELS, idle: 'Idle' };
  const whole = { name: 'All pools', memoryStall: 0, ...processorTime, idle: 1 - utilization };
  const each = pools.flatMap((pool, number) =>
    pool.size > 0 ? { name: `Pool ${number}`, memoryStall: 0, ...pool, idle: 1 - pool.utilization } : [],
  );
  const rows = each.length > 1 ? [whole, ...each] : [whole];
  const parts = (Object.keys(labels) as (keyof typeof labels)[]).filter((part) => whole[part] > 0);
  const bars = rows.slice(0, 1 + MOST_BARS);
  const pieces = bars.flatMap((bar) =>
    parts.map((part) => ({ name: bar.name, percent: 100 * bar[part], colour: PART_COLOURS[part] })),
  );
  const leftOut =
    each.length > MOST_BARS
      ? ` Only the first ${MOST_BARS} of ${formatNumber(each.length)} pools have a bar.`
      : '';
  const pauses = faults.pauses?.some(({ pool }) => pool !== undefined)
    ? " A pool's pauses count as idle time."
    : '';
  return {
    name: 'processor-time',
    svg: draw({
      title: "Where the processors' time went",
      key: parts.map((part) => ({
        label: `${labels[part]} ${formatPercent(whole[part], whole[part] < 0.001 ? 2 : 1)}`,
        colour: PART_COLOURS[part],
        swatch: 'box',
      })),
      ...FRAME,
      height: 48 + bars.length * (bars.length > 6 ? 20 : 34),
      x: axis('Processor time (%)', { domain: [0, 100], ticks: 5 }),
      y: { domain: bars.map(({ name }) => name), label: null, tickSize: 0, padding: 0.2 },
      color: { type: 'identity' },
      marks: [Plot.barX(pieces, { x: 'percent', y: 'name', fill: 'colour' })],
    }),
    caption: `In-pool and spanning overheads${whole.memoryStall > 0 ? ', and memory stalls,' : ''} slow parallel work.${whole.move > 0 ? ' Moves add work to a thread, in the pool that it went to.' : ''} The others are paid at switches.${pauses}${leftOut}`,
    data: {
      header: ['Pool', ...parts.map((part) => labels[part])],
      rows: rows.map((row) => [row.name, ...parts.map((part) => formatPercent(row[part], 2))]),
    },
  };
}

export function phaseFigure(times: NonNullable<Metrics['meanPhaseTimes']>, scenario: Scenario): Figure {
  const total = sum(Object.values(times));
  const phases = Object.entries({
    ...(times.admission !== undefined && { Admission: times.admission }),
    Coordination: times.coordination,
    INIT: times.init,
    PARA: times.para,
    FINAL: times.final,
  }).map(([name, time]) => ({
    name,
    time,
    mean: formatTime(time),
    share: formatPercent(ratio(time, total)),
  }));
  return {
    name: 'phases',
    svg: draw({
      title: "Where a job's time went",
      ...FRAME,
      marginRight: 112,
      height: 48 + 34 * phases.length,
      x: axis(timeLabel('Mean time', scenario), { ticks: 4 }),
      y: { domain: phases.map(({ name }) => name), label: null, tickSize: 0, padding: 0.2 },
      marks: [
        Plot.barX(phases, { x: 'time', y: 'name', fill: tint(COLOURS.blue, 0.6) }),
        Plot.ruleX([0]),
        Plot.text(phases, {
          x: 'time',
          y: 'name',
          text: phases.map(({ mean, share }) => `${mean} (${share})`),
          textAnchor: 'start',
          dx: 6,
        }),
      ],
    }),
    caption: 'The parts add up to the mean response time. Waiting in a pool counts with its phase.',
    data: {
      header: ['Phase', timeLabel('Mean time', scenario), 'Share'],
      rows: phases.map(({ name, mean, share }) => [name, mean, share]),
    },
  };
}
