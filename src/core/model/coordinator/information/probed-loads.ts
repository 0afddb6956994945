import type { Message } from '../../../kernel/logical-process.js';
import type { ClaimableLoads } from '../../../placement/claims.js';
import type { PoolSample, SampledPool } from '../../../placement/pool-sample.js';
import { NO_TOKEN, type Request } from '../../messages.js';
import type { CoordinatorContext } from '../context.js';
import type { Job } from '../job.js';
import type { LoadInformation } from '../parts.js';

export interface ProbeRules {
  /** How many pools to ask. It is at most the number that the job may use. */
  probesFor(job: Job): number;
  /** One of the pools that the job may use, at random. */
  drawPool(job: Job): number;
}

/** Asks a few random pools before each decision, as Sparrow does. It remembers nothing between decisions. */
export class ProbedLoads implements LoadInformation {
  readonly nextUpdateAt = Infinity;
  readonly token = NO_TOKEN;
  private readonly byJob = new Map<Job, Map<number, SampledPool>>();
  /** The same answers by pool, to which threads sent after the probe are added. */
  private readonly byPool = new Map<number, Set<SampledPool>>();

  constructor(
    private readonly context: CoordinatorContext,
    private readonly sample: PoolSample,
    private readonly rules: ProbeRules,
  ) {}

  /** The pools are distinct, and at a fork the home is one of them. */
  probe(job: Job): number {
    const count = this.rules.probesFor(job);
    const answers = new Map<number, SampledPool>();
    if (job.home >= 0) answers.set(job.home, this.ask(job.home, job));
    while (answers.size < count) {
      const pool = this.rules.drawPool(job);
      if (!answers.has(pool)) answers.set(pool, this.ask(pool, job));
    }
    this.byJob.set(job, answers);
    return answers.size;
  }

  hear({ from, body: { kind, load, jobs, placements } }: Message<Request>, job: Job): void {
    if (kind !== 'probeAnswer') return;
    const answer = this.byJob.get(job)?.get(from) as SampledPool;
    answer.load += load;
    answer.jobs += jobs;
    answer.placements = placements;
  }

  loadsFor(job: Job): ClaimableLoads {
    const answers = this.byJob.get(job) as Map<number, SampledPool>;
    this.byJob.delete(job);
    for (const [pool, answer] of answers) {
      const open = this.byPool.get(pool);
      open?.delete(answer);
      if (open?.size === 0) this.byPool.delete(pool);
    }
    this.sample.show(answers);
    return this.sample;
  }

  placementsSeen(pool: number): number {
    return this.sample.placements(pool);
  }

  /** A link keeps its order, so an answer lacks exactly what was sent after its probe. */
  noteSent(pool: number, threads: number, jobs: number): void {
    for (const answer of this.byPool.get(pool) ?? []) {
      answer.load += threads;
      answer.jobs += jobs;
    }
  }

  private ask(pool: number, job: Job): SampledPool {
    const answer = { load: 0, jobs: 0, placements: 0 };
    if (this.context.parameters.countInFlight) {
      this.byPool.set(pool, (this.byPool.get(pool) ?? new Set<SampledPool>()).add(answer));
    }
    this.context.signal('probe', pool, job);
    return answer;
  }
}
