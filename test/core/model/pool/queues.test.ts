/** Each of a pool's queues against a plain array, over random operations. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_TICKS } from '../../../../dist/src/core/kernel/ticks.js';
import { FinishTag, Processor, Thread } from '../../../../dist/src/core/model/pool/entities.js';
import { RunQueue } from '../../../../dist/src/core/model/pool/time-slicing/run-queue.js';
import { TimerQueue } from '../../../../dist/src/core/model/pool/timer-queue.js';
import { runCompiled } from '../../../../dist/src/core/statechart/compiled.js';
import { IndexedHeap } from '../../../../dist/src/core/structures/indexed-heap.js';
import { NumberQueue } from '../../../../dist/src/core/structures/number-queue.js';
import { NumberSet } from '../../../../dist/src/core/structures/number-set.js';
import { Ring } from '../../../../dist/src/core/structures/ring.js';
import { LIMITS } from '../../../../dist/src/core/support/limits.js';

/** Each step is the name of an operation, and two numbers for it to use. */
function forAllSteps(operations, check) {
  const step = fc.tuple(fc.constantFrom(...operations), fc.nat(99), fc.nat(9));
  fc.assert(fc.property(fc.array(step, { maxLength: 100, size: 'max' }), check), { seed: 1, numRuns: 25 });
}

const takeAny = (items, pick) => items.splice(pick % items.length, 1)[0];

test('a run queue keeps its order, and says when it stops being empty', () => {
  forAllSteps(['add', 'add', 'add', 'add', 'remove', 'withdraw', 'rotate'], (steps) => {
    const expected = [];
    let alerts = 0;
    const queue = new RunQueue(runCompiled, () => alerts++);
    for (const [index, [operation, pick]] of steps.entries()) {
      const thread = Object.assign(new Thread(null), { number: index });
      if (operation === 'add' || expected.length === 0) {
        queue.add(thread);
        if (expected.push(thread) === 1) alerts--;
      } else if (operation === 'remove') {
        queue.remove(expected.shift());
      } else if (operation === 'withdraw') {
        const count = Math.min(expected.length, 1 + (pick % 3));
        queue.withdraw(Array.from({ length: count }, () => takeAny(expected, pick)));
      } else {
        queue.rotate(thread);
        expected.push(thread);
        expected.shift();
      }
      const linked = [];
      for (let each = queue.head; each; each = each.behind) linked.push(each.number);
      expect([linked, queue.length, alerts]).toEqual([
        expected.map(({ number }) => number),
        expected.length,
        0,
      ]);
    }
  });
});

test.each([0, 60, 100])('timers go off by time, then by processor, beside %i distant ones', (distant) => {
  forAllSteps(['slice', 'work', 'work', 'renew', 'end', 'forward', 'cancel'], (steps) => {
    const timers = new TimerQueue();
    const idle = Array.from({ length: 20 + distant }, (_, number) => new Processor(number));
    const busy = [];
    let now = 0;

    function set(processor, isSlice, delay) {
      processor.dueAt = now + 1 + delay;
      busy.push(processor);
      if (isSlice) timers.addLate(processor);
      else timers.add(processor);
    }

    const byTime = (one, other) => one.dueAt - other.dueAt || one.number - other.number;
    for (const processor of idle.splice(20)) set(processor, false, 30 + (processor.number % 7));
    busy.sort(byTime);
    for (const [operation, pick, delay] of steps) {
      if (operation === 'slice' || operation === 'work') {
        if (idle.length > 0) set(takeAny(idle, pick), operation === 'slice', delay);
      } else if (busy.length > 0 && operation === 'cancel') {
        idle.push(takeAny(busy, pick));
        timers.remove(idle.at(-1));
      } else if (busy.length > 0 && operation === 'forward') {
        const processor = busy[pick % busy.length];
        processor.dueAt = Math.max(now, processor.dueAt - delay);
        timers.bringForward(processor);
      } else if (busy.length > 0) {
        const first = busy.shift();
        now = first.dueAt;
        timers.spend(first);
        if (operation === 'renew') set(first, pick % 2 === 0, delay);
        else idle.push(first);
        timers.circle.dropSpent();
      }
      busy.sort(byTime);
      expect(timers.first()?.number).toBe(busy[0]?.number);
    }
    const numbers = (processors) => processors.map(({ number }) => number);
    expect(numbers(timers.all().sort(byTime))).toEqual(numbers(busy));
  });
});

test('a heap of finish tags has the earliest on top, whichever are removed', () => {
  forAllSteps(['add', 'add', 'remove'], (steps) => {
    const heap = new IndexedHeap();
    const tags = [];
    for (const [operation, pick, tenths] of steps) {
      if (operation === 'add') {
        tags.push(new FinishTag(null));
        tags.at(-1).set(pick % 7, tenths / 10);
        heap.add(tags.at(-1));
      } else if (tags.length > 0) {
        heap.remove(takeAny(tags, pick));
      }
      const value = (tag) => (tag ? tag.whole + tag.fraction : Infinity);
      expect(value(heap.top)).toBe(Math.min(...tags.map(value)));
    }
  });
});

test('a tick outweighs any rank, and a rank decides a tie, up to the last exact time', () => {
  const due = (number, dueAt) => Object.assign(new Processor(number), { dueAt });
  for (const time of [0, MAX_TICKS]) {
    expect(due(LIMITS.processors, time).precedes(due(0, time + 1))).toBe(true);
    expect(due(0, time + 1).precedes(due(LIMITS.processors, time))).toBe(false);
    expect(due(0, time).precedes(due(1, time))).toBe(true);
    expect(due(1, time).precedes(due(1, time))).toBe(false);
  }
});

test('a slice that ends long before many others is not walked past them all', () => {
  const timers = new TimerQueue();
  let steps = 0;
  for (let number = 0; number < 2000; number++) {
    const processor = Object.assign(new Processor(number), { dueAt: 1 + (number % 2) });
    let earlier = processor;
    Object.defineProperty(processor, 'earlier', {
      get() {
        steps++;
        return earlier;
      },
      set(timer) {
        earlier = timer;
      },
    });
    timers.addLate(processor);
  }
  expect(timers.first().number).toBe(0);
  expect(steps).toBeLessThan(50 * 2000);
});

test('an empty set, ring or queue refuses to give an item', () => {
  expect(() => new NumberSet().lowest()).toThrow('the set has a member');
  expect(() => new Ring().at(0)).toThrow('the ring has an item there');
  expect(() => new NumberQueue().shift()).toThrow('the queue has a number');
});

test('a set of idle processors finds its lowest', () => {
  forAllSteps(['toggle'], (steps) => {
    const set = new NumberSet();
    const members = new Set();
    for (const [, low, high] of steps) {
      const member = (low % 4) * 11 + high ** 5;
      const operation = members.has(member) ? 'delete' : 'add';
      for (const each of [set, members]) each[operation](member);
      expect(set.size).toBe(members.size);
      if (members.size > 0) expect(set.lowest()).toBe(Math.min(...members));
    }
  });
});
