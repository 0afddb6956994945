import type { Policy } from '../../../core/placement/policy.js';

/** What a user's policy has, each of which rules out some cases. */
export interface PolicyNeeds {
  hasPriority?: boolean;
  hasPoolHandlers?: boolean;
  hasCoordinatorHandlers?: boolean;
  /** It calls `believe`, which only `information: protocol` allows. */
  setsBeliefs?: boolean;
}

export function needsOf({ priority, pool, coordinator }: Policy): PolicyNeeds {
  return {
    hasPriority: priority !== undefined,
    hasPoolHandlers: pool !== undefined,
    hasCoordinatorHandlers: coordinator !== undefined,
  };
}

export function hasHandlers(needs: PolicyNeeds | undefined): boolean {
  return Boolean(needs?.hasPoolHandlers || needs?.hasCoordinatorHandlers);
}
