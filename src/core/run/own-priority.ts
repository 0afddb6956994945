/** Where a user's `priority` can be used. */
import type { Engine } from '../engines/engine.js';
import { urlOf } from '../placement/instantiate.js';
import type { PolicySource } from '../placement/policy.js';
import type { Plan } from '../scenario/plan.js';
import { InputError } from '../support/errors.js';

const WHY_NOT = {
  'per-processor': 'gives each processor a queue of its own',
  gang: "runs a job's threads together, in slots",
  fluid: 'runs all threads at once, and has no queue',
};

export function checkTakesPriority({ origin, parameters: { inPool } }: Plan, policyName: string): void {
  if (inPool === 'round-robin') return;
  throw new InputError(
    `${origin}: policy.inPool: "${inPool}" ${WHY_NOT[inPool]}, but the priority of policy "${policyName}" ` +
      "orders a pool's one run queue; use round-robin",
  );
}

export function checkOwnPriority(plan: Plan, engine: Engine, source: PolicySource, name: string): void {
  checkTakesPriority(plan, name);
  if (engine.name === 'threads' && urlOf(source) === undefined) {
    throw new InputError(
      `policy "${name}": priority runs on the worker threads, which cannot be sent a function; ` +
        'give the policy as the path or URL of its file, or use engine: "inline"',
    );
  }
}
