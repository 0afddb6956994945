import type { Random } from '../kernel/random.js';
import type { PolicySettings } from '../schema/policy.js';
import type { ClaimableLoads, Claims } from './claims.js';
import type { HomeDecision, Loads, PlacedJob } from './policy.js';
import { inTieOrder } from './ranking.js';

export type HomeRule = (job: PlacedJob, loads: ClaimableLoads, random: Random) => number;

const leastLoaded: HomeDecision = (_job, loads) => loads.leastLoaded(1)[0];

const fewestJobs: HomeDecision = (_job, loads) => loads.fewestJobs();

const atRandom: HomeDecision = (_job, { pools }, random) => pools[Math.floor(random() * pools.length)];

const twoChoices: HomeDecision = (job, loads, random) => {
  const first = atRandom(job, loads, random);
  const second = atRandom(job, loads, random);
  return loads.load(second) < loads.load(first) ? second : first;
};

/** The smallest pool with an idle processor for every thread; failing that, the one that the job crowds least. */
function bestFit(ties: Random | undefined): HomeDecision {
  return ({ parallelism }, loads) => {
    const pools = inTieOrder(loads.pools, ties);
    const crowding = (pool: number): number => (loads.load(pool) + parallelism) / loads.size(pool);
    const roomy = pools.filter((pool) => loads.idle(pool) >= parallelism);
    if (roomy.length === 0)
      return pools.reduce((best, pool) => (crowding(pool) < crowding(best) ? pool : best));
    return roomy.reduce((best, pool) =>
      (loads.size(pool) - loads.size(best) || loads.load(pool) - loads.load(best)) < 0 ? pool : best,
    );
  };
}

function roundRobin(): HomeDecision {
  // Classes that are held to different pools see different views, and each takes its own turns.
  const turns = new Map<Loads, number>();
  return (_job, loads) => {
    const turn = turns.get(loads) ?? 0;
    turns.set(loads, turn + 1);
    return loads.pools[turn % loads.pools.length];
  };
}

/**
 * `ties` is for the rules that scan the pools. The others leave ties to the loads that they are given.
 * There are no `claims` where jobs fork as they arrive.
 */
export function homeRule(name: PolicySettings['home'], ties?: Random, claims?: Claims): HomeRule {
  const leastClaimed: HomeRule = claims ? (_job, loads) => loads.leastClaimed(claims) : leastLoaded;
  return {
    'least-loaded': leastLoaded,
    'least-claimed': leastClaimed,
    'fewest-jobs': fewestJobs,
    'two-choices': twoChoices,
    random: atRandom,
    'round-robin': roundRobin(),
    'best-fit': bestFit(ties),
  }[name];
}
