/** One job's story and the parts of its time, for the terminal. */
import { decimalExponent } from '../core/kernel/math.js';
import type { JobParts } from '../core/run/critical-path.js';
import type { Explanation } from '../core/run/explain.js';
import { timeLabel } from '../core/scenario/time-unit.js';
import type { Scenario } from '../core/schema/scenario.js';
import { formatNumber, formatPercent } from '../core/support/words.js';
import { indented, textTable, wrapped } from './text-table.js';

const PART_LABELS: Record<keyof JobParts, string> = {
  messages: 'Messages on their way',
  probes: 'Messages: waiting for answers to probes',
  reading: 'Messages: waiting for them to be read',
  faults: 'Faults: late messages and pauses',
  admission: 'Queueing for admission',
  decisionQueue: 'Queueing for a decision',
  processorQueue: 'Queueing for a processor',
  decisions: 'Decisions',
  work: 'Work',
  io: 'Waiting for I/O',
  inPool: 'Overhead: distance within the pool',
  spanning: 'Overhead: spanning pools',
  move: 'Overhead: moving',
  switches: 'Overhead: switches',
  memoryStall: 'Overhead: memory stalls',
};

const TEXT_WIDTH = 76;

export function explanationSummary(explanation: Explanation, scenario: Scenario): string[] {
  const { job, replication, isMeasured, response, story, parts } = explanation;
  // Every time has the same decimals, which give the response time five digits.
  const decimals = Math.min(6, Math.max(0, 4 - decimalExponent(response)));
  const times = story.map(({ time }) => formatNumber(time, decimals));
  const width = Math.max(...times.map(({ length }) => length));
  const lines = story.flatMap(({ text }, index) =>
    wrapped(text, TEXT_WIDTH - width).map(
      (line, at) => `${(at === 0 ? times[index] : '').padStart(width)}  ${line}`,
    ),
  );
  const labels = {
    ...PART_LABELS,
    ...(scenario.policy.inPool === 'fluid' && { processorQueue: 'Queueing: sharing processors' }),
  };
  const row = (label: string, time: number): string[] => [
    label,
    formatNumber(time, decimals),
    formatPercent(time / response),
  ];
  const rows = (Object.keys(labels) as (keyof JobParts)[]).flatMap((part) =>
    parts[part] === 0 ? [] : [row(labels[part], parts[part])],
  );
  const ofReplication = scenario.run.replications > 1 ? ` of replication ${replication}` : '';
  return [
    `Job ${job}${ofReplication}${isMeasured ? '' : ' (in the warm-up, so it counts in none of the figures above)'}`,
    ...indented([
      ...lines,
      '',
      ...textTable([
        ['Where its time went', timeLabel('Time', scenario), 'Share'],
        ...rows,
        row('Response time', response),
      ]),
      '',
      'Of threads that ran side by side, the one that ended last is counted.',
    ]),
  ];
}
