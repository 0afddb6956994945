import * as Plot from '@observablehq/plot';
import { timeLabel } from '../../core/scenario/time-unit.js';
import type { RunResult } from '../../core/statistics/result.js';
import { formatNumber } from '../../core/support/words.js';
import { axis, draw, WIDTH } from '../charts/draw.js';
import { COLOURS, tint } from '../charts/palette.js';
import { formatTick, thinned } from '../charts/scales.js';
import { formatTime } from '../describe.js';
import type { Figure } from '../html/figure.js';

const FRAME = {
  width: WIDTH.narrow,
  height: 200,
  marginTop: 12,
  marginLeft: 76,
  marginRight: 24,
  marginBottom: 42,
};
const FILL = tint(COLOURS.blue, 0.6);
/** Past this many, bars would be too thin to tell apart, and one outline takes their place. */
const MOST_BARS = 64;
const MOST_TICKS = 8;

interface Measure {
  name: string;
  title: string;
  label: string;
  /** By coordinator. */
  values: number[];
  format: (value: number) => string;
}

/** A chart for each measure that is not 0 throughout. One coordinator needs none. */
export function coordinatorFigures({ coordination: { coordinators }, scenario }: RunResult): Figure[] {
  if (coordinators.length === 1) return [];
  const measures: Measure[] = [
    {
      name: 'busy',
      title: 'Time that each coordinator spent deciding',
      label: 'Busy (%)',
      values: coordinators.map(({ utilization }) => 100 * utilization),
      format: (percent) => formatNumber(percent, 2),
    },
    {
      name: 'reading',
      title: 'Time that each coordinator spent reading messages',
      label: 'Reading (%)',
      values: coordinators.map(({ readingUtilization }) => 100 * readingUtilization),
      format: (percent) => formatNumber(percent, 2),
    },
    {
      name: 'wait',
      title: "Wait in each coordinator's queue",
      label: timeLabel('Mean wait', scenario),
      values: coordinators.map(({ meanQueueWait }) => meanQueueWait),
      format: formatTime,
    },
    {
      name: 'messages',
      title: 'Messages that each coordinator sent and received',
      label: 'Messages',
      values: coordinators.map(({ messages }) => messages),
      format: formatNumber,
    },
  ];
  return measures.filter(({ values }) => values.some((value) => value > 0)).map(figureOf);
}

function figureOf({ name, title, label, values, format }: Measure): Figure {
  const numbers = [...values.keys()];
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return {
    name: `coordinator-${name}`,
    svg: draw({
      title,
      ...FRAME,
      x: axis('Coordinator', {
        domain: [-0.5, values.length - 0.5],
        ticks: thinned(numbers, MOST_TICKS),
        tickFormat: formatTick,
      }),
      y: axis(label, { labelOffset: 68, grid: true, nice: true, ticks: 4, tickFormat: formatTick }),
      marks: [
        values.length <= MOST_BARS
          ? Plot.rectY(values, {
              x1: numbers.map((at) => at - 0.4),
              x2: numbers.map((at) => at + 0.4),
              fill: FILL,
            })
          : Plot.areaY(values, { curve: 'step', fill: FILL }),
        Plot.ruleY([0]),
      ],
    }),
    caption: `The least is ${format(least)}. The most is ${format(most)}, at coordinator ${values.indexOf(most)}.`,
    data: { header: ['Coordinator', label], rows: values.map((value, number) => [number, format(value)]) },
  };
}
