import type { VNode } from 'preact';
import { formatEstimate } from '../../core/support/words.js';
import type { Curve, CurvePoint } from '../results/curve.js';
import { meansOf, PLOT, scalesFor } from '../results/curve-scales.js';
import type { Settings } from '../scenario/input.js';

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
  const { x, y, xTicks, yTicks } = scalesFor([...points, ...before]);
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
      {yTicks.map(({ value, label }) => (
        <g key={value} transform={`translate(0 ${y(value)})`}>
          <line class="grid" x1={PLOT.left - 8} x2={PLOT.width} />
          <text x={PLOT.left - 13} dy="4" text-anchor="end">
            {label}
          </text>
        </g>
      ))}
      {xTicks.map(({ value, label }) => (
        <text key={value} x={x(value)} y={PLOT.height - 4} text-anchor="middle">
          {label}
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
