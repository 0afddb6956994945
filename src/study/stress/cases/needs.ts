import type { Policy } from '../../../core/placement/policy.js';

/** What a user's policy has, each of which rules out some cases. */
export interface PolicyNeeds {
  hasPriority?: boolean;
  hasPoolHandlers?: boolean;
  hasCoordinatorHandlers?: boolean;
  /** It calls `believe`, which only `information: protocol` allows. */
  setsBeliefs?: boolean;
  /** It calls `age` or `inFlight`, which probes and tokens do not offer. */
  readsReports?: boolean;
}

const REFUSALS = [
  ['setsBeliefs', /self\.believe needs/],
  ['readsReports', /loads\.(age|inFlight) needs/],
] as const;

export function needsOf({ priority, pool, coordinator }: Policy): PolicyNeeds {
  return {
    hasPriority: priority !== undefined,
    hasPoolHandlers: pool !== undefined,
    hasCoordinatorHandlers: coordinator !== undefined,
  };
}

/** Some needs show only when a run refuses a call. This notes such a need, and says whether it is new. */
export function learnNeed(needs: PolicyNeeds, refusal: string): boolean {
  const [need] = REFUSALS.find(([name, words]) => !needs[name] && words.test(refusal)) ?? [];
  if (need) needs[need] = true;
  return need !== undefined;
}
