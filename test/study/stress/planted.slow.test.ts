/** Every rule is shown to be one that can fail: a method of the product is broken, and the generated cases find it. */
import { expect, onTestFinished, test } from 'vitest';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { DEFAULT_GENERATED_CASES } from '../../../dist/src/study/stress/hard-cases.js';
import { StressHarness } from '../../../dist/src/study/stress/harness.js';
import { shrink } from '../../../dist/src/study/stress/shrink.js';
import { byHand } from '../../helpers/simulate.js';
import { failures, plant } from './plant.js';
import { SUBTLE_FAULTS } from './subtle-faults.js';

const FAULTS = [
  [
    'every job ends exactly once',
    'core/model/ledger',
    'Ledger.finish',
    (real, ...args) => [real(...args), args[0].number === 1 && real(...args)],
  ],
  [
    'work is conserved',
    'core/model/pool/time-slicing/processors',
    'Processors.rotate',
    (real, processor) => [processor.thread.remaining++, real(processor)],
  ],
  [
    'work is conserved',
    'core/model/pool/fluid/virtual-time',
    'VirtualTime.setRate',
    (real, work, period) => real(work, period + (period > 1)),
    'fluid',
  ],
  [
    'work is conserved',
    'core/model/pool/fluid/virtual-time',
    'VirtualTime.setSlowedRate',
    (real, work, period) => real(work, period, 1),
    'bandwidth',
  ],
  [
    "no pool's memory traffic passes its limit",
    'core/model/pool/fluid/bandwidth-sharing',
    'BandwidthSharing.setRates',
    function (real, ...args) {
      // The pool takes a tenth more than its part.
      const { context } = this;
      const { parameters } = context;
      context.parameters = { ...parameters, processorBandwidth: 1.1 * parameters.processorBandwidth };
      real(...args);
      context.parameters = parameters;
    },
    'bandwidth',
  ],
  [
    'no processor runs two threads',
    'core/model/pool/time-slicing/schedulers/round-robin',
    'RoundRobin.admit',
    function (real, thread) {
      if (this.processors.idleCount > 0) real(thread);
      else this.processors.switchIn(this.processors.all[0], thread);
    },
  ],
  [
    'no processor idles while its queue holds a thread',
    'core/model/pool/time-slicing/schedulers/round-robin',
    'RoundRobin.admit',
    function (real, thread) {
      if (thread.number === 1 && this.processors.size === 4) this.sharedQueue.add(thread);
      else real(thread);
    },
  ],
  [
    'a job stays within its allowed pools and parallelism',
    'core/model/coordinator/job-life-cycle',
    'JobLifeCycle.sendSpawn',
    (real, job, share, ...rest) =>
      real(job, { ...share, threads: share.threads === 3 ? 4 : share.threads }, ...rest),
  ],
  [
    "a job stays with its coordinator, in that one's group of pools",
    'core/model/coordinator/job-life-cycle',
    'JobLifeCycle.decide',
    function (real, job) {
      // The coordinator takes itself for the first.
      const { context } = this;
      this.context = Object.create(context, { number: { value: 0 } });
      real(job);
      this.context = context;
    },
  ],
  [
    'under a batch queue, no thread waits',
    'core/placement/free-processors',
    'FreeProcessors.take',
    function (real, count) {
      const shares = real(count);
      this.giveBack(shares);
      return shares;
    },
  ],
  [
    'jobs are admitted in order of arrival',
    'core/model/coordinator/admission/batch-queue',
    'BatchQueue.admit',
    (real, now) => real(now).toReversed(),
    'fcfs',
  ],
  [
    "a gang's threads run together",
    'core/model/pool/time-slicing/schedulers/gang',
    'GangScheduler.startThreads',
    (real, { localJob }) => real({ localJob: { threads: localJob.threads.slice(0, 2) } }),
  ],
  [
    'process control holds every review',
    'core/model/pool/mechanisms/process-control',
    'ProcessControl.review',
    () => {},
    'dynamicParallelism.*"latency":[1-9]',
  ],
  [
    'the measured time ends with the last measured job',
    'core/engines/conservative/lookahead/lookahead',
    'RemainingWorkLookahead.measuredUntil',
    (real) => real() + 1,
  ],
  [
    "no message arrives in an actor's past",
    'core/engines/conservative/synchronizer',
    'Synchronizer.limitOf',
    (real, member, time) => Math.min(time, real(member, time) + 5e6),
  ],
  [
    "no message arrives in an actor's past",
    'core/model/address-map',
    'AddressMap.latency',
    function (real, from, to) {
      return this.isPool(from) && this.isPool(to) ? -1 : real(from, to);
    },
    'balancer',
  ],
  [
    'every moved thread ends exactly once',
    'core/model/pool/local-jobs',
    'LocalJobs.receiveGuest',
    (real, guest, from) => real({ ...guest, number: guest.number + 1000 }, from),
    'balancer',
  ],
  [
    'every moved thread ends exactly once',
    'core/model/pool/local-jobs',
    'LocalJobs.noteLeft',
    function (real, thread) {
      // The share takes the thread for ended, and ignores the news of it.
      real(thread);
      const { hearThreadDone } = Object.getPrototypeOf(this);
      hearThreadDone.call(this, thread.job);
      this.hearThreadDone = () => {};
    },
    'balancer',
  ],
  [
    'only movable threads move',
    'core/model/pool/time-slicing/processors',
    'Processors.lastMovable',
    function (real, most) {
      const running = this.all.flatMap(({ thread }) =>
        thread?.number >= 0 && !thread.localJob.guest ? thread : [],
      );
      // It is shown to move, and goes on running.
      this.withdraw = () => {};
      return running.length > 0 ? running.slice(0, 1) : real(most);
    },
    'balancer',
  ],
  [
    'only movable threads move',
    'core/model/pool/fluid/fluid-pool',
    'FluidPool.lastMovable',
    function (real, most) {
      this.size--;
      const threads = real(most);
      this.size++;
      return threads;
    },
    'fluid.*balancer',
  ],
  [
    'work is conserved',
    'core/model/pool/protocol',
    'PoolProtocol.pack',
    (real, ...args) => ({ ...real(...args), work: real(...args).work + 1 }),
    'balancer',
  ],
  [
    'work is conserved',
    'core/model/pool/protocol',
    'PoolProtocol.pack',
    (real, thread, to) => {
      // The thread starts again from its beginning.
      thread.remaining = thread.work - thread.later;
      return real(thread, to);
    },
    'balancer',
  ],
  [
    'every job ends exactly once',
    'core/model/pool/local-jobs',
    'LocalJobs.receive',
    // A message that is sent again is obeyed again.
    (real, command, from) => [real(command, from), command.kind === 'wake' && real(command, from)],
    'loss',
  ],
  [
    'a link keeps its order',
    'core/network/faults',
    'Faults.arrivalOf',
    function (real, ...message) {
      this.order.arrivalOf = (_sender, _to, time) => time;
      return real(...message);
    },
    'jitter',
  ],
  [
    'a link keeps its order',
    'core/model/coordinator/coordinator',
    'Coordinator.receive',
    (real, message) => [real(message), message.body.kind === 'loadReport' && real(message)],
    'loss',
  ],
  [
    'only a fault loses or delays a message',
    'core/network/faults',
    'Faults.cutsOf',
    (real, from) => real(from, from),
    'cuts',
  ],
  [
    'only a fault loses or delays a message',
    'core/network/faults',
    'Faults.arrivalOf',
    (real, sender, to, latency) => real(sender, to, latency, false),
    'cuts',
  ],
  [
    'only a fault loses or delays a message',
    'core/network/faults',
    'Faults.failedAttempts',
    (real, sender) => real(sender) + Number(sender.messagesSent === 3),
    'pauses',
  ],
  [
    'a paused actor does nothing',
    'core/network/faults',
    'Faults.afterPause',
    (_real, _actor, time) => time,
    'pauses',
  ],
  [
    'a paused actor does nothing',
    'core/model/pauses',
    'Pauses.stopClock',
    function (real) {
      // The pause begins a tick late.
      this.dueAt++;
      real();
    },
    'pauses',
  ],
  [
    'a paused actor does nothing',
    'core/model/coordinator/job-life-cycle',
    'JobLifeCycle.putOff',
    function (real, ticks) {
      // A decision gets on in the last tick of the pause.
      real(ticks);
      if (this.server.dueAt > this.context.now + ticks) this.server.dueAt--;
    },
    'pauses',
  ],
  [
    'work is conserved',
    'core/model/pool/pool',
    'Pool.resume',
    function (real, ticks) {
      // Its threads work in a tick of the pause.
      real(ticks);
      for (const { thread, workFrom } of this.sharing.all ?? []) {
        if (thread?.remaining > thread?.processor.dueAt - workFrom + 1) thread.remaining--;
      }
    },
    'pauses',
  ],
];

test.each(FAULTS)('"%s" catches a fault in %s', async (rule, file, path, fault, mark = '') => {
  onTestFinished(await plant(file, path, fault));
  const broken = [];
  for await (const failure of failures(600, mark)) {
    broken.push(failure);
    if (failure.invariant === rule) break;
  }
  expect(broken.at(-1)).toEqual(expect.objectContaining({ invariant: rule }));
});

async function expectFound(cases, [_name, file, path, fault, mark]) {
  onTestFinished(await plant(file, path, fault));
  const { value } = await failures(cases, mark).next();
  // A planted fault that merely throws would prove nothing.
  expect(value).toMatchObject({ detail: expect.not.stringMatching(/is not a function|Cannot read/) });
}

test.each(SUBTLE_FAULTS)('the default cases find that %s', (...fault) =>
  expectFound(DEFAULT_GENERATED_CASES, fault),
);

test('a fault on the way to the workers changes the fingerprint', async () => {
  const restore = await plant('shell/threads/worker-partition', 'WorkerPartition.deliver', (real, message) =>
    real({ ...message, body: { ...message.body, inPoolOverhead: 0.5 } }),
  );
  onTestFinished(restore);
  const harness = new StressHarness();
  onTestFinished(() => harness.close());
  expect(await harness.test(await planOfData(byHand([1], [[0, 1, 1]])), 60)).toMatchObject({
    invariant: 'all fingerprints agree',
    run: 'on 1 worker',
  });
});

test('a failing case is shrunk to what the failure needs', async () => {
  const fails = async ({ scenario }) =>
    scenario.workload.jobs?.some(({ parallelism }) => parallelism > 2) ?? false;
  const plan = await planOfData({ system: { poolSize: 10 }, policy: { inPool: 'gang' }, run: { jobs: 50 } });
  const { system, workload, policy } = await shrink(plan, fails, () => false);
  expect(workload.jobs).toEqual([{ arrival: 0, parallelism: expect.toBeOneOf([3, 4, 5]), work: 1 }]);
  expect(system.pools).toHaveLength(1);
  expect(policy).toEqual({});
});

test('so are its balancing and its faults', async () => {
  const pause = { pool: 0, at: 5, for: 1 };
  const fails = async ({ scenario }) => scenario.faults.pauses?.some(({ at }) => at === pause.at) ?? false;
  const plan = await planOfData({
    ...byHand([2, 2], [[0, 1, 1]]),
    policy: { balancer: 'steal', balancing: { interval: 3 } },
    coordination: { latency: 1, poolLatency: 2, messageTime: 1 },
    faults: {
      loss: 0.1,
      cuts: [pause],
      pauses: [
        { coordinator: 0, at: 1, for: 1 },
        { ...pause, every: 9 },
      ],
    },
  });
  const { policy, coordination, faults } = await shrink(plan, fails, () => false);
  expect({ policy, coordination, faults }).toEqual({
    policy: {},
    coordination: { latency: 1 },
    faults: { pauses: [pause] },
  });
});
