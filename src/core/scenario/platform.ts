import type { Engine } from '../engines/engine.js';
import type { MachineSources } from '../topology/build-machine.js';

/** All that the core asks of the computer. It comes in with a scenario's text, and stays with its plan. */
export interface Platform extends MachineSources {
  /** The name by which to read a file that is named relative to a folder. */
  resolve(folder: string, path: string): string;
  /** Begins a hash. Every job of a run goes into one, so the computer's own is worth having. */
  sha256(): Sha256;
  /** How many threads can run at once. */
  cores(): number;
  /** Starts the workers of the `threads` engine. */
  startWorkers(count: number): Promise<WorkerPool>;
}

export interface WorkerPool {
  engine(options: { liveActors?: boolean; isInspected?: boolean }): Engine;
  close(): Promise<void>;
}

export interface Sha256 {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}
