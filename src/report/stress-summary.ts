/** What `stress` prints. */
import { allOf, formatEstimate, formatNumber, plural, quote } from '../core/support/words.js';
import type { CaseCounts, Coverage } from '../study/stress/coverage.js';
import type { Finding, PanelRow } from '../study/stress/panel/panel.js';
import { BREAKS, indented, paragraphs, textTable, wrapped } from './text-table.js';

export interface SavedFailure {
  /** The number of a case, or the name of one of the panel's scenarios. */
  case: number | string;
  rule: string;
  run: string;
  detail: string;
  /** How many are left after shrinking, if they are listed. */
  jobs?: number;
  /** The file that shows it, and the command that runs that. */
  scenario: string;
  command: string;
}

export function failureSummary(failure: SavedFailure, seed: number, isNewFile: boolean): string {
  const { case: name, rule, run, detail, jobs, scenario, command } = failure;
  const subject = typeof name === 'number' ? `Case ${name}` : `The scenario ${quote(name)}`;
  const size = jobs === undefined ? '' : ` to ${plural(jobs, 'job')}`;
  const saved = isNewFile
    ? `Shrunk${size} and saved as ${scenario}.`
    : `No smaller case than ${scenario} was found.`;
  return paragraphs([
    [`${subject} from seed ${seed} broke this rule: ${rule}.`, `Run ${run}: ${detail}`],
    [`${saved} Replay it with:`, ...indented([command])],
  ]);
}

export function coverageSummary({ features, rareEvents }: Coverage): string {
  return paragraphs([reached('Features', features), reached('Rare events', rareEvents)]);
}

function reached(heading: string, counts: CaseCounts): string[] {
  const names = Object.keys(counts);
  const had = names.filter((name) => counts[name] > 0);
  const missed = names.filter((name) => counts[name] === 0);
  const listed = (items: string[]): string[] => indented(wrapped(items.join(', '), 76, BREAKS.list));
  return [
    `${heading} reached: ${had.length} of ${names.length}${had.length > 0 ? ', each in this many cases' : ''}`,
    ...(had.length > 0 ? listed(had.map((name) => `${name} (${counts[name]})`)) : []),
    ...(missed.length > 0 ? [`${heading} not reached`, ...listed(missed)] : []),
  ];
}

export interface SavedFinding extends Omit<Finding, 'scenario'> {
  /** The file that shows it, and the command that runs that. */
  scenario: string;
  command: string;
}

export function judgementSummary(findings: readonly SavedFinding[], rows: readonly PanelRow[]): string {
  const where = rows.length > 1 ? plural(rows.length, 'ordinary scenario') : 'your scenario';
  const outcome = findings.length > 0 ? plural(findings.length, 'finding') : 'no findings';
  return paragraphs([
    [`Against the built-in rule, on ${where}: ${outcome}.`],
    ...findings.map(({ code, message, seenIn: [best, ...others], command }) => {
      const also = others.length > 0 ? ` It also shows in ${allOf(others.map(quote))}.` : '';
      const lines = [...wrapped(`${message}${also} To see it, run:`), ...indented([command])];
      return [`Finding (${code}), in ${quote(best)}`, ...indented(lines)];
    }),
    [
      'Mean response time on the same jobs, with a 90% interval for the change',
      ...indented(
        textTable([['Scenario', 'The policy', 'Built-in', 'Policy', 'Change'], ...rows.map(cellsOf)], 2),
      ),
    ],
  ]);
}

function cellsOf({ name, verdict, builtIn, policy, halfWidth }: PanelRow): string[] {
  const means = [builtIn, policy].map((mean) => (mean === null ? 'saturated' : formatEstimate(mean)));
  if (!builtIn || policy === null) return [name, verdict, ...means, ''];
  const percent = (time: number): string => `${formatNumber((100 * Math.abs(time)) / builtIn, 1)}%`;
  const change = `${policy < builtIn ? '-' : '+'}${percent(policy - builtIn)}`;
  return [name, verdict, ...means, halfWidth === null ? change : `${change} ± ${percent(halfWidth)}`];
}
