import { guard } from '../../placement/guarded.js';
import { modelsBandwidth, sendsRepeatedReports } from '../parameters.js';
import { protocolOf } from '../protocol.js';
import type { ModelSetup } from '../setup.js';
import type { PoolContext } from './context.js';
import { BandwidthSharing } from './fluid/bandwidth-sharing.js';
import { FluidSharing } from './fluid/fluid-pool.js';
import { LoadReporter, RepeatingReporter } from './information/load-reporter.js';
import { TokenIssuer } from './information/token-issuer.js';
import { LocalJobs, Threads } from './local-jobs.js';
import { Io } from './mechanisms/io.js';
import { Lending } from './mechanisms/lending.js';
import { ProcessControl } from './mechanisms/process-control.js';
import type { Mechanism, OnWorkDone, ProcessorSharing } from './parts.js';
import { type LoadPublisher, SilentPublisher } from './parts.js';
import { Pool, type PoolParts } from './pool.js';
import { PoolProtocol } from './protocol.js';
import { Processors } from './time-slicing/processors.js';
import type { SchedulerMaker } from './time-slicing/scheduler.js';
import { GangScheduler } from './time-slicing/schedulers/gang.js';
import { PerProcessor } from './time-slicing/schedulers/per-processor.js';
import { type PriorityRule, PriorityScheduler } from './time-slicing/schedulers/priority.js';
import { RoundRobin } from './time-slicing/schedulers/round-robin.js';

/** A fluid pool has no dispatches, and so no scheduler. */
const SCHEDULERS = {
  'round-robin': RoundRobin,
  'per-processor': PerProcessor,
  gang: GangScheduler,
  fluid: null,
};

function schedulerMakerOf({ parameters }: PoolContext, rule?: PriorityRule): SchedulerMaker | null {
  if (rule) return (processors, context) => new PriorityScheduler(processors, context, rule);
  const Scheduler = SCHEDULERS[parameters.inPool];
  return Scheduler && ((processors, context) => new Scheduler(processors, context));
}

/** `key` seeds the pool's own draws. */
export function buildPool(context: PoolContext, setup: ModelSetup, key: number): Pool {
  const { plan } = setup;
  const size = plan.poolSizes[context.number];
  const policy = setup.policy?.isInPools
    ? guard(setup.policy.source, context, plan.scenario.policy.params)
    : undefined;
  const rule = policy?.priority && {
    priority: policy.priority,
    classNames: plan.classes.map(({ name }) => name),
  };
  const parts = partsOf(context, size, rule);
  const handlers = plan.parameters.protocol.inPools && protocolOf(plan, policy);
  const protocol = handlers
    ? new PoolProtocol(context, handlers, parts.sharing, parts.localJobs, setup)
    : null;
  return new Pool(context, { ...parts, protocol }, publisherOf(context, size, key));
}

function publisherOf(context: PoolContext, size: number, key: number): LoadPublisher {
  const { information } = context.parameters;
  if (information === 'reports') {
    return new (sendsRepeatedReports(context.parameters) ? RepeatingReporter : LoadReporter)(context, size);
  }
  return information === 'tokens' ? new TokenIssuer(context, key) : new SilentPublisher();
}

/**
 * Puts together the parts that the parameters call for. A new thread goes from the local jobs, through I/O if
 * there is any, to the processors, and comes back the same way when its work is done.
 */
function partsOf(context: PoolContext, size: number, priority?: PriorityRule): Omit<PoolParts, 'protocol'> {
  const { parameters } = context;
  const makeScheduler = schedulerMakerOf(context, priority);
  const onEnded: OnWorkDone = (thread) => localJobs.endThread(thread);
  const onStopped: OnWorkDone = parameters.io ? (thread) => io?.endStretch(thread) : onEnded;
  const Fluid = modelsBandwidth(parameters) ? BandwidthSharing : FluidSharing;
  const sharing: ProcessorSharing = makeScheduler
    ? new Processors(context, size, makeScheduler, onStopped)
    : new Fluid(context, size, onStopped);
  const io = parameters.io && new Io(context, parameters.io, sharing, onEnded);
  const mergesEqual = !makeScheduler && (parameters.io?.isFixed ?? true) && !parameters.protocol.inPools;
  const threads = new Threads(context, io ?? sharing, sharing.booked, mergesEqual);
  const localJobs = new LocalJobs(context, threads);

  const mechanisms: Mechanism[] = [];
  if (io) mechanisms.push(io);
  if (parameters.processControlTicks > 0) {
    mechanisms.push(new ProcessControl(context, sharing, threads, localJobs));
  }
  if (parameters.growsTo > 0) mechanisms.push(new Lending(sharing, localJobs));
  if (sharing.mechanism) mechanisms.push(sharing.mechanism);
  return { sharing, localJobs, mechanisms };
}
