/** The warnings about a scenario that depend on the policy module with which it runs, if it has one. */
import type { NamedPolicy } from '../placement/instantiate.js';
import type { PolicyParams } from '../placement/policy.js';
import { ignoredEverywhere } from '../scenario/ignored-keys.js';
import type { Plan } from '../scenario/plan.js';
import type { Warning } from '../support/warning.js';

/** A key that a scenario sets. */
export interface KeyUse {
  key: string;
  /** Follows the words "has no effect". Undefined if it may have one. */
  whyUnused?: string;
}

export function paramUses(params: PolicyParams = {}, policy?: NamedPolicy): KeyUse[] {
  const why = policy
    ? `with policy "${policy.name}", which reads no param of such a name`
    : 'without a policy module, which --policy names';
  return Object.keys(params).map((name) => ({
    key: `policy.params.${name}`,
    whyUnused: !policy || policy.unreadParams.includes(name) ? why : undefined,
  }));
}

/** Leaves out the keys that the plan itself has found to be ignored. */
export function keyUses({ scenario, ignoredKeys }: Plan, policy?: NamedPolicy): KeyUse[] {
  const isSet = {
    'overheads.move': scenario.overheads.move !== undefined,
    'overheads.moveCost': scenario.overheads.moveCost > 0,
    'coordination.poolLatency': scenario.coordination.poolLatency !== undefined,
  };
  const hasProtocol = scenario.policy.balancer !== 'none' || policy?.pool !== undefined;
  const whyUnused = hasProtocol ? undefined : 'without policy.balancer, or a module with handlers for pools';
  const ofMoves = Object.entries(isSet).flatMap(([key, isGiven]) =>
    isGiven && !ignoredKeys.some((ignored) => ignored.key === key) ? { key, whyUnused } : [],
  );
  return [...paramUses(scenario.policy.params, policy), ...ofMoves];
}

/** The uses may be those of many runs. A key gets a warning if none of them uses it. */
export function unusedKeyWarnings(uses: readonly KeyUse[]): Warning[] {
  const reasons = new Map(uses.map(({ key, whyUnused = '' }) => [key, whyUnused]));
  for (const { key, whyUnused } of uses) if (!whyUnused) reasons.delete(key);
  return ignoredEverywhere([[...reasons].map(([key, reason]) => ({ key, reason, isSet: true }))]);
}

/** Under `information: protocol`, a coordinator knows only what its handlers tell it. */
export function missingLoadWarnings(
  { scenario, parameters, poolSizes }: Plan,
  policy?: NamedPolicy,
): Warning[] {
  if (parameters.information !== 'protocol' || poolSizes.length === 1) return [];
  const warning = (rest: string): Warning[] => [
    { code: 'missing-loads', message: `under coordination.information: protocol, ${rest}` },
  ];
  if (!policy?.coordinator) {
    return warning(
      'pools send no reports, and this run has no coordinator handlers to call self.believe, so jobs are placed ' +
        'without any news of the loads; use a policy module that has them, or information: reports',
    );
  }
  if (scenario.policy.home !== 'fewest-jobs' || policy.home) return [];
  return warning(
    "self.believe sets only a pool's load, so policy.home: fewest-jobs never learns how many jobs a pool has; use least-loaded",
  );
}
