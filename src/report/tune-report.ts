import { formatPercent } from '../core/support/words.js';
import type { Standing, TuneOutcome } from '../study/tune/types.js';
import { beside, figure } from './html/figure.js';
import { type Content, markup } from './html/markup.js';
import { aside, folded, page, paragraph, section, warningList } from './html/page.js';
import { scenarioListing } from './html/scenario-listing.js';
import { table } from './html/table.js';
import { writeReport } from './html/write-report.js';
import { certainty, method, onePoolNotes, verdicts } from './tune-report/findings.js';
import { gainFigure } from './tune-report/gain-chart.js';
import { headline } from './tune-report/headline.js';
import { describeConfiguration, describeLayout } from './tune-report/labels.js';
import { machineFigure } from './tune-report/machine-chart.js';
import { contenderRows, gainRows, poolRows, verdictRows } from './tune-report/tables.js';

/** Writes `report.html` and its charts. */
export function writeTuneReport(outcome: TuneOutcome, folder: string): void {
  const { name, recommended, divided, notes, warnings, plan } = outcome;
  const gains = gainRows(outcome);
  const gain = divided && gains.length > 0 && gainFigure(outcome, divided);
  const machine = recommended && machineFigure(plan.machine);
  const html = page({
    title: name,
    lead: markup`<strong id="answer">${headline(outcome)}</strong>`,
    body: [
      aside('This answer comes from a simulation.'),
      warningList(warnings),
      notes.map(aside),
      recommended &&
        section(
          'machine',
          'The recommended pools',
          paragraph(
            `${describeConfiguration(recommended)}. apply/README.md has the commands that put them to use.`,
          ),
          machine && figure(machine),
          folded('CPU lists', rowsTable(poolRows(recommended), 4)),
        ),
      certainty(outcome).length > 0 &&
        section(
          'sensitivity',
          'How sure the answer is',
          certainty(outcome).map(paragraph),
          gain && [beside([gain]), rowsTable(gains, 1), aside(gains[0].length > 2 ? MEMORY_SHARE : SCALE)],
        ),
      section(
        'contenders',
        'The winner and the baselines',
        rowsTable(contenderRows(outcome), 2),
        rowsTable(verdictRows(outcome), 1),
        verdicts(outcome).map(paragraph),
        onePoolNotes(outcome).map(paragraph),
      ),
      section('method', 'How the answer was found', paragraph(method(outcome))),
      section('candidates', 'Candidates', candidates(outcome.standings)),
      section('scenario', 'Scenario', scenarioListing(plan.scenario)),
    ],
  });
  writeReport({ html, figures: [machine, gain].filter((chart) => !!chart) }, folder);
}

const FEWEST_LEADERS = 12;
const MEMORY_SHARE =
  'memoryShare says how much a program suffers from remote memory. The remote slowdown is how much longer a program ' +
  'then takes with all its memory on the farthest node.';
const RULES =
  'A job may use spanning × its threads ÷ the pool size pools. minParallelism is the least part of its threads that it gets.';
const SCALE = "The overhead scale multiplies the scenario's overheads.inPool and overheads.spanning.";

function rowsTable([header, ...rows]: string[][], wordColumns: number): Content {
  return rows.length > 0 && table({ header, rows, wordColumns });
}

function candidates(standings: Standing[]): Content {
  const hasRounds = standings[0].round > 1;
  const listed = (some: Standing[]): Content =>
    table({
      header: [
        'Layout',
        'spanning',
        'minParallelism',
        ...(hasRounds ? ['Last round'] : []),
        'Behind the fastest, at worst',
      ],
      rows: some.map((standing) => {
        const { settings, poolSizes, round, regrets } = standing;
        const worst = Math.max(...regrets);
        return [
          describeLayout(standing) + ('policy.home' in settings ? `, ${settings['policy.home']}` : ''),
          poolSizes.length > 1 ? String(settings['policy.spanning']) : '',
          String(settings['policy.minParallelism']),
          ...(hasRounds ? [round] : []),
          Number.isFinite(worst) ? formatPercent(worst) : 'saturated',
        ];
      }),
    });
  const leaders = standings.filter(({ round }, place) => round > 1 || place < FEWEST_LEADERS);
  return [
    aside(
      !hasRounds
        ? 'Each is compared with the fastest, at the overheads that suit it least.'
        : 'The search runs in rounds, each longer than the last and with fewer candidates. Each is compared with the ' +
            'fastest of its last round, at the overheads that suit it least. Early rounds are short, so their figures are rough.',
    ),
    aside(RULES),
    listed(leaders),
    leaders.length < standings.length && folded('The others', listed(standings.slice(leaders.length))),
  ];
}
