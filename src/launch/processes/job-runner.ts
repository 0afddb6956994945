import { readdirSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { codeOf, fileProblem, RunError } from '../../core/support/errors.js';
import { plural } from '../../core/support/words.js';
import { carriedThrough } from '../environment.js';
import { endSessions, hasJobProcesses } from './end-sessions.js';
import { type Exit, JobShell } from './job-shell.js';
import { OrphanGuard } from './orphan-guard.js';
import { OutputPipes, type PipeWriter } from './output-pipes.js';
import { SessionWatcher } from './session-watcher.js';
import { SHELL_PATH } from './shell.js';

export interface AttemptOptions {
  write: PipeWriter;
  timeoutSeconds?: number;
  /** Called if the command has exited, and the job goes on only in the background. */
  onBackground?(): void;
}

export interface Termination extends Exit {
  hasTimedOut: boolean;
}

/** For a job that exits with 0 but was cut short, or whose output was lost. A resumed launch must run it again. */
export const CUT_SHORT_STATUS = 128 + constants.signals.SIGTERM;
/** As timeout(1) has it. */
const TIMED_OUT_STATUS = 124;
/** A pipeline's last stage, or a daemon on its way out of the session, may lag by this much. */
const BACKGROUND_MILLISECONDS = 200;
/** Node's timers take no more than 24 days. */
export const LONGEST_TIMER_SECONDS = 3600;
/** Two for the shell, three for each of its pipes, and two files for the output. */
const DESCRIPTORS_PER_JOB = 10;
const SPARE_DESCRIPTORS = 8;

/** Runs command lines side by side, each until all its processes have ended. No job outlives its launcher. */
export class JobRunner {
  private readonly orphanGuard: OrphanGuard;
  private readonly sessions = new SessionWatcher();
  private readonly shells = new Set<JobShell>();
  private readonly idle = new Set<JobShell>();
  /** The shells that are being ended with their jobs. */
  private readonly endings = new Map<JobShell, Promise<void>>();
  private readonly carried: ReturnType<typeof carriedThrough>;
  private readonly mostRunning: number;
  private running = 0;
  private isStopped = false;

  /** The descriptors of `lock` stay open for as long as the launcher or any of its jobs lives. */
  constructor(environment: NodeJS.ProcessEnv, lock: readonly number[] = []) {
    this.carried = carriedThrough(SHELL_PATH, environment);
    this.mostRunning = Math.floor((freeDescriptors() - SPARE_DESCRIPTORS) / DESCRIPTORS_PER_JOB);
    this.orphanGuard = new OrphanGuard(lock);
  }

  async run(commandLine: string, options: AttemptOptions): Promise<Termination> {
    try {
      if (++this.running > this.mostRunning) {
        throw new RunError(
          `too many open files: the limit allows ${plural(Math.max(0, this.mostRunning), 'job')} at once; ` +
            'raise it with ulimit -n',
        );
      }
      const [waiting] = this.idle;
      this.idle.delete(waiting);
      const shell = waiting ?? (await this.startShell());
      if (this.isStopped) return { status: CUT_SHORT_STATUS, hasTimedOut: false };
      return await this.runIn(shell, commandLine, options);
    } catch (error) {
      throw codeOf(error) ? new RunError(`a job cannot be run: ${fileProblem(error)}`) : error;
    } finally {
      this.running--;
    }
  }

  /** Ends every job and its children. Each `run` still tells how its job ended. */
  stop(): void {
    this.isStopped = true;
    this.end([...this.shells]);
  }

  /** Call it once every `run` has settled. */
  async close(): Promise<void> {
    this.stop();
    await Promise.all(this.endings.values());
    await this.orphanGuard.close();
  }

  private async runIn(shell: JobShell, commandLine: string, options: AttemptOptions): Promise<Termination> {
    const { write, timeoutSeconds = Infinity, onBackground = () => {} } = options;
    let hasTimedOut = false;
    let backgroundTimer: NodeJS.Timeout | undefined;
    const isEnded = (): boolean => !this.shells.has(shell);
    const isEnding = (): boolean => isEnded() || this.endings.has(shell);
    const cancelTimeout = after(timeoutSeconds, () => {
      hasTimedOut = !isEnding();
      this.end([shell]);
    });
    try {
      const reading = shell.pipes.read(write);
      const { status, cpuSeconds } = await shell.run(this.carried.prefix + commandLine);
      shell.pipes.expectEnd();
      const rest = reading.then(() => this.sessions.untilAlone(shell.id, isEnded));
      const late = new Promise((resolve) => {
        backgroundTimer = setTimeout(resolve, BACKGROUND_MILLISECONDS, true);
      });
      // On a crowded machine it may be only the launcher that is late.
      if ((await Promise.race([rest, late])) && !isEnding() && hasJobProcesses(shell.session)) onBackground();
      await rest;
      if (hasTimedOut) return { status: TIMED_OUT_STATUS, cpuSeconds, hasTimedOut };
      if (isEnding()) return { status: status || CUT_SHORT_STATUS, cpuSeconds, hasTimedOut };
      this.idle.add(shell);
      return { status, cpuSeconds, hasTimedOut };
    } finally {
      cancelTimeout();
      clearTimeout(backgroundTimer);
      if (!this.idle.has(shell)) this.end([shell]);
    }
  }

  private async startShell(): Promise<JobShell> {
    const shell = new JobShell(await OutputPipes.make(), this.carried.environment);
    this.orphanGuard.watch(shell.session);
    this.shells.add(shell);
    // A shell that was killed may leave its job running.
    shell.ended.then(() => this.end([shell]));
    return shell;
  }

  private end(chosen: JobShell[]): void {
    const shells = chosen.filter((shell) => this.shells.has(shell) && !this.endings.has(shell));
    if (shells.length === 0) return;
    const ending = endSessions(shells.map(({ session }) => session))
      .then(
        () => {
          for (const { session } of shells) this.orphanGuard.forget(session);
        },
        // The processes could not be listed, so they are left to the orphan guard.
        () => {},
      )
      .then(async () => {
        // The readers get one more turn for the job's last words.
        await nextTurn();
        for (const shell of shells) {
          shell.pipes.close();
          this.shells.delete(shell);
          this.endings.delete(shell);
        }
      });
    for (const shell of shells) {
      this.idle.delete(shell);
      this.endings.set(shell, ending);
      shell.close();
    }
  }
}

/** Gives the function that cancels the action. */
function after(seconds: number, action: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  const wait = (left: number): void => {
    // A launcher that was suspended gets a last short wait, to hear of a job that ended in the meantime.
    const step = Math.min(left, LONGEST_TIMER_SECONDS);
    timer = left > 0 ? setTimeout(wait, 1000 * step, left - step) : setTimeout(action, 10);
  };
  if (seconds < Infinity) wait(seconds);
  return () => clearTimeout(timer);
}

function freeDescriptors(): number {
  const limit = /^Max open files +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1];
  return Number(limit ?? Infinity) - readdirSync('/proc/self/fd').length;
}
