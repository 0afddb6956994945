import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { constants } from 'node:os';
import type { Readable, Writable } from 'node:stream';
import { RunError } from '../../core/support/errors.js';

export const SHELL_PATH = '/bin/sh';

export interface ShellOptions {
  environment?: NodeJS.ProcessEnv;
  /** The shell has these as 3, 4 and so on. */
  descriptors?: readonly number[];
}

export function cannotStartShell(): RunError {
  return new RunError(
    `${SHELL_PATH} cannot be started: too many processes or open files; see ulimit -u and ulimit -n`,
  );
}

/** A shell that reads its commands from the launcher, and leads a session and a process group of its own. */
export class Shell {
  readonly id: number;
  /** Gives the shell's exit status: 128 plus the signal's number, if one ended it. */
  readonly ended: Promise<number>;
  readonly answers: Readable;
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;

  constructor({ environment, descriptors = [] }: ShellOptions = {}) {
    this.child = spawn(SHELL_PATH, [], {
      detached: true,
      env: environment,
      stdio: ['pipe', 'pipe', 'ignore', ...descriptors],
    }) as typeof this.child;
    this.child.on('error', () => {});
    if (this.child.pid === undefined) throw cannotStartShell();
    this.id = this.child.pid;
    this.answers = this.child.stdout;
    // A write to a shell that has died is no news, since `ended` tells of it.
    this.child.stdin.on('error', () => {});
    this.ended = new Promise((resolve) => {
      this.child.on('exit', (code, signal) =>
        resolve(signal ? 128 + constants.signals[signal] : (code ?? 0)),
      );
    });
  }

  /** Until the launcher has collected the shell, no other process can get its id. */
  get isAlive(): boolean {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  /** The braces keep the shell from running half a line, should the launcher die as it writes. */
  send(commands: string): void {
    this.child.stdin.write(`{ ${commands}; }\n`);
  }

  /** The shell exits once it has run what it was sent. */
  close(): Promise<number> {
    this.child.stdin.end();
    return this.ended;
  }
}
