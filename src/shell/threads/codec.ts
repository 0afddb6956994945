/** What passes between threads, as rows of numbers. Each row begins with the code of its kind, and END follows the last. */
import type { WorkerOutput } from '../../core/engines/conservative/conservative-execution.js';
import type { Measurement } from '../../core/engines/conservative/submodel-runner.js';
import type { EndedJob } from '../../core/model/ledger.js';
import {
  type Body,
  type MasterCommand,
  type ModelMessage,
  type MovedThread,
  REQUEST_KINDS,
  type Request,
  type Signal,
  type SpawnCommand,
} from '../../core/model/messages.js';
import { packJob, unpackJob } from '../../core/statistics/job-order.js';
import type { Demand } from '../../core/workload/job-source.js';
import type { Receiver, Sender } from './mailbox.js';

const END = -1;
/** What comes with every job or every stop has a row. The rest is enclosed as objects. */
const ROW = { enclosed: -2, jobEnded: -3, status: -4, forecast: -5, retired: -6, threadLeft: -7 } as const;

const SIGNAL_KINDS = ['release', 'align', 'recall', 'grant', 'probe'] as const;
/** A message's code is the place of its kind here. */
const KINDS = [
  'loadReport',
  'start',
  'wake',
  'spawn',
  ...REQUEST_KINDS,
  ...SIGNAL_KINDS,
  'token',
  'withdrawal',
  'arrival',
  'assign',
  'summary',
  'threads',
  'threadDone',
  'protocol',
] as const satisfies readonly Body['kind'][];

/** Writes whatever a thread sends to another. */
export class Encoder implements WorkerOutput {
  rows = 0;

  constructor(private readonly sender: Sender) {}

  deliver({ from, to, sentAt, arrivesAt, number, body }: ModelMessage): void {
    const { sender } = this;
    this.beginRow(KINDS.indexOf(body.kind));
    sender.push(from);
    sender.push(to);
    sender.push(sentAt);
    sender.push(arrivesAt);
    sender.push(number);
    writeBody(sender, body);
  }

  measure(measurement: Measurement): void {
    const { sender } = this;
    if (measurement.kind === 'jobEnded') {
      this.beginRow(ROW.jobEnded);
      sender.push(measurement.time);
      sender.push(measurement.pool);
      sender.push(measurement.job);
      sender.push(measurement.finalTicks);
    } else if (measurement.kind === 'threadLeft') {
      this.beginRow(ROW.threadLeft);
      sender.push(measurement.pool);
      sender.push(measurement.job);
    } else if (measurement.kind === 'status') {
      this.beginRow(ROW.status);
      sender.push(measurement.pool);
      sender.push(measurement.load);
      sender.push(measurement.size);
    } else if (measurement.kind === 'forecast') {
      this.beginRow(ROW.forecast);
      sender.push(measurement.nextEventAt);
      sender.push(measurement.measuredUntil);
    } else {
      this.beginRow(ROW.enclosed);
      sender.enclose(measurement);
    }
  }

  retire(job: EndedJob): void {
    this.beginRow(ROW.retired);
    packJob(job, this.sender);
  }

  end(): void {
    this.sender.push(END);
  }

  private beginRow(code: number): void {
    this.rows++;
    this.sender.push(code);
  }
}

/** Passes on what an `Encoder` wrote, and returns how many rows there were. */
export function decode(receiver: Receiver, output: WorkerOutput): number {
  for (let rows = 0; ; rows++) {
    const code = receiver.shift();
    if (code === END) return rows;
    if (code >= 0) output.deliver(readMessage(KINDS[code], receiver));
    else if (code === ROW.retired) output.retire(unpackJob(receiver));
    else output.measure(readMeasurement(code, receiver));
  }
}

function readMessage(kind: Body['kind'], receiver: Receiver): ModelMessage {
  return {
    from: receiver.shift(),
    to: receiver.shift(),
    sentAt: receiver.shiftReal(),
    arrivesAt: receiver.shiftReal(),
    number: receiver.shift(),
    body: readBody(kind, receiver),
  };
}

function readMeasurement(code: number, receiver: Receiver): Measurement {
  switch (code) {
    case ROW.jobEnded:
      return {
        kind: 'jobEnded',
        time: receiver.shiftReal(),
        pool: receiver.shift(),
        job: receiver.shift(),
        finalTicks: receiver.shiftReal(),
      };
    case ROW.threadLeft:
      return { kind: 'threadLeft', pool: receiver.shift(), job: receiver.shift() };
    case ROW.status:
      return { kind: 'status', pool: receiver.shift(), load: receiver.shift(), size: receiver.shift() };
    case ROW.forecast:
      return { kind: 'forecast', nextEventAt: receiver.shiftReal(), measuredUntil: receiver.shiftReal() };
    default:
      return receiver.takeEnclosed() as Measurement;
  }
}

function writeBody(sender: Sender, body: Body): void {
  switch (body.kind) {
    case 'loadReport':
      writeLoad(sender, body);
      sender.push(body.threadsReceived);
      sender.push(body.jobsReceived);
      break;
    case 'start':
    case 'wake':
      writePlacement(sender, body);
      break;
    case 'spawn':
      writePlacement(sender, body);
      writeShare(sender, body);
      break;
    case 'token':
    case 'withdrawal':
      writeLoad(sender, body);
      sender.push(body.serial);
      break;
    case 'arrival':
    case 'assign': {
      const { arrival, parallelism, work, bandwidth, estimate, jobClass, key } = body.demand;
      for (const value of [body.job, arrival, parallelism, work, bandwidth, estimate, jobClass, key])
        sender.push(value);
      break;
    }
    case 'summary':
      for (const value of [body.job, body.load, body.threadsAssigned]) sender.push(value);
      break;
    case 'threads':
      sender.push(body.job);
      sender.enclose(body.threads);
      break;
    case 'threadDone':
      sender.push(body.job);
      break;
    case 'protocol':
      sender.push(body.job);
      writeData(sender, body.data);
      break;
    default:
      if ('processors' in body) {
        sender.push(body.job);
        sender.push(body.processors);
      } else writeLoad(sender, body);
  }
}

/** Each body has its fields in the order that the model gives them, so that V8 sees one shape for each. */
function readBody(kind: Body['kind'], receiver: Receiver): Body {
  const job = receiver.shift();
  switch (kind) {
    case 'start':
    case 'wake':
    case 'spawn':
      return readPlacement(kind, job, receiver);
    case 'arrival':
    case 'assign':
      return { kind, job, demand: readDemand(receiver) };
    case 'summary':
      return { kind, job, load: receiver.shift(), threadsAssigned: receiver.shift() };
    case 'threads':
      return { kind, job, threads: receiver.takeEnclosed() as MovedThread[] };
    case 'threadDone':
      return { kind, job };
    case 'protocol':
      return { kind, job, data: readData(receiver) };
    case 'release':
    case 'align':
    case 'recall':
    case 'grant':
    case 'probe':
      return { kind, job, processors: receiver.shift() } satisfies Signal;
  }
  const load = receiver.shift();
  const jobs = receiver.shift();
  const placements = receiver.shift();
  if (kind === 'loadReport') {
    return {
      kind,
      job,
      load,
      jobs,
      placements,
      threadsReceived: receiver.shift(),
      jobsReceived: receiver.shift(),
    };
  }
  if (kind === 'token' || kind === 'withdrawal')
    return { kind, job, load, jobs, placements, serial: receiver.shift() };
  return { kind, job, load, jobs, placements };
}

function writeLoad(sender: Sender, { job, load, jobs, placements }: Omit<Request, 'kind'>): void {
  sender.push(job);
  sender.push(load);
  sender.push(jobs);
  sender.push(placements);
}

/** A protocol's data is often one number, which needs no parcel. It is never NaN, so that can stand for all else. */
function writeData(sender: Sender, data: unknown): void {
  sender.push(typeof data === 'number' ? data : Number.NaN);
  if (typeof data !== 'number') sender.enclose(data);
}

function readData(receiver: Receiver): unknown {
  const value = receiver.shiftReal();
  return Number.isNaN(value) ? receiver.takeEnclosed() : value;
}

const NO_ORIGIN = -1;

function writePlacement(sender: Sender, command: MasterCommand | SpawnCommand): void {
  sender.push(command.job);
  sender.push(command.seenLoad);
  sender.push(command.seenPlacements);
  sender.push(command.token);
  sender.push(command.key);
  sender.push(command.origin === null ? NO_ORIGIN : command.origin.jobClass);
  if (command.origin !== null) sender.push(command.origin.arrival);
}

function writeShare(sender: Sender, command: SpawnCommand): void {
  sender.push(command.threads);
  sender.push(command.firstThread);
  sender.push(command.maxThreads);
  sender.push(command.threadWork);
  sender.push(command.bandwidth);
  sender.push(command.inPoolOverhead);
  sender.push(command.spanningOverhead);
  sender.push(command.poolCount);
  sender.push(command.joinsHere ? 1 : 0);
}

function readPlacement(
  kind: 'start' | 'wake' | 'spawn',
  job: number,
  receiver: Receiver,
): MasterCommand | SpawnCommand {
  const seenLoad = receiver.shift();
  const seenPlacements = receiver.shift();
  const token = receiver.shift();
  const key = receiver.shift();
  const jobClass = receiver.shift();
  const origin = jobClass === NO_ORIGIN ? null : { arrival: receiver.shiftReal(), jobClass };
  if (kind !== 'spawn') return { kind, job, seenLoad, seenPlacements, token, key, origin };
  return {
    kind,
    job,
    seenLoad,
    seenPlacements,
    token,
    key,
    origin,
    threads: receiver.shift(),
    firstThread: receiver.shift(),
    maxThreads: receiver.shift(),
    threadWork: receiver.shiftReal(),
    bandwidth: receiver.shiftReal(),
    inPoolOverhead: receiver.shiftReal(),
    spanningOverhead: receiver.shiftReal(),
    poolCount: receiver.shift(),
    joinsHere: receiver.shift() === 1,
  };
}

function readDemand(receiver: Receiver): Demand {
  return {
    arrival: receiver.shiftReal(),
    parallelism: receiver.shift(),
    work: receiver.shiftReal(),
    bandwidth: receiver.shiftReal(),
    estimate: receiver.shiftReal(),
    jobClass: receiver.shift(),
    key: receiver.shift(),
  };
}
