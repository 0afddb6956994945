/** Each of a pool's queues against a plain array, over random operations. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FinishTag, Thread } from '../../../dist/src/model/pool/entities.js';
import { RunQueue } from '../../../dist/src/model/pool/time-slicing/run-queue.js';
import { TimerQueue } from '../../../dist/src/model/pool/time-slicing/timer-queue.js';
import { runCompiled } from '../../../dist/src/statechart/compiled.js';
import { IndexedHeap } from '../../../dist/src/structures/indexed-heap.js';
import { NumberSet } from '../../../dist/src/structures/number-set.js';

/** Each step is the name of an operation, and two numbers for it to use. */
function forAllSteps(operations, check) {
  const step = fc.tuple(fc.constantFrom(...operations), fc.nat(99), fc.nat(9));
  fc.assert(fc.property(fc.array(step, { maxLength: 100, size: 'max' }), check), { seed: 1, numRuns: 25 });
}

const takeAny = (items, pick) => items.splice(pick % items.length, 1)[0];

test('a run queue keeps its order, and says when it stops being empty', () => {
  forAllSteps(['add', 'add', 'remove', 'rotate'], (steps) => {
    const expected = [];
    let alerts = 0;
    const queue = new RunQueue(runCompiled, () => alerts++);
    for (const [index, [operation, pick]] of steps.entries()) {
      const thread = Object.assign(new Thread(null), { number: index });
      if (operation === 'add' || expected.length === 0) {
        queue.add(thread);
        if (expected.push(thread) === 1) alerts--;
      } else if (operation === 'remove') {
        queue.remove(takeAny(expected, pick));
      } else {
        queue.rotate(thread);
        expected.push(thread);
        expected.shift();
      }
      const linked = queue.threads.toArray().map(({ number }) => number);
      expect([linked, queue.head, alerts]).toEqual([
        expected.map(({ number }) => number),
        expected[0] ?? null,
        0,
      ]);
    }
  });
});

// The larger pool begins full, so that timers move in blocks. The smaller one outgrows its first size.
test.each([
  [2, 8, 0],
  [200, 256, 200],
])('the timers of a pool of %i go off by time, then by processor', (size, most, atFirst) => {
  forAllSteps(['add', 'add', 'renew', 'renew', 'end', 'forward', 'cancel'], (steps) => {
    const timers = new TimerQueue(size);
    const idle = [...Array(most).keys()];
    const busy = [];
    let now = 0;
    function set(number, delay) {
      busy.push({ number, time: now + 1 + delay });
      timers.add(now + 1 + delay, number);
    }
    const sort = () => busy.sort((one, other) => one.time - other.time || one.number - other.number);
    while (busy.length < atFirst) set(takeAny(idle, 7 * busy.length), busy.length % 10);

    for (const [operation, pick, delay] of steps) {
      sort();
      if (operation === 'add' && idle.length > 0) set(takeAny(idle, pick), delay);
      else if (busy.length === 0) continue;
      else if (operation === 'cancel') {
        const { time, number } = takeAny(busy, 3 * pick);
        timers.remove(time, number);
        idle.push(number);
      } else if (operation === 'forward') {
        const timer = busy[(3 * pick) % busy.length];
        const time = Math.max(now, timer.time - delay);
        timers.bringForward(timer.time, time, timer.number);
        timer.time = time;
      } else {
        const { time, number } = busy.shift();
        expect([timers.firstTime, timers.firstProcessor]).toEqual([time, number]);
        now = time;
        timers.removeFirst();
        if (operation === 'renew') set(number, delay);
        else idle.push(number);
      }
    }
    const left = [];
    for (; timers.firstTime < Infinity; timers.removeFirst()) {
      left.push({ number: timers.firstProcessor, time: timers.firstTime });
    }
    expect(left).toEqual(sort());
  });
});

test('a heap of finish tags has the earliest on top, whichever are removed', () => {
  forAllSteps(['add', 'add', 'remove'], (steps) => {
    const heap = new IndexedHeap();
    const tags = [];
    for (const [operation, pick, tenths] of steps) {
      if (operation === 'add') {
        tags.push(Object.assign(new FinishTag(null), { whole: pick % 7, fraction: tenths / 10 }));
        heap.add(tags.at(-1));
      } else if (tags.length > 0) {
        heap.remove(takeAny(tags, pick));
      }
      const value = (tag) => (tag ? tag.whole + tag.fraction : Infinity);
      expect(value(heap.top)).toBe(Math.min(...tags.map(value)));
    }
  });
});

test('a set of idle processors finds its lowest', () => {
  forAllSteps(['toggle'], (steps) => {
    const set = new NumberSet();
    const members = new Set();
    for (const [, member] of steps) {
      const operation = members.has(member) ? 'delete' : 'add';
      for (const each of [set, members]) each[operation](member);
      expect(set.size).toBe(members.size);
      if (members.size > 0) expect(set.lowest()).toBe(Math.min(...members));
    }
  });
});
