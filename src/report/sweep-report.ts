import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { formatNumber, plural } from '../core/support/words.js';
import { describePoint } from '../study/sweep/groups.js';
import { METRICS } from '../study/sweep/metrics.js';
import type { SweepOutcome } from '../study/sweep/types.js';
import { beside } from './html/figure.js';
import { type Content, markup, shortened } from './html/markup.js';
import { aside, headlines, page, section, warning, warningList } from './html/page.js';
import { scenarioListing } from './html/scenario-listing.js';
import { table } from './html/table.js';
import { writeReport } from './html/write-report.js';
import {
  bestOf,
  CHART_FILES,
  drawnLines,
  hasCoordinationCost,
  sweepFigures,
} from './sweep-report/figures.js';
import { formatMeasure, timeUnitOf } from './sweep-report/labels.js';
import { linesOf } from './sweep-report/lines.js';
import {
  ADMISSION_COLUMNS,
  COORDINATION_COLUMNS,
  DELAY_KEY,
  faultColumns,
  hasMemoryStalls,
  hasProtocols,
  MEMORY_COLUMNS,
  MOVE_COLUMNS,
  MOVE_COLUMNS_KEY,
  messageColumns,
  metricColumns,
  pointTable,
} from './sweep-report/point-table.js';
import { comparisonOf, verdicts } from './sweep-report/verdict.js';

const MOST_NOTES = 20;
/** A swept value can be a whole list of jobs. */
const LONGEST_VERDICT = 400;

/**
 * Writes `report.html` and its charts. They hold no host figures, so one study always gives the same bytes.
 * The `definitions` explain the names of swept values, before the page uses them.
 */
export async function writeSweepReport(
  outcome: SweepOutcome,
  folder: string,
  definitions: readonly string[] = [],
): Promise<void> {
  const { name, metric, notes, warnings } = outcome;
  const { axes, groups } = comparisonOf(outcome);
  const figures = sweepFigures(outcome);
  const lines = linesOf(outcome);
  const points = groups.flat();
  const hasWaits = points.some(({ metrics }) => metrics?.meanAdmissionWait);
  const drawn = drawnLines(outcome).length;
  const runs = points.reduce((sum, { replications }) => sum + replications.length, 0);
  const html = page({
    title: name,
    lead: `A sweep of ${plural(points.length, 'point')} in ${plural(runs, 'run')}, ranked by ${METRICS[metric].words}`,
    body: [
      definitions.map(aside),
      findings(outcome),
      warningList(warnings),
      problems(outcome),
      notes.slice(0, MOST_NOTES).map(aside),
      section(
        'charts',
        'Charts',
        drawn < lines.length &&
          aside(
            `Only ${drawn} of ${formatNumber(lines.length)} lines are drawn, the best point's among them.`,
          ),
        beside(figures),
      ),
      section(
        'points',
        'Points',
        aside(
          `Times are in ${timeUnitOf(outcome) ?? 'units'}, and intervals are 90%. Differences are paired on the same jobs, against the best ${axes.at(-1)?.key}. results.csv has every run.`,
        ),
        table(
          pointTable(points, axes, {
            ...metricColumns(metric),
            ...(hasWaits && ADMISSION_COLUMNS),
            ...(hasMemoryStalls(points) && MEMORY_COLUMNS),
          }),
        ),
      ),
      hasCoordinationCost(outcome) &&
        section(
          'coordination',
          'Simulated cost of coordination',
          aside(DELAY_KEY),
          table(pointTable(points, axes, { ...COORDINATION_COLUMNS, ...faultColumns(points) })),
        ),
      hasProtocols(points) &&
        section(
          'moves',
          'Moves and messages',
          aside(`${MOVE_COLUMNS_KEY} The other columns are the messages of each kind, for a job.`),
          table(pointTable(points, axes, { ...MOVE_COLUMNS, ...messageColumns(points) })),
        ),
      failures(outcome),
      section('scenario', 'Scenario', scenarioListing(outcome.resolved)),
    ],
  });
  writeReport({ html, figures }, folder);
  // A chart that was not drawn again shows an earlier grid or metric.
  for (const file of readdirSync(folder).filter((each) => CHART_FILES.test(each))) {
    if (!figures.some((figure) => `${figure.name}.svg` === file)) rmSync(join(folder, file), { force: true });
  }
}

function findings(outcome: SweepOutcome): Content {
  const { metric, compare } = outcome;
  const sentences = verdicts(outcome).map((sentence) => shortened(sentence, LONGEST_VERDICT));
  const least = bestOf(outcome)?.measures?.[metric];
  if (!least) return sentences.map(warning);
  if (compare)
    return markup`<ul id="findings">${sentences.map((sentence) => markup`<li>${sentence}</li>`)}</ul>\n`;
  return [
    headlines({ [`Least ${METRICS[metric].words}`]: formatMeasure(least) }),
    markup`<p id="findings">${sentences}</p>\n`,
  ];
}

function problems({ points }: SweepOutcome): Content {
  const counts = {
    'Saturated, as jobs arrive faster than they end': points.filter(({ status }) => status === 'saturated'),
    Failed: points.filter(({ status }) => status === 'failed'),
    'With an interval still wider than asked': points.filter(
      ({ isNarrowEnough }) => isNarrowEnough === false,
    ),
  };
  return Object.entries(counts).map(
    ([what, { length }]) => length > 0 && warning(`${what}: ${plural(length, 'point')}.`),
  );
}

function failures({ points, axes }: SweepOutcome): Content {
  const rows = points.flatMap((point) =>
    point.replications.flatMap((run) =>
      run.status === 'failed' ? [[describePoint(point, axes), run.error, run.replication]] : [],
    ),
  );
  return (
    rows.length > 0 &&
    section(
      'failures',
      'Failed runs',
      table({ header: ['Point', 'Cause', 'Replication'], rows, wordColumns: 2 }),
    )
  );
}
