import { type Random, randomStream } from '../core/kernel/random.js';
import { toTicks } from '../core/kernel/ticks.js';
import { forkDecision } from '../core/placement/fork.js';
import { guard } from '../core/placement/guarded.js';
import { type HomeRule, homeRule } from '../core/placement/home.js';
import type { NamedPolicy } from '../core/placement/instantiate.js';
import { LoadTable } from '../core/placement/load-table.js';
import type { ForkDecision, Loads, PolicySource } from '../core/placement/policy.js';
import { PoolView } from '../core/placement/pool-view.js';
import { paramUses, unusedKeyWarnings } from '../core/run/policy-warnings.js';
import { sum } from '../core/support/sum.js';
import type { Warning } from '../core/support/warning.js';
import type { Grant } from './launched-job.js';
import { type LaunchLayout, NO_MOVES } from './layout.js';
import { MemoryLedger } from './memory-ledger.js';

/** Places real jobs by the simulator's rules. A pool's load is the threads of the jobs that run in it. */
export class Placer {
  readonly memory: MemoryLedger;
  /** The most threads that the cgroup's quota lets run at once. Infinity if the CPUs run out first. */
  readonly mostThreads: number;
  /** About the parts of the user's policy, and the params, that go unused. */
  readonly warnings: Warning[];
  private readonly table: LoadTable;
  private readonly roomyPools: PoolView;
  private readonly home: HomeRule;
  private readonly fork: ForkDecision;
  private readonly random: Random;
  private readonly clock = { time: 0 };
  /** This binds only if the output's reader is slow, or a policy piles jobs on one pool while another idles. */
  private readonly mostUnfinished: number;
  private placed = 0;

  constructor({ pools, distance, policy, seed, memoryNodes, cgroup }: LaunchLayout, source?: PolicySource) {
    const sizes = pools.map((processors) => processors.length);
    const ties = policy.ties === 'random' ? randomStream(seed, 0, 'ties') : undefined;
    this.table = new LoadTable(sizes, [], true, { ties });
    this.roomyPools = new PoolView(this.table, []);
    const nodesByPool = pools.map((processors) => [...new Set(processors.map(({ node }) => node))]);
    this.memory = new MemoryLedger(memoryNodes, nodesByPool, cgroup.memoryLimit);
    const { mostThreads } = cgroup;
    this.mostThreads = mostThreads < pools.flat().flatMap(({ cpus }) => cpus).length ? mostThreads : Infinity;
    this.mostUnfinished = Math.max(64, 4 * sum(sizes));
    const custom = source && guard(source, this.clock, policy.params);
    this.warnings = [
      ...(custom ? [...custom.warnings(), ...simulatedParts(custom)] : []),
      ...unusedKeyWarnings(paramUses(policy.params, custom)),
    ];
    this.home = custom?.home ?? homeRule(policy.home, ties);
    this.fork = custom?.fork ?? forkDecision(policy, distance, ties);
    this.random = randomStream(seed, 0, 'policy');
  }

  get loads(): Loads {
    return this.table.open;
  }

  /** The when-idle rule. `unfinished` counts the jobs that run, and those whose output has yet to be printed. */
  admits(unfinished: number, memory = 0): boolean {
    if (unfinished >= this.mostUnfinished || this.table.totalLoad >= this.mostThreads) return false;
    return this.table.open.hasIdle() && this.poolsWithRoom(memory).hasIdle();
  }

  place(wanted: number, seconds: number, memory = 0): Grant {
    const loads = this.poolsWithRoom(memory);
    const parallelism = Math.min(wanted, this.mostThreads - this.table.totalLoad);
    this.clock.time = toTicks(seconds);
    // A real job's work is not known beforehand, so a policy is told of one second a thread.
    const job = { number: this.placed++, parallelism, work: parallelism, className: 'all' };
    const home = this.home(job, loads, this.random);
    const shares = this.fork({ ...job, home }, loads, this.random);
    for (const { pool, threads } of shares) this.table.noteSent(pool, threads);
    const pools = shares.map(({ pool }) => pool).sort((one, other) => one - other);
    const reservation = memory > 0 ? this.memory.reserve(pools, memory) : undefined;
    return { shares, pools, threads: sum(shares.map(({ threads }) => threads)), reservation };
  }

  /** No pool reports to a launcher, so it takes back what it sent. */
  release({ shares, reservation }: Grant): void {
    for (const { pool, threads } of shares) this.table.noteSent(pool, -threads, -1);
    if (reservation) this.memory.release(reservation);
  }

  /** The rules and a user's policy choose only among these. */
  private poolsWithRoom(memory: number): PoolView {
    const { open } = this.table;
    if (memory === 0) return open;
    const pools = open.pools.filter((pool) => this.memory.hasRoom(pool, memory));
    if (pools.length === open.pools.length) return open;
    this.roomyPools.offer(pools);
    return this.roomyPools;
  }
}

function simulatedParts({ priority, pool, coordinator }: NamedPolicy): Warning[] {
  const messages = [
    priority && "the policy's priority is for simulations; Linux schedules the threads of launched jobs",
    (pool ?? coordinator) && `the policy's handlers are for simulations; ${NO_MOVES}`,
  ];
  return messages.flatMap((message) => (message ? { code: 'ignored-key', message } : []));
}
