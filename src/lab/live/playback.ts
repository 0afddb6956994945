import { toTicks } from '../../core/kernel/ticks.js';
import type { Plan } from '../../core/scenario/plan.js';
import { typicalJobTime } from '../scenario/outline.js';
import type { Frame, Selection } from './frame.js';
import { LiveRun } from './live-run.js';

/** A moment of the run: a tick, or the arrival of a job. */
export type Moment = { tick: number } | { job: number };

/** So many ticks, one event, or all the way to a moment. */
export type Move = number | 'step' | Moment;

/** A run is joined when the machine has filled: after so many job times, or at a job some way into a log. */
const OPENING = { jobTimes: 10, partOfLog: 0.1, mostLoggedJobs: 500 };
/** A run that cannot keep up is played more slowly, so that the worker still answers at once. */
const BUDGET_MILLISECONDS = { opening: 80, frame: 12, seeking: 50 };

/** In units. A list is shown from its first job. */
function openingOf(plan: Plan): number {
  const { jobs, log } = plan;
  if (!jobs) return OPENING.jobTimes * typicalJobTime(plan);
  return jobs.arrival[log ? Math.min(OPENING.mostLoggedJobs, Math.floor(OPENING.partOfLog * jobs.count)) : 0];
}

/** Plays a plan for ever: from a moment worth seeing, and again whenever there is no more. */
export class Playback {
  private run: LiveRun | undefined;
  /** Why it began again, which is said until a tick. */
  private restart = { reason: '', until: 0 };
  /** Whether it has stopped at the run's end, for the sake of the job that is followed. */
  private isOver = false;

  constructor(private readonly plan: Plan) {}

  async next(move: Move, selection: Selection): Promise<Frame> {
    if (typeof move === 'object') return this.seek(move, selection);
    const ending = move === 0 ? undefined : this.run?.ending;
    if (this.run && ending && selection.job !== undefined && !this.isOver) {
      this.isOver = true;
      return {
        ...this.frameOf(this.run, selection, `${ending}. Play begins the run again.`),
        status: 'over',
      };
    }
    if (!this.run || ending) {
      this.run = await this.open();
      this.isOver = false;
      const until = this.run.time + toTicks(typicalJobTime(this.plan));
      if (ending) this.restart = { reason: `${ending}, so the run began again.`, until };
      return this.frameOf(this.run, {});
    }
    const { run } = this;
    if (move === 'step') return this.frameOf(run, selection, run.step());
    if (move > 0) run.playThrough(run.time + move, performance.now() + BUDGET_MILLISECONDS.frame);
    return this.frameOf(run, selection);
  }

  /** Takes one stride towards a moment. The run cannot go back, so an earlier tick is reached from its start. */
  private async seek(moment: Moment, selection: Selection): Promise<Frame> {
    if (!this.run || ('tick' in moment && moment.tick < this.run.time))
      this.run = await LiveRun.of(this.plan);
    const { run } = this;
    const deadline = performance.now() + BUDGET_MILLISECONDS.seeking;
    if ('tick' in moment) run.playThrough(moment.tick, deadline);
    else run.playUntilArrived(moment.job + 1, deadline);
    const isCutShort = performance.now() > deadline && !run.ending;
    return { ...this.frameOf(run, selection), status: isCutShort ? 'seeking' : undefined };
  }

  private frameOf(run: LiveRun, selection: Selection, event?: string): Frame {
    const { reason, until } = this.restart;
    return { ...run.frame(selection), caption: event ?? (run.time < until ? reason : undefined) };
  }

  private async open(): Promise<LiveRun> {
    const { plan } = this;
    const run = await LiveRun.of(plan);

    run.playThrough(toTicks(openingOf(plan)), performance.now() + BUDGET_MILLISECONDS.opening);
    return run;
  }
}
