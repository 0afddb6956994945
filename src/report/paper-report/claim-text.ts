import { formatNumber, formatPercent, plural } from '../../core/support/words.js';
import type { JudgedCase, JudgedClaim, Reproduction, Unit } from '../../study/reproduce/types.js';
import { csvLines } from '../csv.js';
import { indented, wrapped } from '../text-table.js';
import { lettersIn } from './letters.js';

const FORMATS: Record<Unit, (value: number) => string> = {
  time: (value) => formatNumber(value, 1),
  threads: (value) => formatNumber(value, 2),
  share: (value) => formatPercent(value, Math.abs(value) < 0.01 ? 2 : 1),
  rate: (value) => formatNumber(value, 5),
  count: formatNumber,
};

/** "7.6% ± 0.4%", or what there is in place of a number. */
export function formatCase({ value, halfWidth }: JudgedCase, unit: Unit): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'no value' : 'unbounded (saturated)';
  return halfWidth === null ? FORMATS[unit](value) : `${FORMATS[unit](value)} ± ${FORMATS[unit](halfWidth)}`;
}

export function notReproduced(claims: readonly JudgedClaim[]): JudgedClaim[] {
  return claims.filter(({ verdict }) => verdict === 'not reproduced');
}

export const QUICK_RUN =
  'This was a quick run. Its intervals are wide, and a full run can give other verdicts.';

/** For the terminal: the count, and each claim that did not come out. The list is long, so both ends tell of a quick run. */
export function claimSummary({ claims, isQuick }: Pick<Reproduction, 'claims' | 'isQuick'>): string {
  const missed = notReproduced(claims);
  const details = missed.flatMap(
    ({ section, statement, measure, unit, paper, tolerance, cases: [worst], isMarginal }) => [
      '',
      ...wrapped(`Not reproduced${isMarginal ? ' (marginal)' : ''}, section ${section}: ${statement}`),
      ...indented(
        [
          `${measure}${worst.label && ` (${worst.label})`}`,
          `Ours: ${formatCase(worst, unit)}. The paper: ${paper} (${tolerance}).`,
        ].flatMap((line) => wrapped(line)),
      ),
    ],
  );
  const letters = lettersIn(details.join(' ')).flatMap((sentence) => wrapped(sentence));
  return [
    `Reproduced ${claims.length - missed.length} of the paper's ${plural(claims.length, 'claim')}${isQuick ? ' in a quick run' : ''}.`,
    ...(letters.length > 0 ? ['', ...letters] : []),
    ...details,
    ...(isQuick
      ? ['', ...wrapped(`${QUICK_RUN} For a full run, leave out --quick and choose another folder.`)]
      : []),
  ].join('\n');
}

/** A row for each case of each claim. */
export function claimsCsv(claims: readonly JudgedClaim[]): string {
  const rows = claims.flatMap(({ id, section, statement, measure, unit, paper, tolerance, verdict, cases }) =>
    cases.map(({ label, value, halfWidth, holds }) => [
      ...[id, section, statement, measure, unit, paper, tolerance, verdict],
      ...[label, Number.isFinite(value) ? value : null, halfWidth, holds],
    ]),
  );
  const header = 'claim,section,statement,measure,unit,paper,tolerance,verdict,case,value,halfWidth,holds';
  return csvLines([header.split(','), ...rows]);
}
