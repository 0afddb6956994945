/** The outcome of tuning on one screen: the advice, how sure it is, and the next command. The report has the rest. */
import { join } from 'node:path';
import { shellWord } from '../core/support/shell-word.js';
import { plural, shortened } from '../core/support/words.js';
import { isRealMachine } from '../study/tune/goal.js';
import type { TuneOutcome } from '../study/tune/types.js';
import { BREAKS, paragraphs, wrapped } from './text-table.js';
import { briefCertainty } from './tune-report/findings.js';
import { headline } from './tune-report/headline.js';
import { threadsOption } from './tune-report/labels.js';

/** Of 24, with one left for the prompt. */
export const SCREEN_LINES = 23;

export function tuneSummary(outcome: TuneOutcome, folder: string, policyFile?: string): string {
  return paragraphs([
    wrapped(`${shortened(outcome.name)}: ${headline(outcome)}`),
    outcome.recommended ? wrapped(briefCertainty(outcome).join(' ')) : [],
    [...wrapped(`The rest is in ${join(folder, 'report.html')}.`), ...nextStep(outcome, folder, policyFile)],
  ]);
}

function nextStep({ recommended, plan }: TuneOutcome, folder: string, policyFile?: string): string[] {
  if (!recommended) return [];
  const tuned = shellWord(join(folder, 'tuned.yaml').replace(/^-/, './-'));
  const policy = policyFile === undefined ? '' : ` --policy ${shellWord(policyFile)}`;
  if (!isRealMachine(plan.scenario))
    return ['Next, look at a run in these pools:', `  numapool run ${tuned}${policy}`];
  const areAlike = new Set(plan.jobs?.parallelism).size === 1;
  return [
    'Next, try it on the machine, where the gain over plain Linux may be smaller:',
    `  numapool ${policy ? 'launch' : 'trial'} JOBS --scenario ${tuned}${policy} ${threadsOption(plan)}`,
    ...(areAlike ? [] : ['A job that wants more or fewer threads can begin its line with [threads=N].']),
  ];
}

/** The warnings and notes for standard error. If they need more lines than there are, the later ones are only counted. */
export function tuneMessages({ warnings, notes }: TuneOutcome, lines: number): string[] {
  const messages = [
    ...warnings.map(({ code, message }) => `warning (${code}): ${message}`),
    ...notes.map((text) => `note: ${text}`),
  ];
  for (let shown = messages.length; ; shown--) {
    const codes = [...new Set(warnings.slice(shown).map(({ code }) => code))];
    const opening = codes.length > 0 ? `warning (${codes.join(', ')})` : 'note';
    const rest = messages.length - shown;
    const kept = [
      ...messages.slice(0, shown),
      ...(rest > 0 ? [`${opening}: the report has ${plural(rest, 'more message')}`] : []),
    ];
    if (shown === 0 || kept.flatMap((text) => wrapped(text, undefined, BREAKS.message)).length <= lines)
      return kept;
  }
}
