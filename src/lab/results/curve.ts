/** Response time against pool size. */
import type { Plan } from '../../core/scenario/plan.js';
import { LAYOUT_KEYS } from '../../core/schema/system.js';
import { InputError } from '../../core/support/errors.js';
import type { LabInput } from '../scenario/input.js';
import { type Layout, layoutLabel, layoutsFor } from '../scenario/layouts.js';
import { planOfInput } from '../scenario/plan.js';
import { type Outcome, outcomeOf } from './outcome.js';

export interface CurvePoint extends Layout {
  /** Left out until its run ends. `refused` is a layout that the rest of the scenario does not allow. */
  result?: { mean: number; halfWidth: number; isTooShort: boolean } | 'saturated' | 'refused';
}

export interface Curve {
  /** All that its points have in common. While that stays the same, they need not be run again. */
  basis: string;
  points: CurvePoint[];
}

function resultOf({ metrics, isTooShort }: Outcome): CurvePoint['result'] {
  const { meanResponseTime: mean, responseTimeInterval: interval } = metrics;
  return mean === null ? 'saturated' : { mean, halfWidth: interval?.halfWidth ?? 0, isTooShort };
}

/** The plan's own point has its outcome, and the others have what an earlier curve knows of them. */
export function curveFor(plan: Plan, outcome: Outcome, earlier?: Curve): Curve {
  const noLayout = Object.fromEntries(LAYOUT_KEYS.map((key) => [key, undefined]));
  const basis = JSON.stringify({
    ...plan.scenario,
    system: { ...noLayout, ...plan.scenario.system, ...noLayout },
    digests: outcome.digests,
  });
  const known = earlier?.basis === basis ? earlier.points : [];
  const points = layoutsFor(plan).map((layout) => {
    const same = known.find(({ settings }) => JSON.stringify(settings) === JSON.stringify(layout.settings));
    if (layout.isCurrent) return { ...layout, result: resultOf(outcome) };
    return { ...layout, label: same?.label ?? layout.label, result: same?.result };
  });
  return { basis, points };
}

/** Runs the missing points, from the largest pools down, and yields the curve after each. */
export async function* fillCurve(curve: Curve, input: LabInput): AsyncGenerator<Curve> {
  const points = [...curve.points];
  for (const [index, point] of [...points.entries()].reverse()) {
    if (point.result) continue;
    try {
      const plan = await planOfInput(input, point.settings);
      points[index] = { ...point, label: layoutLabel(plan.machine), result: resultOf(await outcomeOf(plan)) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      points[index] = { ...point, result: 'refused' };
    }
    yield { ...curve, points: [...points] };
  }
}
