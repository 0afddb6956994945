import { localJobChart } from '../../../../machines/local-job.js';
import type { Address } from '../../kernel/logical-process.js';
import { threadDraw } from '../../kernel/random.js';
import { toUnits } from '../../kernel/ticks.js';
import type { Behaviour, Chart } from '../../statechart/chart.js';
import type { MasterCommand, MovedThread, SpawnCommand } from '../messages.js';
import type { Phase } from '../observations.js';
import { inflatedTicks } from '../overheads.js';
import { holdsProcessors, isMeasured } from '../parameters.js';
import type { PoolContext } from './context.js';
import { LocalJob, removeUnordered, type Thread, type TimeTotals } from './entities.js';
import type { ThreadSink } from './parts.js';

type Statechart = typeof localJobChart;

/** Thread numbers for the master, which keep its draws apart from those of the parallel threads. */
const MASTER = { init: -1, final: -2 } as const;

/** The jobs in a pool: the actions and guards of the local job chart. */
export class LocalJobs implements Behaviour<Statechart, LocalJob> {
  /** The local jobs whose end is awaited elsewhere, and the rest. Neither list has an order. */
  readonly awaited: LocalJob[] = [];
  readonly unawaited: LocalJob[] = [];
  /** The threads that all these jobs can have at once, in their present phases. */
  mostThreads = 0;
  /** For the threads of measured jobs. */
  threadDoneMessages = 0;
  private readonly chart: Chart<Statechart, LocalJob>;
  private readonly withNews: LocalJob[] = [];
  private readonly resuming: LocalJob[] = [];
  /** Whether either of those two lists has a job. */
  private hasFollowUps = false;
  private atBarrier: Map<number, LocalJob> | undefined;
  /** The shares that have threads in other pools, by job. */
  private withThreadsAway: Map<number, LocalJob> | undefined;

  constructor(
    private readonly context: PoolContext,
    private readonly threads: Threads,
  ) {
    this.chart = context.runChart<Statechart, LocalJob>(localJobChart, this);
  }

  all(): LocalJob[] {
    return [...this.awaited, ...this.unawaited];
  }

  receive(command: MasterCommand | SpawnCommand, coordinator: Address): void {
    const spawn = command.kind === 'spawn' ? command : null;
    const localJob = new LocalJob(
      command.job,
      command.key,
      command.origin,
      coordinator,
      spawn,
      spawn ? !spawn.joinsHere : command.kind === 'start',
    );
    this.add(localJob);
    if (command.kind === 'spawn') this.chart.spawned(localJob);
    else if (command.kind === 'start') this.chart.started(localJob);
    else this.chart.woken(localJob);
  }

  /** Each moved thread stays here as a local job of its own. */
  receiveGuest(guest: MovedThread, from: Address): void {
    const localJob = new LocalJob(guest.job, guest.key, guest.origin, from, null, true, guest);
    this.add(localJob);
    this.chart.movedHere(localJob);
  }

  /** A thread that has been withdrawn is on its way to another pool. */
  noteLeft(thread: Thread): void {
    const { localJob, job } = thread;
    this.threads.retire(thread);
    this.context.measure({ kind: 'threadLeft', pool: this.context.number, job });
    this.chart.threadLeft(localJob);
  }

  /** If that ends the share, what follows happens at once, before the pool's next message. */
  hearThreadDone(job: number): void {
    this.chart.threadDone(this.withThreadsAway?.get(job) as LocalJob);
    this.afterEnds();
  }

  release(job: number): void {
    const localJob = this.atBarrier?.get(job) as LocalJob;
    this.atBarrier?.delete(job);
    this.chart.resumed(localJob);
  }

  endThread(thread: Thread): void {
    this.threads.retire(thread);
    if (thread.localJob.threads.length === 0) this.chart.lastThreadEnded(thread.localJob);
  }

  /**
   * Follows the instant's last end. Messages wait for this, so that neither their order nor the load that they state
   * depends on the order of the ends. Then the jobs go on that joined, or passed a barrier, within this pool.
   */
  afterEnds(): void {
    if (this.hasFollowUps === true) this.followUp();
  }

  private followUp(): void {
    const { withNews, resuming } = this;
    this.hasFollowUps = false;
    if (withNews.length > 1) withNews.sort(lastJobFirst);
    while (withNews.length > 0) this.sendNews(withNews.pop() as LocalJob);
    if (resuming.length > 1) resuming.sort(lastJobFirst);
    while (resuming.length > 0) this.chart.resumed(resuming.pop() as LocalJob);
  }

  hasPhasesLeft(localJob: LocalJob): boolean {
    return localJob.phasesBegun < this.context.parameters.phases;
  }

  hasThreadsAway(localJob: LocalJob): boolean {
    return localJob.threadsAway > 0;
  }

  /** Besides the one whose end it hears of now. */
  hasOtherThreads(localJob: LocalJob): boolean {
    return localJob.threadsAway + localJob.threads.length > 1;
  }

  isOnlyShare(localJob: LocalJob): boolean {
    return !localJob.spansPools;
  }

  joinsElsewhere(localJob: LocalJob): boolean {
    return localJob.isAwaited;
  }

  hasFinal(): boolean {
    return this.context.parameters.finalTicks > 0;
  }

  runInit(localJob: LocalJob): void {
    this.runMaster(localJob, 'init', this.context.parameters.initTicks);
  }

  runFinal(localJob: LocalJob): void {
    this.runMaster(localJob, 'final', this.context.parameters.finalTicks);
  }

  runPhase(localJob: LocalJob): void {
    const { parameters } = this.context;
    const { threads, firstThread, threadWork, inPoolOverhead, spanningOverhead } = spawnOf(localJob);
    const inflation = 1 + inPoolOverhead + spanningOverhead;
    const spread = Math.min(parameters.spread, threadWork);
    this.beginPhase(localJob, 'para');
    localJob.phasesBegun++;
    localJob.inPoolPart = inPoolOverhead / inflation;
    localJob.spanningPart = spanningOverhead / inflation;
    localJob.alignTicks = localJob.spansPools ? parameters.alignTicks : 0;
    // Without a spread the threads are equal, and start as one batch.
    const batch = spread === 0 ? threads : 1;
    for (let number = firstThread; number < firstThread + threads; number += batch) {
      const offset = spread * (2 * threadDraw(localJob.key, number, localJob.phasesBegun, 0) - 1);
      const work = (threadWork + offset) / parameters.phases;
      this.startThreads(localJob, number, batch, work, inflatedTicks(work, inPoolOverhead, spanningOverhead));
    }
  }

  runGuest(localJob: LocalJob): void {
    const { number, phase, work, inPoolPart, spanningPart } = localJob.guest as MovedThread;
    this.beginPhase(localJob, 'para');
    // Its draws begin again here, so they take a phase's number that the job has not used.
    localJob.phasesBegun = -phase;
    localJob.inPoolPart = inPoolPart;
    localJob.spanningPart = spanningPart;
    this.showGuest('guestArrived', localJob);
    this.threads.start(localJob, number, 1, work);
  }

  countAway(localJob: LocalJob): void {
    this.withThreadsAway ??= new Map();
    if (localJob.threadsAway++ === 0) this.withThreadsAway.set(localJob.job, localJob);
  }

  countDone(localJob: LocalJob): void {
    if (--localJob.threadsAway === 0) this.withThreadsAway?.delete(localJob.job);
  }

  requestFork(localJob: LocalJob): void {
    this.context.jobs--;
    this.tell('forkRequest', localJob);
  }

  reportShareDone(localJob: LocalJob): void {
    this.context.jobs--;
    this.tell('shareDone', localJob);
  }

  reportBarrier(localJob: LocalJob): void {
    this.atBarrier ??= new Map();
    this.atBarrier.set(localJob.job, localJob);
    this.tell('barrierReached', localJob);
  }

  reportJobEnded(localJob: LocalJob): void {
    const { context } = this;
    const { job, phase, phaseBeganAt } = localJob;
    const finalTicks = phase === 'final' ? context.time - phaseBeganAt : 0;
    context.jobs--;
    context.measure({ kind: 'jobEnded', time: context.time, pool: context.number, job, finalTicks });
    if (holdsProcessors(context.parameters)) this.tell('jobDone', localJob);
  }

  reportThreadDone(localJob: LocalJob): void {
    if (isMeasured(localJob.job, this.context.parameters)) this.threadDoneMessages++;
    this.showGuest('guestEnded', localJob);
    this.tell('threadDone', localJob);
  }

  resumeInJobOrder(localJob: LocalJob): void {
    this.resuming.push(localJob);
    this.hasFollowUps = true;
  }

  leave(localJob: LocalJob): void {
    removeUnordered(this.listOf(localJob), localJob);
    this.mostThreads -= mostThreadsOf(localJob);
  }

  private add(localJob: LocalJob): void {
    localJob.index = this.listOf(localJob).push(localJob) - 1;
    this.mostThreads += mostThreadsOf(localJob);
  }

  private tell(news: LocalJob['news'], localJob: LocalJob): void {
    localJob.news = news;
    this.withNews.push(localJob);
    this.hasFollowUps = true;
  }

  private sendNews({ news, sender, job }: LocalJob): void {
    if (news === 'threadDone') this.context.send(sender, { kind: news, job });
    else this.context.request(news, sender, job);
  }

  private listOf({ isAwaited }: LocalJob): LocalJob[] {
    return isAwaited ? this.awaited : this.unawaited;
  }

  private runMaster(localJob: LocalJob, phase: 'init' | 'final', ticks: number): void {
    this.beginPhase(localJob, phase);
    localJob.inPoolPart = 0;
    localJob.spanningPart = 0;
    this.startThreads(localJob, MASTER[phase], 1, toUnits(ticks), ticks);
  }

  private beginPhase(localJob: LocalJob, phase: Phase): void {
    this.mostThreads -= mostThreadsOf(localJob);
    localJob.phase = phase;
    this.mostThreads += mostThreadsOf(localJob);
    localJob.phaseBeganAt = this.context.time;
  }

  private startThreads(
    localJob: LocalJob,
    first: number,
    count: number,
    work: number,
    workTicks: number,
  ): void {
    if (this.context.observer !== null) this.showMade(localJob, count, work, workTicks);
    this.threads.start(localJob, first, count, workTicks);
  }

  private showGuest(kind: 'guestArrived' | 'guestEnded', { sender: from, guest }: LocalJob): void {
    const { observer, time, number: pool } = this.context;
    const { job, number: thread, work: workTicks } = guest as MovedThread;
    observer?.({ kind, time, pool, from, job, thread, workTicks });
  }

  private showMade({ job, phase }: LocalJob, count: number, work: number, workTicks: number): void {
    const { observer, time, number } = this.context;
    for (let left = count; left > 0; left--) {
      observer?.({ kind: 'threadMade', time, pool: number, job, phase, work, workTicks });
    }
  }
}

const lastJobFirst = (one: LocalJob, other: LocalJob): number => other.job - one.job;

function mostThreadsOf({ phase, spawn }: LocalJob): number {
  return phase === 'para' && spawn ? spawn.threads : 1;
}

function spawnOf(localJob: LocalJob): SpawnCommand {
  return localJob.spawn as SpawnCommand;
}

/** Makes and retires a pool's threads. Retired ones are used again, so that a busy pool allocates none. */
export class Threads {
  /** How many of those that have not ended belong to a PARA phase. Merged threads count as one. */
  parallelCount = 0;

  constructor(
    private readonly context: PoolContext,
    private readonly sink: ThreadSink,
    private readonly booked: TimeTotals,
    /** Whether threads that start equal stay equal, so that one object can stand for them all. */
    private readonly mergesEqual: boolean,
  ) {}

  /** Starts threads with equal work, numbered from `first`. */
  start(localJob: LocalJob, first: number, count: number, workTicks: number): void {
    if (count === 1 || this.mergesEqual) this.startOne(localJob, first, count, workTicks);
    else
      for (let number = first; number < first + count; number++)
        this.startOne(localJob, number, 1, workTicks);
  }

  /** The thread has ended, or has been withdrawn. */
  retire(thread: Thread): void {
    if (this.context.onThread !== null) this.context.onThread(thread, 'gone');
    this.booked.addWork(thread, thread.remaining);
    this.context.changeLoad(-thread.count);
    if (thread.localJob.phase === 'para') this.parallelCount--;
    removeUnordered(thread.localJob.threads, thread);
    this.context.spareThreads.add(thread);
  }

  private startOne(localJob: LocalJob, number: number, count: number, workTicks: number): void {
    const thread = this.context.spareThreads.takeFor(localJob);
    thread.job = localJob.job;
    thread.number = number;
    thread.count = count;
    thread.work = workTicks;
    thread.remaining = workTicks;
    thread.draws = 0;
    thread.index = localJob.threads.push(thread) - 1;
    if (localJob.phase === 'para') this.parallelCount++;
    this.context.changeLoad(count);
    if (this.context.onThread !== null) this.context.onThread(thread, 'ready');
    this.sink.admit(thread);
  }
}
