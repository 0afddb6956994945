import type { Fitted, TimedSpread } from '../launch/calibrate/fit.js';
import { SHARES, type ShareName } from '../launch/calibrate/spreads.js';
import { estimate } from '../stats/interval.js';
import { formatEstimate, plural } from '../support/words.js';
import { formatCpuList } from '../topology/cpu-list.js';
import type { MeasuredShares } from '../topology/template.js';
import { indented, paragraphs, textTable, wrapped } from './text-table.js';

export interface Calibration {
  command: string[];
  threads: number;
  rounds: number;
  spreads: TimedSpread[];
  fits: Record<ShareName, Fitted>;
}

const cpusOf = ({ processors }: TimedSpread): string => formatCpuList(processors.flatMap(({ cpus }) => cpus));

export function calibrationSummary({ threads, rounds, spreads, fits }: Calibration): string {
  const rows = spreads.map((spread) => {
    const { mean, halfWidth } = estimate(spread.seconds);
    return [spread.name, cpusOf(spread), formatEstimate(mean, halfWidth)];
  });
  return paragraphs([
    [`${plural(threads, 'thread')}, ${plural(rounds, 'round')}${rounds > 1 ? '; intervals are 90%' : ''}`],
    indented(textTable([['Threads', 'CPUs', 'Seconds'], ...rows], 2)),
    SHARES.flatMap((share) => wrapped(`${share}: ${fittedText(fits[share])}.`)),
  ]);
}

function fittedText({ value, estimate, remark }: Fitted): string {
  const measured = value === null || !estimate ? undefined : formatEstimate(value, estimate.halfWidth);
  return [measured, remark].filter(Boolean).join('; ');
}

/** The scenario sets only what was measured, since `tune` trusts what a scenario sets. */
export function measuredShares({ fits }: Calibration): MeasuredShares {
  return Object.fromEntries(
    SHARES.flatMap((share) => {
      const { value } = fits[share];
      return value === null ? [] : [[share, `${value} # Measured: ${fittedText(fits[share])}.`]];
    }),
  );
}

/** What `--json` prints. */
export function calibrationFacts({ fits, spreads, ...settings }: Calibration): object {
  const byShare = (fact: (fitted: Fitted) => unknown): object =>
    Object.fromEntries(SHARES.map((share) => [share, fact(fits[share])]));
  return {
    ...settings,
    overheads: byShare(({ value }) => value),
    estimates: byShare(({ estimate }) => estimate),
    remarks: byShare(({ remark }) => remark ?? null),
    spreads: spreads.map((spread) => ({ name: spread.name, cpus: cpusOf(spread), seconds: spread.seconds })),
  };
}
