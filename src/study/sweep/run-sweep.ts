import type { ScenarioDocument } from '../../core/scenario/document.js';
import { makespanOf } from '../../core/statistics/makespan.js';
import { InputError } from '../../core/support/errors.js';
import { plural } from '../../core/support/words.js';
import type { Grid, GridOptions } from './grid.js';
import { type Metric, requireMetric } from './metrics.js';
import { outcomeOf } from './outcome.js';
import { replicationsWanted } from './replicate.js';
import { correctionSince, REVISION } from './revisions.js';
import type { Runner, RunTask } from './runner.js';
import { gridFor, openFolder, type SweepFolder, type SweepRequest } from './sweep-folder.js';
import type { FinishedRun, ReplicationOutcome, SweepOutcome } from './types.js';
import { WorkerPool } from './worker-pool.js';

export interface SweepProgress {
  /** Runs that have ended, stored ones too. */
  done: number;
  /** Grows when `until` asks for more replications. */
  total: number;
}

export interface SweepOptions extends Pick<GridOptions, 'policy' | 'policies'> {
  /** What is ranked and paired. The mean response time by default. */
  metric?: Metric;
  /** Worker threads. One for each core by default. */
  workers?: number;
  /** Does the runs in place of new worker threads: a Slurm cluster, or a pool that the caller keeps. */
  runner?: Runner;
  /** The folder lies in that of a larger study, and takes any grid. */
  isStage?: boolean;
  /** Stops the sweep, which then rejects. Finished runs stay in the folder. */
  signal?: AbortSignal;
  onProgress?: (progress: SweepProgress) => void;
  /** Told at once when stored runs must be done again, or when runs will take long. */
  onNote?: (text: string) => void;
}

export async function runSweep(
  document: ScenarioDocument,
  { out, ...options }: SweepOptions & { out: string },
): Promise<SweepOutcome> {
  const [outcome] = await runSweeps([{ document, out }], options);
  return outcome;
}

/** Runs several sweeps on the same workers. Nothing runs until every point and folder has been checked. */
export async function runSweeps(
  requests: SweepRequest[],
  options: SweepOptions = {},
): Promise<SweepOutcome[]> {
  const grids: Grid[] = [];
  for (const request of requests) grids.push(await gridFor(request, options));
  for (const { scenario } of grids.flatMap(({ points }) => points))
    requireMetric(scenario, options.metric ?? 'mean');

  const progress = { done: 0, total: 0 };
  const sweeps: SweepRounds[] = [];
  for (const [index, grid] of grids.entries()) {
    const folder = await openFolder(requests[index], grid, options.isStage);
    sweeps.push(new SweepRounds(grid, folder, progress, options));
  }

  const whyLong = grids.find((grid) => grid.whyLong)?.whyLong;
  if (whyLong && progress.done < progress.total) options.onNote?.(whyLong);

  const runner = options.runner ?? new WorkerPool(options.workers);
  try {
    options.onProgress?.({ ...progress });
    return await Promise.all(sweeps.map((sweep) => sweep.toEnd(runner)));
  } finally {
    if (runner instanceof WorkerPool && !options.runner) await runner.close();
  }
}

/** One grid's runs, in rounds: what `until` wants next depends on all that a point has so far. */
class SweepRounds {
  private readonly results: ReplicationOutcome[][];
  /** The points that have runs of their own. Any other is the same as one of these, and shares its results. */
  private readonly distinctPoints: number[] = [];
  private readonly startedAt = performance.now();
  private readonly counts = { newRuns: 0, storedRuns: 0, supersededRuns: 0 };
  /** What was corrected, for each run that this round has superseded. */
  private corrections: string[] = [];
  /** Each task of this round, with its point's place in the grid. */
  private round: Map<RunTask, number>;

  constructor(
    private readonly grid: Grid,
    private readonly folder: SweepFolder,
    private readonly progress: SweepProgress,
    private readonly options: SweepOptions,
  ) {
    const resultsByKey = new Map<string, ReplicationOutcome[]>();
    this.results = grid.points.map(({ scenario, until }, point) => {
      const key = JSON.stringify([folder.addresses[point].point, scenario.run.replications, until]);
      if (!resultsByKey.has(key)) this.distinctPoints.push(point);
      const results = resultsByKey.get(key) ?? [];
      resultsByKey.set(key, results);
      return results;
    });
    this.round = this.nextRound();
  }

  async toEnd(runner: Runner): Promise<SweepOutcome> {
    const { grid, results, counts, progress } = this;
    const { metric = 'mean', signal, onProgress } = this.options;
    const onEnded = (task: RunTask, outcome: ReplicationOutcome): void => {
      results[this.round.get(task) as number][task.replication] = outcome;
      progress.done++;
      counts.newRuns++;
      onProgress?.({ ...progress });
    };
    for (; this.round.size > 0; this.round = this.nextRound()) {
      await runner.run({ tasks: [...this.round.keys()], store: this.folder.store, onEnded, signal });
    }
    const wallSeconds = (performance.now() - this.startedAt) / 1000;
    return outcomeOf(grid, results, metric, { ...counts, wallSeconds });
  }

  private nextRound(): Map<RunTask, number> {
    this.corrections = [];
    const round = new Map(
      this.distinctPoints.flatMap((point) => this.missingRuns(point).map((task) => [task, point] as const)),
    );
    const { length } = this.corrections;
    if (length > 0) {
      const what = [...new Set(this.corrections)].join(', ');
      this.counts.supersededRuns += length;
      this.options.onNote?.(
        `${this.folder.store.folder}: ${plural(length, 'stored run')} will be done again, since this version corrects ${what}; the old results are in superseded/`,
      );
    }
    return round;
  }

  /** Takes what the point wants from the store, and returns the runs that are not there. */
  private missingRuns(point: number): RunTask[] {
    const { scenario, policy, digest, until } = this.grid.points[point];
    const results = this.results[point];
    const wanted = replicationsWanted(scenario, results, until);
    if (wanted === results.length) return [];

    const missing: RunTask[] = [];
    for (let replication = results.length; replication < wanted; replication++) {
      const task = { ...this.folder.addresses[point], replication, scenario, policy, digest };
      const stored = this.storedRun(task, point);
      this.progress.total++;
      if (stored) {
        results[replication] = stored;
        this.progress.done++;
        this.counts.storedRuns++;
      } else missing.push(task);
    }
    return missing.length > 0 ? missing : this.missingRuns(point);
  }

  /** Undefined too if a correction may have changed the run's result. */
  private storedRun(task: RunTask, point: number): FinishedRun | undefined {
    const { store } = this.folder;
    const stored = store.load(task);
    if (!stored) return undefined;
    if (stored.revision > REVISION) {
      throw new InputError(`${store.folder}: holds runs of a later numapool; use that, or another folder`);
    }
    const correction = correctionSince(
      stored.revision,
      task.scenario,
      stored.run,
      this.grid.points[point].reading,
      task.policy !== undefined,
    );
    if (!correction) return withMakespan(stored.run, task);
    store.supersede(task, stored);
    this.corrections.push(correction);
    return undefined;
  }
}

/** Releases before 0.3.0 stored no makespan, but did store what it follows from. */
function withMakespan(run: FinishedRun, { scenario }: RunTask): FinishedRun {
  const { makespan = makespanOf(scenario, run.metrics.measuredTime) } = run.metrics;
  return { ...run, metrics: { ...run.metrics, makespan } };
}
