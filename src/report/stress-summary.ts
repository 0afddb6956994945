/** What `stress` prints when no rule is broken. */
import type { CaseCounts, Coverage } from '../study/stress/coverage.js';
import { BREAKS, indented, paragraphs, wrapped } from './text-table.js';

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
