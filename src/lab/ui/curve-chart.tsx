import type { VNode } from 'preact';
import { formatEstimate } from '../../support/words.js';
import type { Curve, CurvePoint } from '../results/curve.js';
import { meansOf, PLOT, scalesFor } from '../results/curve-scales.js';
import type { Settings } from '../scenario/input.js';

function describe({ label, result }: CurvePoint): string {
  return `${label}: ${typeof result === 'object' ? formatEstimate(result.mean, result.halfWidth || null) : (result ?? 'running')}`;
}

export function CurveChart({
  curve,
  pinned,
  onPick,
}: {
  curve?: Curve;
  pinned?: Curve;
  onPick(settings: Settings): void;
}): VNode {
  const points = curve?.points ?? [];
  const before = pinned && pinned.basis !== curve?.basis ? pinned.points : [];
  const { x, y, xTicks, yTicks } = scalesFor([...points, ...before]);
  const lineOf = (own: CurvePoint[]): string =>
    meansOf(own)
      .map(({ meanSize, mean }) => `${x(meanSize)},${y(mean)}`)
      .join(' ');
  const isComplete = points.length > 0 && points.every(({ result }) => result);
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
          <g key={meanSize} class={isCurrent ? 'point current' : 'point'} onClick={() => onPick(settings)}>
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
      {points.some(({ result }) => result === 'saturated') && (
        <text class="saturated" x={PLOT.width} y={PLOT.bottom - 4} text-anchor="end">
          × saturated
        </text>
      )}
    </svg>
  );
}
