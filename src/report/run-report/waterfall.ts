import * as Plot from '@observablehq/plot';
import type { Cost } from '../../core/run/cost.js';
import { timeLabel } from '../../core/scenario/time-unit.js';
import type { Scenario } from '../../core/schema/scenario.js';
import { axis, draw, WIDTH } from '../charts/draw.js';
import { COLOURS, GREY, tint } from '../charts/palette.js';
import { type CostRow, costRows, costTable } from '../cost-summary.js';
import type { Figure } from '../html/figure.js';

const ROW_HEIGHT = 44;
const FILLS = { level: tint(COLOURS.blue, 0.6), rise: COLOURS.vermilion, fall: COLOURS.green };

/** From the mean response time with free coordination to the scenario's, a bar for each cause. None without a cause. */
export function waterfallFigures(cost: Cost, scenario: Scenario): Figure[] {
  const rows = costRows(cost);
  if (cost.steps.length === 0 || rows.every(({ mean }) => mean === null)) return [];
  const bars = rows.flatMap(barOf);
  const whiskers = bars.filter(({ halfWidth }) => halfWidth > 0);
  const inRow = { y: 'label', insetTop: 20, insetBottom: 6 };
  return [
    {
      name: 'cost',
      svg: draw({
        title: 'What coordination adds, cause by cause',
        width: WIDTH.narrow,
        marginTop: 4,
        marginLeft: 16,
        marginRight: 24,
        marginBottom: 42,
        height: 46 + ROW_HEIGHT * rows.length,
        x: axis(timeLabel('Mean response time', scenario), { ticks: 5, zero: true, grid: true, nice: true }),
        y: { domain: rows.map(({ label }) => label), axis: null, padding: 0 },
        color: { type: 'identity' },
        marks: [
          Plot.barX(bars, { ...inRow, x1: 'from', x2: 'to', fill: 'fill' }),
          Plot.tickX(bars, { ...inRow, x: 'to', stroke: GREY }),
          Plot.ruleY(whiskers, {
            y: 'label',
            dy: 7,
            x1: ({ to, halfWidth }) => to - halfWidth,
            x2: ({ to, halfWidth }) => to + halfWidth,
            strokeWidth: 1.5,
          }),
          Plot.text(rows, { y: 'label', dy: -11, frameAnchor: 'left', textAnchor: 'start', text: 'label' }),
          Plot.text(rows, { y: 'label', dy: -11, frameAnchor: 'right', textAnchor: 'end', text: figureOf }),
        ],
      }),
      caption: `Each cause's bar begins where the last one ended. Red adds time, and green saves it.${whiskers.length > 0 ? " A black line is the 90% interval of the bar's length." : ''}`,
      data: costTable(cost, scenario),
    },
  ];
}

interface Bar {
  label: string;
  from: number;
  to: number;
  halfWidth: number;
  fill: string;
}

function barOf({ kind, label, added, halfWidth, mean }: CostRow): Bar[] {
  if (mean === null) return [];
  if (kind !== 'step' || added === null)
    return [{ label, from: 0, to: mean, halfWidth: 0, fill: FILLS.level }];
  return [
    {
      label,
      from: mean - added,
      to: mean,
      halfWidth: halfWidth ?? 0,
      fill: added < 0 ? FILLS.fall : FILLS.rise,
    },
  ];
}

function figureOf({ kind, added, change, meanText }: CostRow): string {
  if (added === null) return meanText;
  return kind === 'total' ? `${meanText} (${change})` : change;
}
