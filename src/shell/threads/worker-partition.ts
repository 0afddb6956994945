import { MessageChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import type { WorkerOutput } from '../../core/engines/conservative/conservative-execution.js';
import type { MessageBounds } from '../../core/engines/conservative/message-bounds.js';
import type { OutputBounds, RemotePartition } from '../../core/engines/conservative/partitions.js';
import { TASKS, type Task } from '../../core/engines/conservative/submodel-runner.js';
import type { WorkerCost, WorkerTime } from '../../core/engines/host-cost.js';
import type { Body, ModelMessage } from '../../core/model/messages.js';
import { PolicyError } from '../../core/placement/guarded.js';
import { messageOf, RunError } from '../../core/support/errors.js';
import { builtFile } from '../files/package-files.js';
import { type Assignment, CLOSE, Outcome } from './assignment.js';
import { decode, Encoder } from './codec.js';
import { mailboxMemory, Receiver, Sender } from './mailbox.js';

/** How long the calling thread blocks before it lets its event loop turn. */
const PATIENCE_MILLISECONDS = 25;

export interface WorkerTerms extends Omit<Assignment, 'tasks' | 'answers' | 'port'> {
  liveActors: boolean;
}

/** Stands, on the calling thread, for the actors that run on a worker. */
export class WorkerPartition implements RemotePartition<Body> {
  /** These two are as the worker last gave them. Nothing is known until it first answers. */
  private readonly answered: OutputBounds = { earliestOutputTime: 0, earliestRequestTime: 0 };
  private newThreadsOnlyDelay = false;
  /** What the messages allow that will go with its next task. They may be sent while it runs. */
  private readonly unposted: OutputBounds = { earliestOutputTime: Infinity, earliestRequestTime: Infinity };
  readonly time: WorkerTime = { workingSeconds: 0, waitingSeconds: 0 };
  readonly name: string;
  /** The tick up to which it has been told to run, while it has not answered. */
  awaitedUntil: number | null = null;
  failure: RunError | null = null;
  private readonly tasks: Sender;
  private readonly encoder: Encoder;
  private readonly answers: Receiver;
  private readonly bytesAnswered: Promise<number>;
  private rowsAnswered = 0;

  constructor(
    workers: Piscina,
    { liveActors, ...terms }: WorkerTerms,
    private readonly messageBounds: MessageBounds,
    private readonly output: WorkerOutput,
  ) {
    const { port1, port2 } = new MessageChannel();
    const assignment: Assignment = {
      ...terms,
      tasks: mailboxMemory(),
      answers: mailboxMemory(),
      port: port2,
    };
    const { first, count } = terms.layout.workers[terms.worker].pools;
    this.name = `worker ${terms.worker}, which runs pool ${first}${count > 1 ? ' and others' : ''}`;
    this.tasks = new Sender(assignment.tasks, port1);
    this.encoder = new Encoder(this.tasks);
    this.answers = new Receiver(assignment.answers, port1, true);
    const filename = builtFile(`shell/threads/${liveActors ? 'xstate-worker.js' : 'worker.cjs'}`);
    this.bytesAnswered = workers.run(assignment, { filename, transferList: [port2] as never });
    this.bytesAnswered.catch((error) => {
      this.failure = new RunError(`${this.name}, died: ${messageOf(error)}`);
    });
  }

  get earliestOutputTime(): number {
    return Math.min(this.answered.earliestOutputTime, this.unposted.earliestOutputTime);
  }

  get earliestRequestTime(): number {
    return Math.min(this.answered.earliestRequestTime, this.unposted.earliestRequestTime);
  }

  /** How long the calling thread has been blocked on its answers. */
  get secondsAwaited(): number {
    return this.answers.millisecondsWaited / 1000;
  }

  deliver(message: ModelMessage): void {
    this.encoder.deliver(message);
    this.messageBounds.allowFor(message, this.unposted, this.newThreadsOnlyDelay);
  }

  begin(limit: number): void {
    this.perform('run', limit);
  }

  perform(task: Task, time: number): void {
    const { answered, unposted } = this;
    answered.earliestOutputTime = this.earliestOutputTime;
    answered.earliestRequestTime = this.earliestRequestTime;
    unposted.earliestOutputTime = Infinity;
    unposted.earliestRequestTime = Infinity;
    this.awaitedUntil = time;
    this.post(TASKS.indexOf(task), time);
  }

  collect(): boolean {
    const { answers } = this;
    if (!answers.open(PATIENCE_MILLISECONDS)) return false;
    this.awaitedUntil = null;
    this.rowsAnswered += decode(answers, this.output);
    const outcome = answers.shift();
    if (outcome === Outcome.failed) throw new RunError(`${this.name}, failed: ${answers.takeEnclosed()}`);
    if (outcome === Outcome.policyFailed) throw new PolicyError(answers.takeEnclosed() as string);
    this.answered.earliestOutputTime = answers.shiftReal();
    this.answered.earliestRequestTime = answers.shiftReal();
    this.newThreadsOnlyDelay = answers.shift() === 1;
    this.time.workingSeconds = answers.shiftReal();
    this.time.waitingSeconds = answers.shiftReal();
    return true;
  }

  async close(): Promise<WorkerCost> {
    this.post(CLOSE, 0);
    const bytesAnswered = await this.bytesAnswered.catch(() => {
      throw this.failure;
    });
    const messages = this.encoder.rows + this.rowsAnswered;
    return { ...this.time, messages, bytes: this.tasks.bytes + bytesAnswered };
  }

  private post(task: number, time: number): void {
    const { tasks } = this;
    this.encoder.end();
    tasks.push(task);
    tasks.push(time);
    tasks.post();
  }
}
