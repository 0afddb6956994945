/** The synchronizer on PHOLD, the usual test model of parallel simulation, which knows nothing of pools. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  LookaheadPartition,
  SequentialPartition,
} from '../../../dist/src/core/engines/conservative/partitions.js';
import { Synchronizer } from '../../../dist/src/core/engines/conservative/synchronizer.js';
import { threadDraw } from '../../../dist/src/core/kernel/random.js';
import { SequentialScheduler } from '../../../dist/src/core/kernel/sequential-scheduler.js';
import { Inbox } from '../../../dist/src/core/network/inbox.js';
import { Network } from '../../../dist/src/core/network/network.js';

const PROCESSES = 12;
const END = 600;
const below = (limit, ...key) => Math.floor(limit * threadDraw(...key));

/** Holds each message for a while, and then sends one to a process that depends on all that it has had. */
class Phold {
  history = [];
  hash = 0;
  messagesSent = 0;
  now = -1;
  inbox = new Inbox();
  /** The times at which it will send, in order. */
  sends = [];

  constructor(address, network, leastHold) {
    Object.assign(this, { address, network, leastHold });
    this.sends.push(address % 3, 5);
  }

  get time() {
    return this.now;
  }

  get nextEventAt() {
    return Math.min(this.inbox.nextArrival, this.sends[0] ?? Infinity);
  }

  get earliestOutputTime() {
    return Math.min(this.inbox.nextArrival + this.leastHold, this.sends[0] ?? Infinity);
  }

  get earliestRequestTime() {
    return this.earliestOutputTime;
  }

  receive(message) {
    expect(message.arrivesAt).toBeGreaterThan(this.now);
    this.inbox.add(message);
  }

  runUntil(time) {
    const { inbox, sends, address } = this;
    while (this.nextEventAt <= time) {
      this.now = this.nextEventAt;
      if (inbox.nextArrival === this.now) {
        const { from, body } = inbox.takeFirst();
        this.history.push([this.now, from, body]);
        this.hash = below(2 ** 31, this.hash, from, body, this.now);
        sends.push(this.now + this.leastHold + below(9, this.hash, 0, 0, 0));
        sends.sort((one, other) => one - other);
      } else {
        const to = below(PROCESSES, this.hash, address, sends.shift(), 1);
        this.network.send(this, to, this.hash);
      }
    }
  }

  advance(limit, allowance) {
    this.runUntil(limit);
    this.now = Math.max(this.now, limit);
    return allowance - 1;
  }
}

/** A partition as another thread would run it: only when it is told to, with messages held back until then. */
function asRemote(partition, runThrough) {
  const unposted = [];
  let limit = null;
  const bound = () => Math.min(partition.earliestOutputTime, ...unposted.map(({ arrivesAt }) => arrivesAt));
  const remote = {
    get earliestOutputTime() {
      return bound();
    },
    get earliestRequestTime() {
      return bound();
    },
    deliver: (message) => unposted.push(message),
    post() {
      for (const message of unposted.splice(0)) partition.deliver(message);
    },
    begin(time) {
      remote.post();
      limit = time;
    },
    collect() {
      runThrough(limit);
      return true;
    },
  };
  return remote;
}

function modelOf({ seed, leastHold }, deliver) {
  const latency = (from, to) => 1 + below(20, seed, from, to, 2);
  const network = new Network({ latency }, deliver);
  const processes = Array.from({ length: PROCESSES }, (_, address) => new Phold(address, network, leastHold));
  return { latency, processes };
}

function sequentialHistories(options) {
  const { processes } = modelOf(options, (message) => scheduler.deliver(message));
  const scheduler = new SequentialScheduler(processes);
  while (scheduler.nextEventAt <= END) scheduler.step();
  return processes.map(({ history }) => history);
}

function partitionedHistories(options) {
  const { kinds, places } = options;
  const { latency, processes } = modelOf(options, (message) =>
    partitions[placeOf(message.to)].deliver(message),
  );
  const placeOf = (address) => places[address] % kinds.length;
  const members = kinds.map((_, place) => processes.filter(({ address }) => placeOf(address) === place));
  const partitions = kinds.map((kind, place) => {
    if (kind === 'lookahead') return new LookaheadPartition(members[place]);
    const partition = new SequentialPartition(members[place]);
    if (kind === 'sequential') return partition;
    // One instant for each task is enough, since a remote partition may stop short of its limit.
    return asRemote(partition, (limit) => partition.nextEventAt <= limit && partition.step());
  });
  const leastLatency = (from, to) =>
    Math.min(
      ...members[from].flatMap((one) => members[to].map((other) => latency(one.address, other.address))),
    );
  Array.from(
    new Synchronizer(partitions, leastLatency, {
      takesTurns: options.takesTurns,
      beforeWait() {},
      afterRound() {},
    }).runThrough(END),
  );
  for (const partition of partitions) partition.post?.();
  for (const process of processes) process.runUntil(END);
  return processes.map(({ history }) => history);
}

test('PHOLD in several partitions, with a latency of its own on each link, equals its sequential run', () => {
  const cases = fc.record({
    seed: fc.nat(),
    takesTurns: fc.boolean(),
    leastHold: fc.constantFrom(0, 1, 15),
    kinds: fc.array(fc.constantFrom('lookahead', 'sequential', 'remote'), { minLength: 1, maxLength: 5 }),
    places: fc.array(fc.nat(59), { minLength: PROCESSES, maxLength: PROCESSES }),
  });
  const property = fc.property(cases, (options) => {
    const expected = sequentialHistories(options);
    expect(expected.flat().length).toBeGreaterThan(200);
    expect(partitionedHistories(options)).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
