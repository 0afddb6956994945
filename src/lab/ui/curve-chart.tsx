import type { VNode } from 'preact';
import { formatEstimate } from '../../core/support/words.js';
import { isWide, linearTicks, logTicks, type Scale, scaleOf, spacedOut } from '../../report/charts/scales.js';
import type { Curve, CurvePoint } from '../results/curve.js';
import type { Settings } from '../scenario/input.js';

const PLOT = { width: 300, height: 160, left: 48, right: 288, top: 16, bottom: 140 };
const LABEL = { leastWidth: 27, characterWidth: 8, height: 18 };
const MOST_Y_STEPS = 5;

/** The margin is too narrow for a long number in full. */
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

interface Axis {
  scale: Scale;
  ticks: number[];
}

function meansOf(points: CurvePoint[]): { meanSize: number; mean: number; halfWidth: number }[] {
  return points.flatMap(({ meanSize, result }) =>
    typeof result === 'object' ? { meanSize, ...result } : [],
  );
}

function sizeAxis(points: CurvePoint[]): Axis {
  const sizes = points.map(({ meanSize }) => meanSize).sort((one, other) => other - one);
  const scale = scaleOf([sizes.at(-1) ?? 1, sizes[0]], [PLOT.left, PLOT.right], true);
  const widthOf = (size: number): number =>
    Math.max(LABEL.leastWidth, LABEL.characterWidth * compact.format(size).length);
  return { scale, ticks: spacedOut(sizes, scale, widthOf) };
}

function timeAxis(points: CurvePoint[]): Axis {
  const means = meansOf(points);
  if (means.length === 0) return { scale: () => PLOT.bottom, ticks: [] };
  const low = 0.95 * Math.min(...means.map(({ mean, halfWidth }) => Math.max(mean / 2, mean - halfWidth)));
  const high = 1.02 * Math.max(...means.map(({ mean, halfWidth }) => mean + halfWidth));
  const isLog = isWide(low, high);
  const scale = scaleOf([low, high], [PLOT.bottom, PLOT.top], isLog);
  const ticks = isLog ? logTicks(low, high) : linearTicks(low, high, MOST_Y_STEPS);
  return { scale, ticks: spacedOut(ticks, scale, () => LABEL.height) };
}

const isTooShort = ({ result }: CurvePoint): boolean => typeof result === 'object' && result.isTooShort;

function describe({ label, result }: CurvePoint): string {
  if (typeof result !== 'object') return `${label}: ${result ?? 'running'}`;
  return `${label}: ${formatEstimate(result.mean, result.halfWidth || null)}${result.isTooShort ? ', too short a run' : ''}`;
}

/** What the curve's unusual marks stand for. */
export function notesOn({ points, basis }: Curve, pinned?: Curve): string {
  const notes = [
    pinned && pinned.basis !== basis && 'The dashed line is the pinned setting.',
    points.some(({ result }) => result === 'saturated') && 'A cross is a saturated run.',
    points.some(({ label }) => / (and|to) /.test(label)) && 'Unequal pools are drawn at their mean size.',
    points.some(isTooShort) && 'An orange point’s run is too short to trust.',
    points.some(({ result }) => result === 'refused') &&
      'Sizes with no point do not suit the other settings.',
  ];
  return notes.filter(Boolean).join(' ');
}

export function CurveChart({
  curve,
  pinned,
  onPick,
}: {
  curve: Curve;
  pinned?: Curve;
  onPick(settings: Settings): void;
}): VNode {
  const { points } = curve;
  const before = pinned && pinned.basis !== curve.basis ? pinned.points : [];
  const { scale: x, ticks: xTicks } = sizeAxis([...points, ...before]);
  const { scale: y, ticks: yTicks } = timeAxis([...points, ...before]);
  const lineOf = (own: CurvePoint[]): string =>
    meansOf(own)
      .map(({ meanSize, mean }) => `${x(meanSize)},${y(mean)}`)
      .join(' ');
  const isComplete = points.every(({ result }) => result);
  return (
    <svg
      class="curve"
      viewBox={`0 0 ${PLOT.width} ${PLOT.height}`}
      role="img"
      data-complete={isComplete}
      aria-label={`Mean response time by pool size. ${points.map(describe).join('; ')}`}
    >
      {yTicks.map((value) => (
        <g key={value} transform={`translate(0 ${y(value)})`}>
          <line class="grid" x1={PLOT.left - 8} x2={PLOT.width} />
          <text x={PLOT.left - 13} dy="4" text-anchor="end">
            {compact.format(value)}
          </text>
        </g>
      ))}
      {xTicks.map((value) => (
        <text key={value} x={x(value)} y={PLOT.height - 4} text-anchor="middle">
          {compact.format(value)}
        </text>
      ))}
      <polyline class="pinned" points={lineOf(before)} />
      <polyline points={lineOf(points)} />
      {points.map((point) => {
        const { meanSize, result, isCurrent, settings } = point;
        const left = x(meanSize);
        return (
          // biome-ignore lint/a11y/noStaticElementInteractions: the slider for pool size does the same by keyboard
          <g
            key={meanSize}
            class={`point ${isCurrent ? 'current' : ''} ${isTooShort(point) ? 'doubtful' : ''}`}
            onClick={() => onPick(settings)}
          >
            <title>{describe(point)}</title>
            <rect x={left - 8} width="16" height={PLOT.bottom} rx="5" />
            {typeof result === 'object' && (
              <>
                <line
                  x1={left}
                  x2={left}
                  y1={y(result.mean - result.halfWidth)}
                  y2={y(result.mean + result.halfWidth)}
                />
                <circle cx={left} cy={y(result.mean)} r={isCurrent ? 5 : 3} />
              </>
            )}
            {result === 'saturated' && <path d={`M${left - 3.5} 3l7 7m0-7l-7 7`} />}
          </g>
        );
      })}
    </svg>
  );
}
