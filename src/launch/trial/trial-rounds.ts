import { OtherLoad } from '../host/other-load.js';
import type { JobLines } from '../job-file.js';
import { Launch, type LaunchReporter, type LaunchSettings } from '../launch.js';
import type { EndedAttempt } from '../launched-job.js';
import { mixedRounds } from '../rounds.js';
import type { Arm } from './arms.js';
import type { ListTimes, TimedArm } from './gains.js';
import { SkippedWork } from './skipped-work.js';

export interface TrialReporter extends Omit<LaunchReporter, 'onEnd'> {
  /** Round 0 is not counted. */
  onRun(arm: Arm, round: number): void;
  onRoundEnd(round: number, seconds: number): void;
  /** Gives the error that ends the trial. `print` has had this job's output, and no other's. */
  failureOf(job: EndedAttempt, arm: Arm): Error;
}

/** Launches one list in each arm in turn, round after round. */
export class TrialRounds {
  /** Holds only the counted rounds that every arm has finished. */
  readonly timed: TimedArm[];
  readonly otherLoad: OtherLoad;
  readonly skippedWork: SkippedWork;

  /** The baseline comes first. */
  constructor(
    private readonly list: JobLines,
    private readonly arms: readonly Arm[],
    private readonly settings: Omit<LaunchSettings, 'layout'>,
    private readonly reporter: TrialReporter,
  ) {
    this.timed = arms.map(({ name, layout }) => ({ name, pools: layout.pools.length, rounds: [] }));
    this.otherLoad = new OtherLoad(arms[0].layout.pools.flat());
    this.skippedWork = new SkippedWork(list.name);
  }

  /** Refuses a list that some arm could not run. */
  async check(signal: AbortSignal): Promise<void> {
    for (const { layout } of this.arms) {
      await Launch.prepare(this.list, { ...this.settings, layout }, this.reporter, signal);
    }
  }

  /** The round that is not counted brings the programs and their files into memory. */
  async run(rounds: number, signal: AbortSignal): Promise<void> {
    for (const [round, order] of [this.arms, ...mixedRounds(this.arms, rounds)].entries()) {
      const startedAt = performance.now();
      const times: ListTimes[] = [];
      for (const arm of order) {
        await this.otherLoad.sample();
        if (signal.aborted) return;
        this.reporter.onRun(arm, round);
        times[this.arms.indexOf(arm)] = await this.launch(arm, signal);
        if (signal.aborted) return;
      }
      if (round > 0) for (const [index, arm] of this.timed.entries()) arm.rounds.push(times[index]);
      this.reporter.onRoundEnd(round, (performance.now() - startedAt) / 1000);
    }
  }

  private async launch(arm: Arm, interruption: AbortSignal): Promise<ListTimes> {
    const failure = new AbortController();
    const signal = AbortSignal.any([interruption, failure.signal]);
    const reporter: LaunchReporter = {
      ...this.reporter,
      print: async (stream, bytes, job) => {
        if (job.status !== 0 && !signal.aborted) await this.reporter.print(stream, bytes, job);
      },
      onEnd: (job) => {
        if (signal.aborted) return;
        if (job.status !== 0) failure.abort(this.reporter.failureOf(job, arm));
        else if (arm === this.arms[0]) this.skippedWork.add(job);
      },
    };
    const launch = await Launch.prepare(
      this.list,
      { ...this.settings, layout: arm.layout },
      reporter,
      signal,
    );
    const { makespan, meanResponseTime, threads, ended } = await launch.run(signal);
    failure.signal.throwIfAborted();
    return { makespan, meanResponseTime, meanThreads: threads / ended };
  }
}
