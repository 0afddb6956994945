/** Where the parts of a user's policy can be used, and what the actors are told of them. */
import type { Engine } from '../engines/engine.js';
import type { UserPolicy } from '../model/setup.js';
import { guard } from '../placement/guarded.js';
import { type NamedPolicy, urlOf } from '../placement/instantiate.js';
import type { PolicySource } from '../placement/policy.js';
import type { Plan } from '../scenario/plan.js';
import { InputError } from '../support/errors.js';

/** `first` was made to see what parts the policy has, and goes on to serve the first coordinator. */
export function userPolicyOf(
  plan: Plan,
  engine: Engine,
  source: PolicySource,
  first: NamedPolicy,
): UserPolicy {
  const { name, home, fork, priority, pool, coordinator } = first;
  checkFits(plan, first);
  if ((priority || pool) && engine.name === 'threads' && urlOf(source) === undefined) {
    throw new InputError(
      `policy "${name}": ${priority ? 'priority runs' : "a pool's handlers run"} on the worker threads, which cannot ` +
        'be sent a function; give the policy as the path or URL of its file, or use engine: "inline"',
    );
  }
  const unused = [first];
  return {
    source,
    makeForCoordinator: (clock) => guard(unused.pop() ?? source, clock, plan.scenario.policy.params),
    isInCoordinators: (home ?? fork ?? coordinator) !== undefined,
    isInPools: (priority ?? pool) !== undefined,
    hasPriority: priority !== undefined,
  };
}

/** The same plan, whose parameters say which actors have the policy's handlers. */
export function planWithHandlers(plan: Plan, { pool, coordinator }: NamedPolicy): Plan {
  if (!pool && !coordinator) return plan;
  const protocol = { inPools: pool !== undefined, inCoordinators: coordinator !== undefined };
  return { ...plan, parameters: { ...plan.parameters, protocol } };
}

const WHY_NOT = {
  'per-processor': 'gives each processor a queue of its own',
  gang: "runs a job's threads together, in slots",
  fluid: 'runs all threads at once, and has no queue',
};

/** Refuses a scenario in which some part of the policy could not run. */
export function checkFits(
  { origin, scenario, parameters }: Plan,
  { name, priority, pool, coordinator }: NamedPolicy,
): void {
  const { inPool, balancer } = scenario.policy;
  if (priority && inPool !== 'round-robin') {
    throw new InputError(
      `${origin}: policy.inPool: "${inPool}" ${WHY_NOT[inPool]}, but the priority of policy "${name}" ` +
        "orders a pool's one run queue; use round-robin",
    );
  }
  if (!pool && !coordinator) return;
  if (balancer !== 'none') {
    throw new InputError(
      `${origin}: policy.balancer: "${balancer}" cannot be used with policy "${name}", which has handlers of its ` +
        'own, since an actor has only one protocol; set policy.balancer: none',
    );
  }
  if (parameters.latencyTicks === 0) {
    throw new InputError(
      `${origin}: coordination.latency: must be above 0, because policy "${name}" has handlers, whose messages need time to travel`,
    );
  }
}
