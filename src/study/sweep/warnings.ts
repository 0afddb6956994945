/** Reasons to distrust a point, and the few sentences in which a whole sweep gives them. */
import { tooShortWarnings } from '../../core/statistics/too-short.js';
import { isForecast, type Warning } from '../../core/support/warning.js';
import { plural } from '../../core/support/words.js';
import { samplesOf } from './compare.js';
import type { Grid, GridPoint } from './grid.js';
import { describePoint } from './groups.js';
import type { ReplicationOutcome, SweepAxis, SweepPoint } from './types.js';

/** Messages hold each point's own figures, so a large sweep could have thousands of one code. */
const MOST_OF_A_CODE = 3;

export function pointWarnings(
  { scenario, reading, warnings }: GridPoint,
  replications: ReplicationOutcome[],
  status: SweepPoint['status'],
): Warning[] {
  const runs = replications.filter((run) => run.status !== 'failed');
  const ofRuns = runs.flatMap((run) => run.warnings ?? []);
  const firstOfEachCode = ofRuns.filter((each) => each === ofRuns.find(({ code }) => code === each.code));
  const samples = status === 'ok' && samplesOf({ scenario, replications }, 'mean');
  return [
    ...warnings.filter((warning) => !isForecast(warning)),
    ...firstOfEachCode,
    ...(samples ? tooShortWarnings(scenario, reading.processors, samples, runs[0]) : []),
  ];
}

export function sweepWarnings({ axes, warnings, policyWarnings }: Grid, points: SweepPoint[]): Warning[] {
  return [...warnings, ...policyWarnings, ...summarised(points, axes)];
}

function summarised(points: SweepPoint[], axes: SweepAxis[]): Warning[] {
  const byCode = new Map<Warning['code'], Map<string, SweepPoint[]>>();
  for (const point of points) {
    for (const { code, message } of point.warnings) {
      const messages = byCode.get(code) ?? new Map<string, SweepPoint[]>();
      byCode.set(code, messages.set(message, [...(messages.get(message) ?? []), point]));
    }
  }
  return [...byCode].flatMap(([code, messages]) => {
    const texts = [...messages].slice(0, MOST_OF_A_CODE).map(([message, [first, ...others]]) => {
      if (others.length + 1 === points.length) return message;
      const more = others.length > 0 ? ` and ${plural(others.length, 'other point')}` : '';
      return `at ${describePoint(first, axes)}${more}: ${message}`;
    });
    const rest = new Set([...messages.values()].slice(MOST_OF_A_CODE).flat()).size;
    if (rest > 0)
      texts.push(
        `likewise at ${plural(rest, 'more point')}; summary.csv marks them, and --json has each message`,
      );
    return texts.map((message) => ({ code, message }));
  });
}
