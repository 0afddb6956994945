import { join } from 'node:path';
import { capitalised, formatNumber, plural } from '../core/support/words.js';
import { writeAtomically } from '../shell/files/output-file.js';
import {
  EXPERIMENTS,
  type JudgedCase,
  type JudgedClaim,
  type Reproduction,
} from '../study/reproduce/types.js';
import { beside, type Figure, figure } from './html/figure.js';
import { type Content, type Markup, markup } from './html/markup.js';
import { aside, folded, headlines, page, paragraph, section, warning } from './html/page.js';
import { table } from './html/table.js';
import { writeReport } from './html/write-report.js';
import { beyondFigures, saturationTable } from './paper-report/beyond.js';
import { claimsCsv, formatCase, notReproduced, QUICK_RUN } from './paper-report/claim-text.js';
import { LETTERS } from './paper-report/letters.js';
import { checkFigures, paperFigures } from './paper-report/paper-figures.js';

const MAIN_FIGURE =
  "The paper's main result is its Figure 3, which divides 60 processors into pools of size p. " +
  'On average, its jobs ask for D threads and get A of them.';

const ON_THE_FIGURES = aside(
  'Our copy of the paper has no figures, so we chose the points of each figure from its text. Bars are 90% intervals.',
);

const HOW_TO_READ = markup`<p>A claim is reproduced if our value is within the tolerance in every case tested.
Intervals are for 90% confidence, and a verdict is <i>marginal</i> if they allow the other one too.
The <i>gain</i> is the part of a single pool's response time that the best division into pools saves.
The abstract and the conclusion repeat claims of section 4, and have no rows of their own.</p>`;

/** Writes `report.html`, its charts and `claims.csv`. They hold no host figures. */
export function writePaperReport(reproduction: Reproduction, folder: string): void {
  const { sweeps, claims, isQuick } = reproduction;
  const [figures, checks, beyond] = [paperFigures, checkFigures, beyondFigures].map((draw) => draw(sweeps));
  const missed = notReproduced(claims);
  const html = page({
    title: 'Reproducing the paper',
    lead: 'Zhou and Brecht, Processor Pool-Based Scheduling for Large-Scale NUMA Multiprocessors, SIGMETRICS 1991',
    body: [
      isQuick && warning(QUICK_RUN),
      paragraph(MAIN_FIGURE),
      markup`<div class="beside"><div>${figures.filter(isMain).map(figure)}${ON_THE_FIGURES}</div><div>${tally(claims)}</div></div>\n`,
      section('letters', "The paper's letters", letterList()),
      missed.length > 0 && section('missed', 'What did not come out', claimTable(missed)),
      section('figures', "The paper's other figures", beside(figures.filter((each) => !isMain(each)))),
      section('checks', 'Checks that the paper gives no figure for', beside(checks)),
      section(
        'beyond',
        'Past the paper: when placement is not free',
        beside(beyond),
        table(saturationTable(sweeps['machine-size'])),
      ),
      section('claims', 'Every number and claim', claimTable(claims)),
      section('experiments', 'Experiments', experimentTable(reproduction)),
    ],
  });
  writeAtomically(join(folder, 'claims.csv'), claimsCsv(claims));
  writeReport({ html, figures: [...figures, ...checks, ...beyond] }, folder);
}

function isMain({ name }: Figure): boolean {
  return name === 'figure-3';
}

function tally(claims: readonly JudgedClaim[]): Content {
  const missed = notReproduced(claims);
  return [
    headlines({
      'Claims reproduced': `${claims.length - missed.length} of ${claims.length}`,
      'Not reproduced': `${missed.length} of ${claims.length}`,
    }),
    HOW_TO_READ,
    aside(
      `Marginal verdicts are counted in the totals: ${marginal(claims) - marginal(missed)} among the reproduced, and ${marginal(missed)} among the others.`,
    ),
  ];
}

function letterList(): Markup {
  const items = Object.entries(LETTERS).map(
    ([letter, meaning]) => markup`<dt>${letter}</dt><dd>${capitalised(meaning)}.</dd>\n`,
  );
  return markup`<dl class="letters">${items}</dl>\n`;
}

function marginal(claims: readonly JudgedClaim[]): number {
  return claims.filter(({ isMarginal }) => isMarginal).length;
}

function experimentTable({ sweeps }: Reproduction): Markup {
  return table({
    header: ['Experiment', 'Sweep file', 'Points', 'Saturated', 'Failed', 'Replications', 'Jobs in each'],
    rows: EXPERIMENTS.map((experiment) => {
      const { name, points } = sweeps[experiment];
      const { replications, jobs } = points[0].scenario.run;
      return [
        name,
        `scenarios/paper/${experiment}.yaml`,
        points.length,
        ...['saturated', 'failed'].map((wanted) => points.filter(({ status }) => status === wanted).length),
        replications,
        formatNumber(jobs),
      ];
    }),
    wordColumns: 2,
  });
}

function claimTable(claims: readonly JudgedClaim[]): Markup {
  const header = ['Section', 'Claim', 'The paper', 'Tolerance', 'Ours', 'Verdict'];
  const rows = claims.map((claim) => [
    claim.section,
    markup`${claim.statement}<br><span class="aside">${claim.measure}</span>`,
    claim.paper,
    claim.tolerance,
    ours(claim),
    markup`<span class="${claim.verdict === 'reproduced' ? 'yes' : 'no'}">${claim.verdict}</span>${
      claim.isMarginal && markup`<br><span class="aside">marginal</span>`
    }`,
  ]);
  return markup`<div class="claims">${table({ header, rows, wordColumns: header.length })}</div>`;
}

/** Every case that fails is in plain sight. If none does, the closest is. */
function ours({ cases, unit }: JudgedClaim): Content {
  const line = (one: JudgedCase): Markup =>
    markup`<div>${formatCase(one, unit)} <span class="aside">${one.label}</span></div>`;
  const shown = Math.max(1, cases.filter(({ holds }) => !holds).length);
  const rest = cases.slice(shown);
  return [
    cases.slice(0, shown).map(line),
    rest.length > 0 && folded(plural(rest.length, 'more case holds', 'more cases hold'), rest.map(line)),
  ];
}
