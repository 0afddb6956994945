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

interface Answer extends SampledPool {
  hasCome: boolean;
}

/** Asks a few random pools before each decision, as Sparrow does. It remembers nothing between decisions. */
export class ProbedLoads implements LoadInformation {
  readonly nextUpdateAt = Infinity;
  readonly token = NO_TOKEN;
  private readonly byJob = new Map<Job, Map<number, Answer>>();
  /** The pools that owe each job an answer for which it no longer waits. */
  private readonly late = new Map<Job, number[]>();
  /** What a job's home said of itself as it asked for the fork, for use if its answer comes too late. */
  private readonly forkRequests = new Map<Job, Request>();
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
    const answers = new Map<number, Answer>();
    if (job.home >= 0) answers.set(job.home, this.ask(job.home, job));
    while (answers.size < count) {
      const pool = this.rules.drawPool(job);
      if (!answers.has(pool)) answers.set(pool, this.ask(pool, job));
    }
    this.byJob.set(job, answers);
    return answers.size;
  }

  hear({ from, body }: Message<Request>, job: Job): void {
    if (body.kind === 'forkRequest') this.forkRequests.set(job, body);
    if (body.kind === 'probeAnswer') fillIn(this.answersFor(job).get(from) as Answer, body);
  }

  hasAnyAnswer(job: Job): boolean {
    return job.home >= 0 || [...this.answersFor(job).values()].some(({ hasCome }) => hasCome);
  }

  giveUpProbes(job: Job): void {
    const answers = this.answersFor(job);
    for (const [pool, answer] of answers) {
      if (answer.hasCome) continue;
      this.late.set(job, [...(this.late.get(job) ?? []), pool]);
      if (pool === job.home) fillIn(answer, this.forkRequests.get(job) as Request);
      else {
        answers.delete(pool);
        this.stopCounting(pool, answer);
      }
    }
  }

  /** A link keeps its order, so a pool's late answer comes before its answer to any later probe. */
  dropLateAnswer(pool: number, job: Job): boolean {
    const pools = this.late.get(job);
    if (!pools?.includes(pool)) return false;
    pools.splice(pools.indexOf(pool), 1);
    if (pools.length === 0) this.late.delete(job);
    return true;
  }

  loadsFor(job: Job): ClaimableLoads {
    const answers = this.answersFor(job);
    this.byJob.delete(job);
    this.forkRequests.delete(job);
    for (const [pool, answer] of answers) this.stopCounting(pool, answer);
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

  private answersFor(job: Job): Map<number, Answer> {
    return this.byJob.get(job) as Map<number, Answer>;
  }

  private stopCounting(pool: number, answer: Answer): void {
    const open = this.byPool.get(pool);
    open?.delete(answer);
    if (open?.size === 0) this.byPool.delete(pool);
  }

  private ask(pool: number, job: Job): Answer {
    const answer = { load: 0, jobs: 0, placements: 0, hasCome: false };
    if (this.context.parameters.countInFlight) {
      this.byPool.set(pool, (this.byPool.get(pool) ?? new Set<SampledPool>()).add(answer));
    }
    this.context.signal('probe', pool, job);
    return answer;
  }
}

/** The answer already holds the threads that were sent to the pool after the probe. */
function fillIn(answer: Answer, { load, jobs, placements }: Request): void {
  answer.load += load;
  answer.jobs += jobs;
  answer.placements = placements;
  answer.hasCome = true;
}
