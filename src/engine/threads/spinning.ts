import { availableParallelism } from 'node:os';
import type { HostSetup } from '../host.js';

/** A look takes about ten nanoseconds. */
const LOOKS = { usual: 10_000, long: 50_000 } as const;

/** How often each end of a worker's line looks for a letter before it goes to sleep. */
export interface Spins {
  coordinator: number;
  worker: number;
}

/** Waking a sleeping core is slow, but a thread that spins while another needs its core is slower still. */
export function spinsFor({ host, hosts }: HostSetup): Spins {
  const cores = availableParallelism();
  if (hosts < cores) return { coordinator: LOOKS.usual, worker: LOOKS.usual };
  if (hosts > cores || cores === 1) return { coordinator: 0, worker: 0 };
  // With one thread too many, the last worker shares a core with the coordinator, and the rest keep theirs.
  return { coordinator: 0, worker: host < hosts - 1 ? LOOKS.long : 0 };
}
