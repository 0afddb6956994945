import { AddressMap } from '../model/address-map.js';
import type { ModelParameters } from '../model/parameters.js';
import { buildPool, type PoolParts } from '../model/pool/build-pool.js';
import { PoolContext, type PoolOutbox } from '../model/pool/context.js';
import { LoadReporter } from '../model/pool/information/load-reporter.js';
import { type LoadPublisher, SilentPublisher } from '../model/pool/information/publisher.js';
import { TokenIssuer } from '../model/pool/information/token-issuer.js';
import { Pool } from '../model/pool/pool.js';
import type { ChartRunner } from '../statechart/chart.js';
import { runCompiled } from '../statechart/compiled.js';

/** All that is needed to make a replication's pools. It is plain data, so that it can be sent to a worker. */
export interface PoolSetup {
  parameters: ModelParameters;
  sizes: readonly number[];
  /** Seeds the pools' own draws. */
  key: number;
  /** The URL of a module whose default export replaces `buildPool`, for trying out a new kind of pool. */
  poolModule?: string;
}

/** Makes the pools with these numbers, which are to run on one thread. */
export type PoolMaker = (numbers: readonly number[], outbox: PoolOutbox) => Pool[];

/** Live actors are there to be watched, so by default only compiled charts take short cuts. */
export async function poolMakerOf(
  setup: PoolSetup,
  runChart: ChartRunner,
  { takesShortCuts = runChart === runCompiled } = {},
): Promise<PoolMaker> {
  const { parameters, sizes, key, poolModule } = setup;
  const build: (context: PoolContext, size: number) => PoolParts = poolModule
    ? (await import(poolModule)).default
    : buildPool;
  const addresses = new AddressMap(sizes.length, parameters);

  function publisherOf(context: PoolContext, size: number): LoadPublisher {
    if (parameters.information === 'reports') return new LoadReporter(context, size);
    return parameters.information === 'tokens' ? new TokenIssuer(context, key) : new SilentPublisher();
  }

  return (numbers, outbox) => {
    const environment = { parameters, addresses, runChart, outbox, takesShortCuts, spareThreads: [] };
    return numbers.map((number) => {
      const context = new PoolContext(number, environment);
      return new Pool(context, build(context, sizes[number]), publisherOf(context, sizes[number]));
    });
  };
}
