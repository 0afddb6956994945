import type { PlotOptions } from '@observablehq/plot';
import { toUnits } from '../../core/kernel/ticks.js';
import type { Plan } from '../../core/scenario/plan.js';
import { timeLabel } from '../../core/scenario/time-unit.js';
import { axis, WIDTH } from '../charts/draw.js';
import type { Span } from './recording.js';

export const TIME_MARGINS = { marginLeft: 92, marginRight: 32, marginTop: 6, marginBottom: 42 };

export type TimeAxis = Pick<PlotOptions, 'x'> & { width: number };

/** The timeline and the loads share this, so that one lines up above the other. */
export function timeAxis({ from, to }: Span, { scenario }: Plan): TimeAxis {
  return {
    width: WIDTH.wide,
    ...TIME_MARGINS,
    x: axis(timeLabel('Simulated time', scenario), { domain: [toUnits(from), toUnits(to)], ticks: 10 }),
  };
}

export function ticksPerPixel({ from, to }: Span): number {
  return (to - from) / (WIDTH.wide - TIME_MARGINS.marginLeft - TIME_MARGINS.marginRight);
}
