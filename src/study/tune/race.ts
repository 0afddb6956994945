/** Short runs of every candidate, longer ones of the leaders, and then a check of the winner on new jobs. */
import { assumesBandwidth, checkMemoryBound, MIXES } from './bandwidth.js';
import { type Candidate, candidateOf, isOnePool } from './candidates.js';
import { planWith } from './problem.js';
import {
  bestSinglePools,
  finalists,
  layoutWinners,
  levelWinners,
  nearBestFirst,
  type RankedTrial,
  ranked,
  semifinalists,
  type Trial,
} from './ranking.js';
import type { StageRunner } from './stage-runner.js';
import { isWholeList } from './stages.js';
import type { Study } from './study.js';
import type { TuneResult } from './types.js';
import { type Choice, choose, type Rival } from './verdict.js';

export interface Race {
  /** Each round of the search, the best first. */
  rankings: RankedTrial[][];
  winner: Trial;
  rivals: Rival[];
  /** The winner, the rivals that could be recommended, and whatever won the search at a single level. */
  field: Trial[];
  chosen?: Choice;
  /** At no overhead, and then at every level of the range. Left out if one pool cannot be run. */
  curves?: { pools: Trial; singles: Trial[] };
  memoryBound: TuneResult['memoryBound'];
}

export async function race(study: Study, runner: StageRunner): Promise<Race> {
  const rankings = await search(study, runner);
  const { winner, rivals, field } = await confirm(study, runner, rankings[rankings.length - 1]);
  const chosen = choose(winner, rivals, study.stages);
  const easy = await easyRival(study, runner, field);
  const preferred = [chosen ?? winner, ...ranked(field), ...rankings.toReversed().flat()];
  const curves = chosen && (await gainCurves(study, runner, preferred, field));
  const others = layoutWinners(rankings.toReversed().flat());
  const memoryBound = chosen ? await checkMemoryBound(study, runner, chosen, others) : null;
  return { rankings, winner, rivals: [...rivals, ...easy], field, chosen, curves, memoryBound };
}

/** The rounds of the search, then `confirm`, `easy`, `sensitivity` and those of bandwidth. */
export function mostStages({ stages, plan }: Study): number {
  return (
    stages.search.length + 2 + Number(plan.log !== undefined) + (assumesBandwidth(plan) ? MIXES.length : 0)
  );
}

async function search(
  { candidates, stages, levels, range }: Study,
  runner: StageRunner,
): Promise<RankedTrial[][]> {
  const rankings: RankedTrial[][] = [];
  for (const [round, settings] of stages.search.entries()) {
    const field = round === 0 ? candidates : (round === 1 ? semifinalists : finalists)(rankings[round - 1]);
    // The two ends of the range are enough to screen with.
    const isScreening = round === 0 && stages.search.length > 1;
    const used = levels.filter((_, at) => !isScreening || at === 0 || at === levels.length - 1);
    rankings.push(ranked(await runner.run({ name: `search-${round + 1}`, settings, levels: used }, field)));
  }
  if (!isWholeList(stages)) return rankings;
  return rankings.with(-1, nearBestFirst(rankings[rankings.length - 1], levels.indexOf(range.own)));
}

async function confirm(
  { candidates, ownLayout, stages, levels }: Study,
  runner: StageRunner,
  ranking: RankedTrial[],
): Promise<Pick<Race, 'winner' | 'rivals' | 'field'>> {
  const onePool = candidates.find(isOnePool);
  const singles = bestSinglePools(ranking).map(({ candidate }) => candidate);
  const tunedOnePool = singles.at(0);
  const entrants = {
    onePool,
    tunedOnePool: tunedOnePool === onePool ? undefined : tunedOnePool,
    own: ownLayout && candidates[0],
  };
  const entered = new Set([
    ranking[0].candidate,
    ...Object.values(entrants).filter((candidate) => candidate !== undefined),
    ...levelWinners(ranking).map(({ candidate }) => candidate),
    ...singles,
  ]);
  const field = await runner.run({ name: 'confirm', settings: stages.confirm, levels }, [...entered]);
  const rivals = Object.entries(entrants).flatMap(([kind, entrant]) =>
    field.filter(({ candidate }) => candidate === entrant).map((trial) => ({ ...trial, kind }) as Rival),
  );
  return { winner: field[0], rivals, field };
}

/** EASY backfilling on a log, in whichever of the field's layouts suits it best, so that the comparison is fair. */
async function easyRival(study: Study, runner: StageRunner, field: Trial[]): Promise<Rival[]> {
  const { plan, stages, levels, protocol } = study;
  if (!plan.log || protocol || plan.scenario.policy.admission === 'easy') return [];
  const candidates: Candidate[] = [];
  for (const layout of new Set(field.map(({ candidate }) => candidate.layout))) {
    const candidate = candidateOf(layout, { 'policy.admission': 'easy' });
    if (await planWith(study, candidate.settings)) candidates.push(candidate);
  }
  // The batch queue places jobs by its own rule, whatever policy is being tuned.
  const trials = await runner.run({ name: 'easy', settings: stages.confirm, levels }, candidates, {
    policy: undefined,
  });
  return ranked(trials)
    .slice(0, 1)
    .map((trial) => ({ ...trial, kind: 'easy' }));
}

/** Runs the first of the preferred that has several pools, and the field's best single pools, over the whole range. */
async function gainCurves(
  { range, stages }: Study,
  runner: StageRunner,
  preferred: Trial[],
  field: Trial[],
): Promise<Race['curves']> {
  const best = [...new Set(bestSinglePools(field).map(({ candidate }) => candidate))];
  if (best.length === 0 || !range.varied) return undefined;
  const divided = preferred.map(({ candidate }) => candidate).find((candidate) => !isOnePool(candidate));
  const [pools, ...singles] = await runner.run(
    { name: 'sensitivity', settings: stages.confirm, levels: [range.zero, ...range.levels] },
    divided ? [divided, ...best] : [best[0], best[0]],
  );
  return { pools, singles };
}
