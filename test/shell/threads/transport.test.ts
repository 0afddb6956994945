import { MessageChannel } from 'node:worker_threads';
import { describe, expect, onTestFinished, test } from 'vitest';
import { noMessages } from '../../../dist/src/core/model/measurements.js';
import { REQUEST_KINDS } from '../../../dist/src/core/model/messages.js';
import { decode, Encoder } from '../../../dist/src/shell/threads/codec.js';
import { mailboxMemory, Receiver, Sender } from '../../../dist/src/shell/threads/mailbox.js';

function mailbox() {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const memory = mailboxMemory();
  return { sender: new Sender(memory, port1), receiver: new Receiver(memory, port2, true) };
}

describe('a mailbox', () => {
  test('opens nothing until something is posted, and each letter once', () => {
    const { sender, receiver } = mailbox();
    sender.push(1.5);
    expect(receiver.open(1)).toBe(false);
    sender.post();
    expect([receiver.open(1), receiver.shift(), receiver.open(1)]).toEqual([true, 1.5, false]);
  });

  test('carries a letter too long for its memory, with objects, and then a short one', () => {
    const { sender, receiver } = mailbox();
    for (const length of [100_000, 3]) {
      const numbers = Array.from({ length }, (_, index) => length + index);
      for (const number of numbers) sender.push(number);
      sender.enclose({ length });
      sender.post();
      receiver.open(1);
      expect(numbers.every((number) => receiver.shift() === number)).toBe(true);
      expect(receiver.takeEnclosed()).toEqual({ length });
    }
  });
});

test('the codec gives back every kind of message, measurement and ended job', () => {
  // Every field has its own value, and times and counts pass 32 bits.
  const job = 999_999_999;
  const basis = { job, seenLoad: 11, seenPlacements: 2 ** 40, token: 2 ** 33, key: -(2 ** 31) };
  const share = { threads: 3, firstThread: 4, maxThreads: 5, poolCount: 6, threadWork: 0.1, bandwidth: 1.5 };
  const origin = { arrival: 8e15, jobClass: 2 };
  const load = { job, load: 11, jobs: 12, placements: 2 ** 40 };
  const demand = {
    arrival: 8e15,
    parallelism: 2,
    work: 0.3,
    bandwidth: 4,
    estimate: 5,
    jobClass: 6,
    key: -7,
  };
  const bodies = [
    ...['start', 'wake'].map((kind) => ({ kind, ...basis, origin: null })),
    { kind: 'start', ...basis, origin },
    ...[true, false].map((joinsHere) => ({
      kind: 'spawn',
      ...basis,
      ...share,
      origin: joinsHere ? origin : null,
      inPoolOverhead: 1 / 3,
      spanningOverhead: 2 / 3,
      joinsHere,
    })),
    ...['release', 'align', 'recall', 'grant', 'probe'].map((kind) => ({ kind, job: -1, processors: 9 })),
    ...REQUEST_KINDS.map((kind) => ({ kind, ...load })),
    { kind: 'loadReport', ...load, threadsReceived: 2 ** 41, jobsReceived: 13 },
    ...['token', 'withdrawal'].map((kind) => ({ kind, ...load, serial: 2 ** 33 })),
    ...['arrival', 'assign'].map((kind) => ({ kind, job, demand })),
    { kind: 'threads', job: -1, threads: [{ job, origin, work: 8e15, movePart: 0.1 }] },
    { kind: 'threadDone', job },
    ...[0.5, null, { list: [1, 'two'] }].map((data) => ({ kind: 'protocol', job: -1, data })),
    { kind: 'summary', job: -1, load: 3, threadsAssigned: 2 ** 35 },
  ];
  expect(bodies.map(({ kind }) => kind)).toEqual(expect.arrayContaining(Object.keys(noMessages())));
  const sent = {
    deliver: bodies.map((body) => ({
      from: 262_150,
      to: 7,
      sentAt: 8e15,
      arrivesAt: 9e15,
      number: 2 ** 34,
      body,
    })),
    measure: [
      { kind: 'jobEnded', time: 9e15, pool: 1, job: 2, finalTicks: 2 ** 40 },
      { kind: 'threadLeft', pool: 1, job: 2 },
      { kind: 'status', pool: 1, load: 2, size: 3 },
      { kind: 'forecast', nextEventAt: Infinity, measuredUntil: 2 ** 40 },
      { kind: 'totals', pool: 1, totals: { busy: 2 } },
    ],
    retire: [
      {
        number: job,
        arrival: 1e12,
        finish: 2e12,
        parallelism: 300,
        threads: 7,
        work: 1 / 3,
        jobClass: 2,
        home: 4,
        messages: 5,
        moved: 1,
        admissionTicks: 6,
        coordinationTicks: 8,
        initTicks: 9,
        finalTicks: 10,
        shares: [{ pool: 4, threads: 7 }],
      },
    ],
  };
  const { sender, receiver } = mailbox();
  const encoder = new Encoder(sender);
  for (const [method, items] of Object.entries(sent)) for (const item of items) encoder[method](item);
  encoder.end();
  sender.post();
  receiver.open(1);
  const got = { deliver: [], measure: [], retire: [] };
  decode(
    receiver,
    Object.fromEntries(Object.keys(got).map((method) => [method, (item) => got[method].push(item)])),
  );
  expect(got).toEqual(sent);
});
