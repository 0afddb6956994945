/** What a scenario's `timeUnit` means for reading it and for labelling its results. */
import { toTicks } from '../kernel/ticks.js';
import { type Scenario, scenarioSchema } from '../schema/scenario.js';
import { inTimeUnit } from '../schema/written-time.js';
import { pathOf, valueAt } from './document.js';

type Timed = Pick<Scenario, 'timeUnit'>;

const UNITS_PER_SECOND = { s: 1, ms: 1e3, us: 1e6 };

/** The times for which 0 turns something off. The schema refuses the others below a tick. */
const OPTIONAL_TIMES = [
  'workload.initWork',
  'workload.finalWork',
  'policy.gang.alignCost',
  'overheads.cacheLoad',
  'overheads.moveCost',
  'coordination.latency',
  'coordination.decisionTime',
  'coordination.messageTime',
  'coordination.loadInterval',
  'faults.jitter',
];

/** Checks a scenario's data against the schema, with times such as `4ms` converted to its unit. */
export function parseScenario(data: unknown): ReturnType<typeof scenarioSchema.safeParse> {
  const unit = scenarioSchema.shape.timeUnit.safeParse(valueAt(data, ['timeUnit']));
  // A misspelt unit is one problem, and not one for every time.
  return inTimeUnit(unit.success ? unit.data : 'us', () => scenarioSchema.safeParse(data));
}

/** Without `timeUnit`, a log's second is one unit. */
export function unitsPerSecond({ timeUnit = 's' }: Timed): number {
  return UNITS_PER_SECOND[timeUnit];
}

/** "12.5 ms", or "12.5" without `timeUnit`. */
export function withUnit(time: string | number, { timeUnit }: Timed): string {
  return timeUnit ? `${time} ${timeUnit}` : String(time);
}

/** "Response time (ms)", or "Response time" without `timeUnit`. */
export function timeLabel(title: string, { timeUnit }: Timed): string {
  return timeUnit ? `${title} (${timeUnit})` : title;
}

export function notesOnTinyTimes(scenario: Scenario): string[] {
  return OPTIONAL_TIMES.flatMap((key) => {
    const time = valueAt(scenario, pathOf(key)) as number;
    if (!(time > 0) || toTicks(time) > 0) return [];
    return `${key} is ${withUnit(time, scenario)}, which rounds to 0: a tick is a millionth of a unit.`;
  });
}
