import { AddressMap } from '../model/address-map.js';
import type { ModelParameters } from '../model/parameters.js';
import { buildPool } from '../model/pool/build-pool.js';
import { PoolContext, type PoolOutbox } from '../model/pool/context.js';
import { SpareThreads } from '../model/pool/entities.js';
import { LoadReporter } from '../model/pool/information/load-reporter.js';
import { type LoadPublisher, SilentPublisher } from '../model/pool/information/publisher.js';
import { TokenIssuer } from '../model/pool/information/token-issuer.js';
import { Pool } from '../model/pool/pool.js';
import type { PriorityRule } from '../model/pool/time-slicing/schedulers/priority.js';
import { guard } from '../placement/guarded.js';
import type { PolicySource, PriorityDecision } from '../placement/policy.js';
import type { ChartRunner } from '../statechart/chart.js';
import { runCompiled } from '../statechart/compiled.js';

/** A user's policy that has a `priority`. */
export interface OwnPriority {
  source: PolicySource;
  classNames: readonly string[];
}

/** All that is needed to make a replication's pools. Apart from a policy it is plain data, which can go to a worker. */
export interface PoolSetup {
  parameters: ModelParameters;
  sizes: readonly number[];
  /** Seeds the pools' own draws. */
  key: number;
  priority?: OwnPriority;
}

/** Makes the pools with these numbers, which are to run on one thread. */
export type PoolMaker = (numbers: readonly number[], outbox: PoolOutbox) => Pool[];

/** Live actors are there to be watched, so by default only compiled charts take short cuts. */
export function poolMakerOf(
  setup: PoolSetup,
  runChart: ChartRunner,
  { takesShortCuts = runChart === runCompiled } = {},
): PoolMaker {
  const { parameters, sizes, key, priority } = setup;
  const addresses = new AddressMap(sizes.length, parameters);

  function publisherOf(context: PoolContext, size: number): LoadPublisher {
    if (parameters.information === 'reports') return new LoadReporter(context, size);
    return parameters.information === 'tokens' ? new TokenIssuer(context, key) : new SilentPublisher();
  }

  return (numbers, outbox) => {
    const environment = {
      parameters,
      addresses,
      runChart,
      outbox,
      takesShortCuts,
      spareThreads: new SpareThreads(),
    };
    return numbers.map((number) => {
      const context = new PoolContext(number, environment);
      const parts = buildPool(context, sizes[number], priority && ruleFor(context, priority));
      return new Pool(context, parts, publisherOf(context, sizes[number]));
    });
  };
}

/** Each pool makes the policy for itself, so that state in it does not depend on which pools share a thread. */
function ruleFor(context: PoolContext, { source, classNames }: OwnPriority): PriorityRule {
  return { priority: guard(source, context).priority as PriorityDecision, classNames };
}
