/** Turns a finished race into plain data. */
import { isBatch, type Plan, planOf } from '../../core/scenario/plan.js';
import type { Warning } from '../../core/support/warning.js';
import { assumesBandwidth } from './bandwidth.js';
import { isOnePool } from './candidates.js';
import { FLUID } from './fluid.js';
import { isRealMachine } from './goal.js';
import { withCpuLists } from './layouts.js';
import { withSettings } from './problem.js';
import type { Race } from './race.js';
import { bestSinglePools } from './ranking.js';
import { levelOf, sensitivityOf } from './sensitivity.js';
import { isWholeList } from './stages.js';
import { standaloneSettings } from './standalone.js';
import type { Study } from './study.js';
import type { Comparison, Recommendation, Standing, TuneOutcome } from './types.js';
import { baselineOf, type Choice, configurationOf, contenderOf, fasterThan } from './verdict.js';
import {
  assumedBandwidth,
  assumedOverheads,
  inputWarnings,
  overloadInRuns,
  runWarnings,
} from './warnings.js';

export async function outcomeOf(study: Study, race: Race): Promise<Omit<TuneOutcome, 'stages'>> {
  const { document, plan, candidates, range, levels, stages, isFluid, metric, isEarlierSearch } = study;
  const { chosen, curves, field, memoryBound } = race;
  const [, ...singles] = bestSinglePools(field);
  const comparisons = comparisonsOf(study, race);
  const own = levels.indexOf(range.own);
  const tuned = chosen ? await planOf(withSettings(document, chosen.candidate.settings)) : plan;
  return {
    formatVersion: 1,
    name: plan.scenario.name,
    processors: plan.machine.processors,
    timeUnit: plan.scenario.timeUnit,
    metric,
    isBatch: isBatch(plan),
    admission: plan.scenario.policy.admission,
    offeredLoad: plan.log?.offeredLoad ?? null,
    isOverloaded: !isWholeList(stages) && tuned.warnings.some(({ code }) => code === 'overload'),
    overheads: { varied: range.varied, areAssumed: range.areAssumed, farthest: range.farthest },
    searched: {
      layouts: new Set(candidates.map(({ layout }) => layout)).size,
      candidates: candidates.length,
      isFluid,
      isEarlierSearch,
    },
    confirmedOn: stages.confirmedOn,
    winner: comparisons[own].winner,
    baselines: comparisons[own].baselines,
    recommended: chosen ? await recommendationOf(study, chosen, tuned) : null,
    bestOnePool: singles.length > 0 ? contenderOf(singles[own], own) : null,
    memoryBound,
    comparisons,
    divided: curves && !isOnePool(curves.pools.candidate) ? configurationOf(curves.pools.candidate) : null,
    ...sensitivityOf(study, curves),
    notes: [...new Set([...study.notes, ...notesOnProtocol(study), ...(chosen ? layoutNotes(tuned) : [])])],
    warnings: await warningsOf(study, race),
    standings: standingsOf(race),
    plan: tuned,
  };
}

function comparisonsOf(
  { levels, range, stages }: Study,
  { winner, rivals, field, chosen }: Race,
): Comparison[] {
  return levels.map(({ value }, at) => ({
    ...levelOf(value, range),
    winner: contenderOf(winner, at),
    baselines: rivals.map((rival) => baselineOf(rival, winner, at, stages)),
    faster: chosen ? fasterThan(chosen, field, at, stages) : null,
  }));
}

async function recommendationOf(study: Study, chosen: Choice, tuned: Plan): Promise<Recommendation> {
  const { document, plan, levels, range, stages, isFluid, isEarlierSearch } = study;
  const { settings, layout } = chosen.candidate;
  const { data } = withSettings(document, {
    ...settings,
    // `run` is to repeat the figure of a whole list.
    ...(isFluid && isWholeList(stages) && FLUID),
    ...(!isEarlierSearch && (await standaloneSettings(tuned, document.data))),
  });
  const scenario = { name: plan.scenario.name, ...(data as object) };
  const at = levels.indexOf(range.own);
  return { kind: chosen.kind, ...contenderOf(chosen, at), pools: withCpuLists(layout.pools), scenario };
}

function notesOnProtocol({ plan, protocol }: Study): string[] {
  if (!protocol) return [];
  const untried = [
    ...(plan.log ? ['EASY backfilling'] : []),
    ...(assumesBandwidth(plan) ? ['memory-bound jobs'] : []),
  ];
  const soNot =
    untried.length > 0 ? `, so tune did not try ${untried.join(' or ')}, with which no thread can move` : '';
  const inLaunch = isRealMachine(plan.scenario)
    ? ' `launch` moves no threads, so it may gain less or more.'
    : '';
  return [`Every run has ${protocol}${soNot}.${inLaunch}`];
}

/** What a user should know before pinning work to the recommended CPU lists. */
function layoutNotes({ machine, notes }: Plan): string[] {
  return machine.nodeSizes
    ? notes
    : ['There is no system.topology, so the CPU lists number the processors from 0.'];
}

async function warningsOf(study: Study, { field, rivals, memoryBound }: Race): Promise<Warning[]> {
  const { document, plan, candidates, range, stages } = study;
  const warnings = [
    ...inputWarnings(plan, candidates),
    ...assumedOverheads(range),
    ...assumedBandwidth(plan, memoryBound),
    ...runWarnings(field),
  ];
  // These two doubt that the jobs stand for a steady stream, which a whole list does not claim.
  if (isWholeList(stages)) return warnings.filter(({ code }) => code !== 'overload' && code !== 'too-short');
  if (!plan.jobs || warnings.some(({ code }) => code === 'overload')) return warnings;
  const confirming = await planOf(withSettings(document, { ...candidates[0].settings, ...stages.confirm }));
  return [...warnings, ...overloadInRuns(confirming, [...field, ...rivals])];
}

function standingsOf({ rankings }: Race): Standing[] {
  return rankings
    .map((ranking, round) =>
      ranking
        .filter(({ candidate }) => !rankings[round + 1]?.some((later) => later.candidate === candidate))
        .map(({ candidate, regrets }) => ({ ...configurationOf(candidate), round: round + 1, regrets })),
    )
    .reverse()
    .flat();
}
