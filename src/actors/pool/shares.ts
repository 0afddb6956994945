import { shareMachine } from '../../../machines/share.js';
import { toTicks, toUnits } from '../../support/ticks.js';
import { threadDraw } from '../../workload/random.js';
import type { Behaviour, Chart } from '../charts/chart.js';
import type { Phase } from '../observations.js';
import type { MasterCommand, SpawnCommand } from '../protocol.js';
import { removeUnordered, Share } from './entities.js';
import type { Processors } from './processors.js';
import type { Site } from './site.js';
import { Threads } from './threads.js';

type Machine = typeof shareMachine;

/** Thread numbers for the master, which keep its draws apart from those of the parallel threads. */
const MASTER = { init: -1, final: -2 } as const;

/** The jobs in a pool: the actions and guards of the share machine. */
export class Shares implements Behaviour<Machine, Share> {
  /** The shares whose end the coordinator awaits, and the rest. Neither list has an order. */
  readonly awaited: Share[] = [];
  readonly unawaited: Share[] = [];
  readonly threads: Threads;
  private readonly chart: Chart<Machine, Share>;
  private readonly resuming: Share[] = [];
  private atBarrier: Map<number, Share> | undefined;

  constructor(
    private readonly site: Site,
    processors: Processors,
  ) {
    this.chart = site.runChart<Machine, Share>(shareMachine, this);
    this.threads = new Threads(site, processors, (share) => this.chart.lastThreadEnded(share));
  }

  get count(): number {
    return this.awaited.length + this.unawaited.length;
  }

  all(): Share[] {
    return [...this.awaited, ...this.unawaited];
  }

  receive(command: MasterCommand | SpawnCommand): void {
    const spawn = command.kind === 'spawn' ? command : null;
    const share = new Share(
      command.job,
      command.key,
      spawn,
      spawn ? !spawn.joinsHere : command.kind === 'start',
    );
    share.index = this.listOf(share).push(share) - 1;
    if (command.kind === 'spawn') this.chart.spawned(share);
    else if (command.kind === 'start') this.chart.started(share);
    else this.chart.woken(share);
  }

  release(job: number): void {
    const share = this.atBarrier?.get(job) as Share;
    this.atBarrier?.delete(job);
    this.chart.resumed(share);
  }

  /** Lets the jobs go on that joined, or passed a barrier, within this pool in this instant. */
  resumeJoined(): void {
    const { resuming } = this;
    if (resuming.length > 1) resuming.sort((one, other) => other.job - one.job);
    while (resuming.length > 0) this.chart.resumed(resuming.pop() as Share);
  }

  hasPhasesLeft(share: Share): boolean {
    return share.phasesBegun < this.site.rules.phases;
  }

  isOnlyShare(share: Share): boolean {
    return !share.spansPools;
  }

  joinsElsewhere(share: Share): boolean {
    return share.isAwaited;
  }

  hasFinal(): boolean {
    return this.site.rules.finalTicks > 0;
  }

  runInit(share: Share): void {
    this.runMaster(share, 'init', this.site.rules.initTicks);
  }

  runFinal(share: Share): void {
    this.runMaster(share, 'final', this.site.rules.finalTicks);
  }

  runPhase(share: Share): void {
    const { rules } = this.site;
    const { threads, firstThread, threadWork, inPoolOverhead, spanningOverhead } = spawnOf(share);
    const inflation = 1 + inPoolOverhead + spanningOverhead;
    const spread = Math.min(rules.spread, threadWork);
    this.beginPhase(share, 'para');
    share.phasesBegun++;
    share.inPoolPart = inPoolOverhead / inflation;
    share.spanningPart = spanningOverhead / inflation;
    share.alignTicks = share.spansPools ? rules.alignTicks : 0;
    for (let number = firstThread; number < firstThread + threads; number++) {
      const offset = spread * (2 * threadDraw(share.key, number, share.phasesBegun, 0) - 1);
      const work = (threadWork + offset) / rules.phases;
      this.startThread(share, number, work, Math.max(1, toTicks(work * inflation)));
    }
  }

  requestFork(share: Share): void {
    this.site.request('forkRequest', share.job);
  }

  reportShareDone(share: Share): void {
    this.site.request('shareDone', share.job);
  }

  reportBarrier(share: Share): void {
    this.atBarrier ??= new Map();
    this.atBarrier.set(share.job, share);
    this.site.request('barrierReached', share.job);
  }

  reportJobEnded({ job, phase, phaseBeganAt }: Share): void {
    const { now, number, outbox } = this.site;
    outbox.send({
      kind: 'jobEnded',
      time: now,
      pool: number,
      job,
      finalTicks: phase === 'final' ? now - phaseBeganAt : 0,
    });
  }

  resumeInJobOrder(share: Share): void {
    this.resuming.push(share);
  }

  leave(share: Share): void {
    removeUnordered(this.listOf(share), share);
  }

  private listOf({ isAwaited }: Share): Share[] {
    return isAwaited ? this.awaited : this.unawaited;
  }

  private runMaster(share: Share, phase: 'init' | 'final', ticks: number): void {
    this.beginPhase(share, phase);
    share.inPoolPart = 0;
    share.spanningPart = 0;
    this.startThread(share, MASTER[phase], toUnits(ticks), ticks);
  }

  private beginPhase(share: Share, phase: Phase): void {
    share.phase = phase;
    share.phaseBeganAt = this.site.now;
  }

  private startThread(share: Share, number: number, work: number, workTicks: number): void {
    if (this.site.probe !== null) this.showMade(share, work, workTicks);
    this.threads.start(share, number, workTicks);
  }

  private showMade({ job, phase }: Share, work: number, workTicks: number): void {
    const { probe, now, number } = this.site;
    probe?.({ kind: 'threadMade', time: now, pool: number, job, phase, work, workTicks });
  }
}

function spawnOf(share: Share): SpawnCommand {
  return share.spawn as SpawnCommand;
}
