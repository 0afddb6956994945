import type { Address } from '../../../kernel/logical-process.js';
import type { Command } from '../../messages.js';

/** How a pool makes its load known without being asked. */
export interface LoadPublisher {
  /** When it needs `publishIfDue` to be called; Infinity for never. */
  readonly dueAt: number;
  /** Whether it holds a report that `flush` will send. */
  readonly isHoldingBack: boolean;
  /** The reports that each of the pool's coordinators has been sent so far. */
  readonly reportCount: number;
  /** A command has brought threads, and perhaps a job that was not here. */
  noteReceived(command: Command, from: Address, threads: number, jobs: number): void;
  /** The load or size has changed. `from` is the first tick whose report can still include that. */
  noteChange(from: number, size: number): void;
  publishIfDue(size: number): void;
  /** The pool has run as far as it was told to. */
  flush(): void;
}

/** For coordinators that ask when they want to know, or that keep their own count. */
export class SilentPublisher implements LoadPublisher {
  readonly dueAt = Infinity;
  readonly isHoldingBack = false;
  readonly reportCount = 0;
  noteReceived(): void {}
  noteChange(): void {}
  publishIfDue(): void {}
  flush(): void {}
}
