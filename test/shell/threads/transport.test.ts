import { MessageChannel } from 'node:worker_threads';
import { describe, expect, onTestFinished, test } from 'vitest';
import { REQUEST_KINDS } from '../../../dist/src/core/model/messages.js';
import {
  END,
  OutputWriter,
  readCommand,
  readOutput,
  writeCommand,
} from '../../../dist/src/shell/threads/codec.js';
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
    sender.write(1.5);
    expect(receiver.open(1)).toBe(false);
    sender.post();
    expect([receiver.open(1), receiver.read(), receiver.open(1)]).toEqual([true, 1.5, false]);
  });

  test('carries a letter too long for its memory, with objects, and then a short one', () => {
    const { sender, receiver } = mailbox();
    for (const length of [100_000, 3]) {
      const numbers = Array.from({ length }, (_, index) => length + index);
      for (const number of numbers) sender.write(number);
      sender.enclose({ length });
      sender.post();
      receiver.open(1);
      expect(numbers.every((number) => receiver.read() === number)).toBe(true);
      expect(receiver.takeEnclosed()).toEqual({ length });
    }
  });
});

describe('the codec', () => {
  // Every field has its own value, and times and counts pass 32 bits.
  const head = { from: 262_150, to: 7, time: 9e15, job: 999_999_999 };

  test('gives back every kind of command', () => {
    const basis = { ...head, seenLoad: 11, seenPlacements: 2 ** 40, token: 2 ** 33, key: -(2 ** 31) };
    const share = {
      threads: 3,
      firstThread: 4,
      maxThreads: 5,
      poolCount: 6,
      threadWork: 0.1,
      bandwidth: 1.5,
    };
    const origin = { arrival: 8e15, jobClass: 2 };
    const commands = [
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
      ...['release', 'align', 'recall', 'grant', 'probe'].map((kind) => ({
        kind,
        ...head,
        job: -1,
        processors: 9,
      })),
    ];
    const { sender, receiver } = mailbox();
    for (const command of commands) writeCommand(sender, command);
    sender.write(END);
    sender.post();
    receiver.open(1);
    expect([...commands, null].map(() => readCommand(receiver))).toEqual([...commands, null]);
  });

  test('gives back every kind of message and measurement from a pool', () => {
    const load = { ...head, load: 11, jobs: 12, placements: 2 ** 40 };
    const messages = [
      ...REQUEST_KINDS.map((kind) => ({ kind, ...load })),
      { kind: 'loadReport', ...load, threadsReceived: 2 ** 41, jobsReceived: 13 },
      ...['token', 'withdrawal'].map((kind) => ({ kind, ...load, serial: 2 ** 33 })),
    ];
    const measurements = [
      { kind: 'jobEnded', time: 9e15, pool: 1, job: 2, finalTicks: 2 ** 40 },
      { kind: 'status', pool: 1, load: 2, size: 3 },
      { kind: 'forecast', pool: 1, nextEventAt: Infinity, measuredUntil: 2 ** 40 },
      { kind: 'totals', pool: 1, totals: { busy: 2 } },
    ];
    const { sender, receiver } = mailbox();
    const writer = new OutputWriter(sender);
    for (const message of messages) writer.send(message);
    for (const measurement of measurements) writer.measure(measurement);
    sender.write(END);
    sender.post();
    receiver.open(1);
    const got = { messages: [], measurements: [] };
    readOutput(receiver, {
      send: (one) => got.messages.push(one),
      measure: (one) => got.measurements.push(one),
    });
    expect(got).toEqual({ messages, measurements });
  });
});
