import { createInterface } from 'node:readline';
import { sum } from '../../core/support/sum.js';
import { handOnPriority } from './autogroup.js';
import type { JobSession } from './end-sessions.js';
import type { OutputPipes } from './output-pipes.js';
import { Shell } from './shell.js';

export interface Exit {
  /** 128 plus the signal's number, if one ended the job. */
  status: number;
  /** Left out if the job took its shell down with it. */
  cpuSeconds?: number;
}

/** Opening a pipe's read end by name gives a write end, which only the job then has. */
const REDIRECTIONS = '</dev/null >/proc/self/fd/3 2>/proc/self/fd/4 3<&- 4<&-';

/**
 * Starts one job after another. A small shell forks much faster than Node does, and its `times` gives the CPU time
 * of a child, which Node cannot.
 */
export class JobShell extends Shell {
  readonly session: JobSession;
  private answer: string[] = [];
  private cpuSecondsSoFar = 0;
  private report?: (exit: Exit) => void;

  constructor(
    readonly pipes: OutputPipes,
    environment: NodeJS.ProcessEnv,
  ) {
    super({ environment, descriptors: pipes.descriptors });
    this.session = { leader: this.id, pipes: pipes.inodes };
    handOnPriority(this.id, () => this.isAlive);
    // The shell outlives a signal to its group, to report on the job. The job inherits no trap.
    this.send('trap : HUP INT TERM');
    createInterface(this.answers)
      .on('line', (line) => this.takeLine(line))
      .on('close', () => this.ended.then((status) => this.report?.({ status: status || 1 })));
  }

  run(commandLine: string): Promise<Exit> {
    this.send(`${commandLine} ${REDIRECTIONS}; echo $?; times`);
    return new Promise((resolve) => {
      this.report = resolve;
    });
  }

  /** The status, then the shell's own times, then the user and system time of all its children: `1m2.5s 0m0.1s`. */
  private takeLine(line: string): void {
    if (this.answer.push(line) < 3) return;
    const [status, , childTimes] = this.answer;
    this.answer = [];
    const times = [...childTimes.replaceAll(',', '.').matchAll(/(\d+)m\s*([\d.]+)s/g)];
    const total = sum(times.map(([, minutes, seconds]) => 60 * Number(minutes) + Number(seconds)));
    this.report?.({ status: Number(status), cpuSeconds: total - this.cpuSecondsSoFar });
    this.cpuSecondsSoFar = total;
  }
}
