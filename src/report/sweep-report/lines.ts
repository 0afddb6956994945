import { groupsOf } from '../../study/sweep/groups.js';
import type { Metric } from '../../study/sweep/metrics.js';
import {
  type AxisValue,
  BUILT_IN_POLICY,
  POLICY_KEY,
  type SweepAxis,
  type SweepOutcome,
  type SweepPoint,
  VARIANT_KEY,
} from '../../study/sweep/types.js';
import type { CurveChart, CurvePoint } from '../charts/curves.js';
import { axisLabel, valueInWords } from './labels.js';

/** The points that differ along a chart's x axis alone, in that axis's order. */
export interface Line {
  label: string;
  points: SweepPoint[];
}

/** Variants with names such as "40" and "120" stand for those numbers. */
function valuesAlong(axis: SweepAxis): AxisValue[] {
  const { key, values } = axis;
  if (key === VARIANT_KEY && values.every((name) => /^(0|[1-9]\d*)(\.\d*[1-9])?$/.test(String(name))))
    return values.map(Number);
  return values.map((value) => (typeof value === 'number' ? value : valueInWords(axis, value)));
}

/** The first axis, unless that compares designs by name: those are better drawn as lines against a number. */
function preferred(axes: readonly SweepAxis[], compare: string | null): SweepAxis | undefined {
  const isNumeric = (axis: SweepAxis): boolean =>
    valuesAlong(axis).some((value) => typeof value === 'number');
  return (axes[0]?.key === compare && axes.find(isNumeric)) || axes[0];
}

/** What each key is to a chart. One with a single value is only a condition, unless the sweep has a single point. */
function rolesOf({ axes, compare }: SweepOutcome): {
  along: SweepAxis;
  lines: SweepAxis[];
  fixed: SweepAxis[];
} {
  const varied = axes.filter(({ values }) => values.length > 1);
  const along = preferred(varied, compare) ?? axes.find(({ key }) => key === compare) ?? axes[0];
  return {
    along,
    lines: varied.filter((axis) => axis !== along),
    fixed: axes.filter((axis) => axis !== along && !varied.includes(axis)),
  };
}

/** A policy goes by its own name if it has one, with its file's if that would be mistaken for another. */
function namerOf({ points }: SweepOutcome): (axis: SweepAxis, value: AxisValue) => AxisValue {
  const names = new Map<AxisValue, string>();
  for (const { values, replications } of points) {
    for (const run of replications) {
      if (run.status !== 'failed' && run.policyName) names.set(values[POLICY_KEY], run.policyName);
    }
  }
  return ({ key, values }, value) => {
    const name = key === POLICY_KEY && names.get(value);
    if (!name) return value;
    const namesakes = values.filter((other) => (names.get(other) ?? other) === name);
    return namesakes.length > 1 ? `${name} (${value})` : name;
  };
}

export function linesOf(outcome: SweepOutcome): Line[] {
  const { along, lines } = rolesOf(outcome);
  const named = namerOf(outcome);
  return groupsOf(outcome, along.key).flatMap((points) => {
    const { values } = points[0];
    // The built-in rules read no params, so one line stands for all values of those.
    const unread = values[POLICY_KEY] === BUILT_IN_POLICY ? lines.filter(isParam) : [];
    if (unread.some((axis) => values[axis.key] !== axis.values[0])) return [];
    const shown = lines.filter((axis) => !unread.includes(axis));
    return {
      label: shown.map((axis) => valueInWords(axis, named(axis, values[axis.key]))).join(' · '),
      points,
    };
  });
}

const isParam = ({ key }: SweepAxis): boolean => key.startsWith('policy.params');

/** What the axes give to a chart of the lines. */
export function layoutOf(outcome: SweepOutcome): Pick<CurveChart, 'along' | 'legendTitle' | 'conditions'> {
  const { along, lines, fixed } = rolesOf(outcome);
  // If `--set` has pinned the file's x axis, the file's label and scale are not those of the key that replaces it.
  const { xLabel, xScale } = along === preferred(outcome.axes, outcome.compare) ? outcome.chart : {};
  const named = namerOf(outcome);
  const values = valuesAlong({ ...along, values: along.values.map((value) => named(along, value)) });
  return {
    along: { label: xLabel ?? axisLabel(along, outcome), values, scale: xScale },
    legendTitle: lines.map((axis) => axisLabel(axis, outcome)).join(' · '),
    conditions: fixed.map((axis) => `${axisLabel(axis, outcome)} = ${valueInWords(axis, axis.values[0])}`),
  };
}

export function curvePointOf({ measures, status }: SweepPoint, metric: Metric, isBest: boolean): CurvePoint {
  const measure = measures?.[metric];
  return { value: measure?.mean ?? null, halfWidth: measure?.interval?.halfWidth, status, isBest };
}
