import { Piscina } from 'piscina';
import { builtFile } from '../../support/package-files.js';
import type { Engine } from '../engine.js';
import { RemoteHost } from './remote-host.js';
import { spinsFor } from './spinning.js';
import { Shuffler } from './turbulence.js';

export interface ThreadOptions {
  /** How many of the crew's workers to use. All by default, but never more than there are pools. */
  workers?: number;
  liveActors?: boolean;
  /** Seeds random delays in the workers and shuffled delivery from them. */
  turbulenceSeed?: number;
}

/** Worker threads that run pools, for one run at a time. After a run that failed, it must be dismissed. */
export class Crew {
  private readonly workers: Piscina;

  constructor(private readonly size: number) {
    // A task lasts for a whole replication, so each needs a thread of its own from the start.
    this.workers = new Piscina({
      filename: builtFile('engine/threads/worker.js'),
      minThreads: size,
      maxThreads: size,
      atomics: 'disabled',
      recordTiming: false,
    });
    // A worker that is lost while it has a task rejects that task, and piscina replaces one that has none.
    this.workers.on('error', () => {});
  }

  engine({ workers = this.size, liveActors = false, turbulenceSeed }: ThreadOptions = {}): Engine {
    return {
      name: 'threads',
      deploy: async (rules, sizes, outbox) => {
        const count = Math.min(workers, this.size, sizes.length);
        const shuffler = turbulenceSeed === undefined ? null : new Shuffler(turbulenceSeed, outbox);
        const hosts = Array.from({ length: count }, (_, host) => {
          const setup = { rules, sizes, host, hosts: count };
          return new RemoteHost(
            this.workers,
            { setup, liveActors, delaySeed: turbulenceSeed, spins: spinsFor(setup) },
            shuffler ?? outbox,
          );
        });
        return {
          hosts,
          afterRound: shuffler && (() => shuffler.release()),
          check() {
            for (const { failure } of hosts) if (failure) throw failure;
          },
          close: () => Promise.all(hosts.map((host) => host.dismiss())),
        };
      },
    };
  }

  /** Ends every worker, even in the middle of a task. */
  dismiss(): Promise<void> {
    return this.workers.destroy();
  }
}
