import { jackknifeHalfWidth } from '../../core/statistics/interval.js';
import { BENEFIT_CLAIMS } from './claims/benefits.js';
import type { Cases, Claim } from './claims/claim.js';
import { MODEL_CLAIMS } from './claims/model.js';
import { REVISITED_CLAIMS } from './claims/revisited.js';
import { SCALE_CLAIMS } from './claims/scale.js';
import { SENSITIVITY_CLAIMS } from './claims/sensitivity.js';
import { UNIFORM_MEMORY_CLAIMS } from './claims/uniform-memory.js';
import { Results } from './results.js';
import type { JudgedCase, JudgedClaim, PaperSweeps } from './types.js';

const CLAIMS = [
  ...UNIFORM_MEMORY_CLAIMS,
  ...MODEL_CLAIMS,
  ...BENEFIT_CLAIMS,
  ...SENSITIVITY_CLAIMS,
  ...SCALE_CLAIMS,
  ...REVISITED_CLAIMS,
];

/** Gives each of the paper's claims its verdict. The sweeps must all have the same replications. */
export function judgeClaims(sweeps: PaperSweeps): JudgedClaim[] {
  const { replications } = sweeps['figure-3'].points[0];
  const lessOne = replications.map(({ replication }) => new Results(sweeps, replication));
  return CLAIMS.map((claim) => judge(claim, new Results(sweeps), lessOne));
}

function judge({ read, tolerance, ...wording }: Claim, all: Results, lessOne: Results[]): JudgedClaim {
  const casesOf = (results: Results): Cases => {
    const reading = read(results);
    return typeof reading === 'number' ? { '': reading } : reading;
  };
  const slackOf = (value: number): number => (Number.isNaN(value) ? -Infinity : tolerance.slack(value));
  const others = lessOne.map(casesOf);
  const cases = Object.entries(casesOf(all))
    .sort(([, one], [, other]) => slackOf(one) - slackOf(other))
    .map(
      ([label, value]): JudgedCase => ({
        label,
        value,
        halfWidth: wording.unit === 'count' ? null : halfWidthOf(others.map((other) => other[label])),
        holds: slackOf(value) >= 0,
      }),
    );
  const allHoldWith = (widening: 1 | -1): boolean =>
    cases.every(({ value, halfWidth }) => slackOf(value) + widening * (halfWidth ?? 0) >= 0);
  return {
    ...wording,
    paper: tolerance.paper,
    tolerance: tolerance.words,
    cases,
    verdict: cases.every(({ holds }) => holds) ? 'reproduced' : 'not reproduced',
    isMarginal: allHoldWith(1) !== allHoldWith(-1),
  };
}

/** Leaving out whole replications keeps runs on the same jobs paired. A value that none of them changes has no interval. */
function halfWidthOf(leftOut: number[]): number | null {
  return leftOut.every(Number.isFinite) && new Set(leftOut).size > 1 ? jackknifeHalfWidth(leftOut) : null;
}
