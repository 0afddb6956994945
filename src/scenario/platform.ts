import type { Engine } from '../engine/engine.js';
import type { MachineSources } from '../topology/build-machine.js';

/** All that the core asks of the computer. It comes in with a scenario's text, and stays with its plan. */
export interface Platform extends MachineSources {
  /** The name by which to read a file that is named relative to a folder. */
  resolve(folder: string, path: string): string;
  /** Lets the event loop turn. */
  pause(): Promise<void>;
  /** How many threads can run at once. */
  cores(): number;
  /** Starts the workers of the `threads` engine. */
  startWorkers(count: number): Promise<Workers>;
}

export interface Workers {
  engine(options: { liveActors?: boolean }): Engine;
  close(): Promise<void>;
}
