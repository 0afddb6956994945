import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SequentialScheduler } from '../../../dist/src/core/kernel/sequential-scheduler.js';
import { Inbox } from '../../../dist/src/core/network/inbox.js';
import { Network } from '../../../dist/src/core/network/network.js';

/** A model that has nothing to do with pools: each player passes a ball to the next until its hops run out. */
function relay(players, latency, serves) {
  const log = [];
  const network = new Network({ latency }, (message) => scheduler.deliver(message));
  const processes = Array.from({ length: players }, (_, address) => {
    const inbox = new Inbox();
    for (const [player, arrivesAt, hops] of serves)
      if (player === address) inbox.add({ arrivesAt, body: hops });
    return {
      address,
      get nextEventAt() {
        return inbox.nextArrival;
      },
      receive: (ball) => inbox.add(ball),
      runUntil(time) {
        const hops = inbox.takeFirst().body;
        log.push(`${address}@${time}`);
        if (hops > 0) network.send({ address, time, messagesSent: 0 }, (address + 1) % players, hops - 1);
      },
    };
  });
  const scheduler = new SequentialScheduler(processes);
  while (scheduler.nextEventAt < Infinity) scheduler.step();
  return log.join(' ');
}

test('an inbox gives its messages by arrival, then by sender, then as sent', () => {
  const key = fc.tuple(fc.nat(3), fc.nat(3), fc.nat(9));
  const property = fc.property(fc.uniqueArray(key, { selector: String, size: 'large' }), (keys) => {
    const inbox = new Inbox();
    for (const [arrivesAt, from, number] of keys) inbox.add({ arrivesAt, from, number });
    expect(keys.map(() => Object.values(inbox.takeFirst()))).toEqual(keys.toSorted());
    expect(inbox.nextArrival).toBe(Infinity);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('a message arrives after the latency of its own link', () => {
  expect(relay(3, (from) => 10 ** from, [[0, 5, 3]])).toBe('0@5 1@6 2@16 0@116');
});

test('within a tick the lowest address runs first', () => {
  const serves = [2, 0, 1].map((player) => [player, 7, 0]);
  expect(relay(3, () => 1, serves)).toBe('0@7 1@7 2@7');
});

test('over a link with no latency, a process gets another turn in the same tick', () => {
  expect(relay(2, () => 0, [[1, 4, 2]])).toBe('1@4 0@4 1@4');
});
