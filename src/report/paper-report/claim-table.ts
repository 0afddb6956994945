import { plural } from '../../core/support/words.js';
import type { JudgedCase, JudgedClaim } from '../../study/reproduce/types.js';
import { type Content, type Markup, markup } from '../html/markup.js';
import { folded } from '../html/page.js';
import { table } from '../html/table.js';
import { formatCase } from './claim-text.js';

export function claimTable(claims: readonly JudgedClaim[]): Markup {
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
