import { expect, test } from 'vitest';
import { EventQueue } from '../../../dist/src/core/kernel/event-queue.js';
import { SequentialScheduler } from '../../../dist/src/core/kernel/sequential-scheduler.js';

/** A model that has nothing to do with pools: each player passes a ball to the next until its hops run out. */
function relay(players, latency, serves) {
  const log = [];
  const processes = Array.from({ length: players }, (_, address) => {
    const inbox = new EventQueue();
    for (const [player, time, hops] of serves) if (player === address) inbox.push(time, 0, { hops });
    return {
      get nextEventAt() {
        return inbox.nextTime;
      },
      receive: (ball, arrivesAt) => inbox.push(arrivesAt, 0, ball),
      runUntil(time) {
        const { hops } = inbox.pop();
        log.push(`${address}@${time}`);
        if (hops > 0) scheduler.send({ from: address, to: (address + 1) % players, time, hops: hops - 1 });
      },
    };
  });
  const scheduler = new SequentialScheduler(processes, { latency });
  while (scheduler.nextEventAt < Infinity) scheduler.step();
  return log.join(' ');
}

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
