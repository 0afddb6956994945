/** Messages as rows of numbers. Each row begins with the code of its kind, and END follows the last. */

import type { Measurement, PartitionOutbox } from '../../core/engines/conservative/partition.js';
import { type Command, type JobOrigin, type PoolMessage, REQUEST_KINDS } from '../../core/model/messages.js';
import type { Receiver, Sender } from './mailbox.js';

export const END = -1;
/** Measurements that come with every job or every stop are rows too. The rest are enclosed as objects. */
const MEASUREMENT = { enclosed: -2, jobEnded: -3, status: -4, forecast: -5 } as const;

/** A row that comes before a command which has an origin. */
const ORIGIN = -2;

const COMMANDS = ['start', 'wake', 'spawn', 'release', 'align', 'recall', 'grant', 'probe'] as const;
const POOL_MESSAGES = ['loadReport', 'token', 'withdrawal', ...REQUEST_KINDS] as const;

function writeHead(sender: Sender, code: number, { from, to, time, job }: Command | PoolMessage): void {
  sender.write(code);
  sender.write(from);
  sender.write(to);
  sender.write(time);
  sender.write(job);
}

export function writeCommand(sender: Sender, command: Command): void {
  const isSignal = !('key' in command);
  if (!isSignal && command.origin !== null) {
    sender.write(ORIGIN);
    sender.write(command.origin.arrival);
    sender.write(command.origin.jobClass);
  }
  writeHead(sender, COMMANDS.indexOf(command.kind), command);
  if (isSignal) {
    sender.write(command.processors);
    return;
  }
  sender.write(command.seenLoad);
  sender.write(command.seenPlacements);
  sender.write(command.token);
  sender.write(command.key);
  if (command.kind !== 'spawn') return;
  sender.write(command.threads);
  sender.write(command.firstThread);
  sender.write(command.maxThreads);
  sender.write(command.threadWork);
  sender.write(command.bandwidth);
  sender.write(command.inPoolOverhead);
  sender.write(command.spanningOverhead);
  sender.write(command.poolCount);
  sender.write(command.joinsHere ? 1 : 0);
}

/** Null at the end of the commands. */
export function readCommand(receiver: Receiver, origin: JobOrigin | null = null): Command | null {
  const code = receiver.readWhole();
  if (code === END) return null;
  if (code === ORIGIN)
    return readCommand(receiver, { arrival: receiver.read(), jobClass: receiver.readWhole() });
  const kind = COMMANDS[code];
  const from = receiver.readWhole();
  const to = receiver.readWhole();
  const time = receiver.read();
  const job = receiver.readWhole();
  if (kind !== 'start' && kind !== 'wake' && kind !== 'spawn') {
    return { kind, from, to, time, job, processors: receiver.readWhole() };
  }
  const seenLoad = receiver.readWhole();
  const seenPlacements = receiver.readCount();
  const token = receiver.readCount();
  const key = receiver.readWhole();
  if (kind !== 'spawn') return { kind, from, to, time, job, seenLoad, seenPlacements, token, key, origin };
  return {
    kind,
    from,
    to,
    time,
    job,
    seenLoad,
    seenPlacements,
    token,
    key,
    origin,
    threads: receiver.readWhole(),
    firstThread: receiver.readWhole(),
    maxThreads: receiver.readWhole(),
    threadWork: receiver.read(),
    bandwidth: receiver.read(),
    inPoolOverhead: receiver.read(),
    spanningOverhead: receiver.read(),
    poolCount: receiver.readWhole(),
    joinsHere: receiver.read() === 1,
  };
}

/** Writes whatever a partition gives out. */
export class OutputWriter implements PartitionOutbox {
  constructor(private readonly sender: Sender) {}

  send(message: PoolMessage): void {
    const { sender } = this;
    writeHead(sender, POOL_MESSAGES.indexOf(message.kind), message);
    sender.write(message.load);
    sender.write(message.jobs);
    sender.write(message.placements);
    if (message.kind === 'loadReport') {
      sender.write(message.threadsReceived);
      sender.write(message.jobsReceived);
    } else if ('serial' in message) sender.write(message.serial);
  }

  measure(measurement: Measurement): void {
    const { sender } = this;
    if (measurement.kind === 'jobEnded') {
      this.writeRow(MEASUREMENT.jobEnded, measurement.pool, measurement.time, measurement.finalTicks);
      sender.write(measurement.job);
    } else if (measurement.kind === 'status')
      this.writeRow(MEASUREMENT.status, measurement.pool, measurement.load, measurement.size);
    else if (measurement.kind === 'forecast') {
      this.writeRow(
        MEASUREMENT.forecast,
        measurement.pool,
        measurement.nextEventAt,
        measurement.measuredUntil,
      );
    } else {
      sender.write(MEASUREMENT.enclosed);
      sender.enclose(measurement);
    }
  }

  private writeRow(code: number, pool: number, first: number, second: number): void {
    const { sender } = this;
    sender.write(code);
    sender.write(pool);
    sender.write(first);
    sender.write(second);
  }
}

/** Passes on what an `OutputWriter` wrote, and returns how many items there were. */
export function readOutput(receiver: Receiver, outbox: PartitionOutbox): number {
  for (let count = 0; ; count++) {
    const code = receiver.readWhole();
    if (code === END) return count;
    if (code >= 0) outbox.send(readMessage(POOL_MESSAGES[code], receiver));
    else outbox.measure(readMeasurement(code, receiver));
  }
}

function readMessage(kind: PoolMessage['kind'], receiver: Receiver): PoolMessage {
  const from = receiver.readWhole();
  const to = receiver.readWhole();
  const time = receiver.read();
  const job = receiver.readWhole();
  const load = receiver.readWhole();
  const jobs = receiver.readWhole();
  const placements = receiver.readCount();
  if (kind === 'loadReport') {
    const threadsReceived = receiver.readCount();
    const jobsReceived = receiver.readCount();
    return { kind, from, to, time, job, load, jobs, placements, threadsReceived, jobsReceived };
  }
  if (kind !== 'token' && kind !== 'withdrawal') return { kind, from, to, time, job, load, jobs, placements };
  return { kind, from, to, time, job, load, jobs, placements, serial: receiver.readCount() };
}

function readMeasurement(code: number, receiver: Receiver): Measurement {
  if (code === MEASUREMENT.enclosed) return receiver.takeEnclosed() as Measurement;
  const pool = receiver.readWhole();
  if (code === MEASUREMENT.status)
    return { kind: 'status', pool, load: receiver.readWhole(), size: receiver.readWhole() };
  if (code === MEASUREMENT.forecast) {
    return { kind: 'forecast', pool, nextEventAt: receiver.read(), measuredUntil: receiver.read() };
  }
  const time = receiver.read();
  const finalTicks = receiver.read();
  return { kind: 'jobEnded', time, pool, job: receiver.readWhole(), finalTicks };
}
