import { estimate } from '../core/statistics/interval.js';
import { formatEstimate, plural } from '../core/support/words.js';
import { formatCpuList } from '../core/topology/cpu-list.js';
import type { MeasuredValues } from '../core/topology/template.js';
import type { Fits, FittedShare, TimedSpread } from '../launch/calibrate/fit.js';
import type { FittedBandwidth, TimedCrowding } from '../launch/calibrate/fit-bandwidth.js';
import { MACHINE_BANDWIDTH, SHARES } from '../launch/calibrate/spreads.js';
import { indented, paragraphs, textTable, wrapped } from './text-table.js';

export interface Calibration {
  command: string[];
  threads: number;
  rounds: number;
  spreads: TimedSpread[];
  /** Alone and among copies, or empty. */
  crowdings: TimedCrowding[];
  fits: Fits;
}

function cpusOf({ processors, neighbours }: TimedCrowding): string {
  return formatCpuList([processors, ...neighbours].flat().flatMap(({ cpus }) => cpus));
}

export function calibrationSummary({ rounds, spreads, crowdings, fits }: Calibration): string {
  const rows = [...spreads, ...crowdings].map((run) => {
    const { mean, halfWidth } = estimate(run.seconds);
    return [run.name, cpusOf(run), String(run.processors.length), formatEstimate(mean, halfWidth)];
  });
  return paragraphs([
    [`${plural(rounds, 'round')}${rounds > 1 ? '; intervals are 90%' : ''}`],
    indented(textTable([['Run', 'CPUs', 'Threads', 'Seconds'], ...rows], 2)),
    [
      ...SHARES.flatMap((share) => wrapped(`${share}: ${shareText(fits[share])}.`)),
      ...wrapped(`bandwidth: ${bandwidthText(fits.bandwidth)}.`),
    ],
  ]);
}

function shareText({ value, estimate, remark }: FittedShare): string {
  const measured = value === null || !estimate ? undefined : formatEstimate(value, estimate.halfWidth);
  return [measured, remark].filter(Boolean).join('; ');
}

function bandwidthText({ value, interval, remark = '' }: FittedBandwidth): string {
  if (!interval) return remark;
  const [least, most] = interval;
  const range = most === null ? `${least}% or more` : `${least}% to ${most}%`;
  return `a thread asks for ${value}% of the machine's (${range}), ${remark}`;
}

/** The scenario sets only what was measured, since `tune` trusts what a scenario sets. */
export function measuredValues({ fits }: Calibration): MeasuredValues {
  const measured: MeasuredValues = {};
  for (const share of SHARES) {
    const { value } = fits[share];
    if (value !== null) measured[share] = `${value} # Measured: ${shareText(fits[share])}.`;
  }
  if (fits.bandwidth.value)
    measured.bandwidth = {
      system: `${MACHINE_BANDWIDTH} # In percent, since GB/s were not measured.`,
      workload: `${fits.bandwidth.value} # Measured: ${bandwidthText(fits.bandwidth)}.`,
    };
  return measured;
}

/** What `--json` prints. */
export function calibrationFacts({ fits, spreads, crowdings, ...settings }: Calibration): object {
  const byShare = (fact: (fitted: FittedShare) => unknown): object =>
    Object.fromEntries(SHARES.map((share) => [share, fact(fits[share])]));
  const factsOf = (run: TimedCrowding): object => {
    const { name, processors, seconds, cpuSeconds } = run;
    return { name, cpus: cpusOf(run), threads: processors.length, seconds, cpuSeconds };
  };
  const { value, interval, slowdown, remark } = fits.bandwidth;
  return {
    ...settings,
    overheads: byShare(({ value }) => value),
    estimates: byShare(({ estimate }) => estimate),
    remarks: { ...byShare(({ remark }) => remark ?? null), bandwidth: remark },
    bandwidth: { system: MACHINE_BANDWIDTH, workload: value, interval, slowdown },
    spreads: spreads.map(factsOf),
    copies: crowdings.map(factsOf),
  };
}
