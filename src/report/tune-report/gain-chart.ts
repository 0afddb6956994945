import * as Plot from '@observablehq/plot';
import { METRICS } from '../../study/sweep/metrics.js';
import { levelValue } from '../../study/tune/sensitivity.js';
import type { Configuration, SensitivityPoint, TuneResult } from '../../study/tune/types.js';
import { axis, draw, WIDTH } from '../charts/draw.js';
import type { LegendEntry } from '../charts/legend.js';
import { COLOURS, GREY } from '../charts/palette.js';
import type { Figure } from '../html/figure.js';
import { describeConfiguration, levelName } from './labels.js';

const SATURATED = { label: 'Saturated', symbol: 'triangle', colour: COLOURS.black, isHollow: true } as const;
const BREAK_EVEN = {
  label: 'These pools pay from here',
  swatch: 'dashed',
  colour: COLOURS.vermilion,
} as const;

/** The gain over one big pool against the overheads. */
export function gainFigure({ sensitivity, breakEven, metric }: TuneResult, divided: Configuration): Figure {
  const percent = (side: number) => (point: SensitivityPoint) =>
    point.gain === null ? Number.NaN : 100 * (point.gain + side * (point.halfWidth ?? 0));
  const saturated = sensitivity.filter(({ gain }) => gain === null);
  const breakEvens = breakEven && levelValue(breakEven) > 0 ? [breakEven] : [];
  const key: LegendEntry[] = [
    ...saturated.slice(0, 1).map(() => SATURATED),
    ...breakEvens.map(() => BREAK_EVEN),
  ];
  const x = levelValue;
  const svg = draw({
    title: 'Gain over one big pool',
    key,
    width: WIDTH.narrow,
    height: 270,
    marginLeft: 64,
    marginBottom: 44,
    x: axis(levelName(sensitivity[0]), { zero: true, insetRight: 12, ticks: 6 }),
    y: axis(`Cut in ${METRICS[metric].words} (%)`, {
      zero: true,
      nice: true,
      grid: true,
      insetTop: 12,
      labelOffset: 56,
    }),
    marks: [
      Plot.frame({ anchor: 'left' }),
      Plot.ruleY([0], { stroke: GREY }),
      Plot.ruleX(breakEvens, { x, stroke: BREAK_EVEN.colour, strokeDasharray: '4 3' }),
      Plot.ruleX(sensitivity, { x, y1: percent(-1), y2: percent(1), stroke: COLOURS.blue }),
      Plot.line(sensitivity, { x, y: percent(0), stroke: COLOURS.blue }),
      Plot.dot(sensitivity, { x, y: percent(0), fill: COLOURS.blue }),
      Plot.dot(saturated, { x, frameAnchor: 'top', symbol: SATURATED.symbol, stroke: SATURATED.colour }),
    ],
  });
  const hasIntervals = sensitivity.some(({ halfWidth }) => halfWidth !== null);
  const paying =
    hasIntervals && breakEvens.length > 0
      ? ' Pools are said to pay where the whole interval is above zero.'
      : '';
  const caption = `The gain of ${describeConfiguration(divided)}${hasIntervals ? ', with 90% intervals' : ''}. Below zero, one pool is faster.${paying}`;
  return { name: 'gain', svg, caption };
}
