import { fstatSync, writeFileSync } from 'node:fs';
import { codeOf, fileProblem, messageOf, RunError } from '../core/support/errors.js';
import type { Warning } from '../core/support/warning.js';
import type { LaunchReporter } from '../launch/launch.js';
import type { EndedAttempt, WaitingJob } from '../launch/launched-job.js';
import type { StreamName } from '../launch/output/job-output.js';
import { backgroundText, failureText } from '../report/launch-summary.js';
import { note, ProgressBar, warn } from './terminal.js';

export interface LaunchStatus {
  fraction: number;
  progress: string;
  poolLines(width: number): string[];
}

const REDRAW_MILLISECONDS = 200;
/** After an interrupt, the jobs must be logged before the process is ended, even if nobody reads their output. */
const PRINT_AFTER_INTERRUPT_MILLISECONDS = 1200;
const STREAM_WORDS = { stdout: 'standard output', stderr: 'standard error' };
const NEWLINE = 0x0a;

/** Prints the jobs' output, and on a terminal keeps the pools' loads and the progress below it. */
export class LaunchDisplay implements LaunchReporter {
  private readonly bar = new ProgressBar();
  private timer?: NodeJS.Timeout;
  private poolLinesShown = 0;
  private isMidJob = false;
  private isMidLine = false;
  private hasGivenUp = false;
  private hasExplainedBackground = false;
  private abandonWrite = (): void => {};

  constructor(
    private readonly fileName: string,
    private readonly signal: AbortSignal,
  ) {
    const giveUp = (): void => {
      this.hasGivenUp = true;
      this.abandonWrite();
    };
    signal.addEventListener('abort', () => {
      // The message about the interrupt now stands below the loads, so they stay.
      this.poolLinesShown = 0;
      this.stop();
      setTimeout(giveUp, PRINT_AFTER_INTERRUPT_MILLISECONDS).unref();
    });
  }

  start(status: () => LaunchStatus): void {
    this.timer = setInterval(() => this.draw(status()), REDRAW_MILLISECONDS);
  }

  stop(): void {
    clearInterval(this.timer);
    this.clear();
    this.endLine();
  }

  note(text: string): void {
    this.clear();
    this.endLine();
    note(text);
  }

  warn(warning: Warning): void {
    this.clear();
    this.endLine();
    warn([warning]);
  }

  print(stream: StreamName, bytes: Uint8Array): Promise<void> {
    this.clear();
    this.isMidJob = true;
    if (stream === 'stderr' || process.stdout.isTTY) this.isMidLine = bytes.at(-1) !== NEWLINE;
    return new Promise((resolve, reject) => {
      const fail = (cause: string): void => reject(new RunError(`${STREAM_WORDS[stream]}: ${cause}`));
      this.abandonWrite = () => fail('its reader has stopped');
      if (this.hasGivenUp) return this.abandonWrite();
      write(stream, bytes).then(resolve, (error) =>
        fail(codeOf(error) === 'EPIPE' ? 'its reader has closed it' : fileProblem(error)),
      );
    });
  }

  /** Until this is called, nothing is drawn into the job's output. */
  onEnd(job: EndedAttempt): void {
    this.isMidJob = false;
    if (process.stderr.isTTY) this.endLine();
    if (job.status !== 0 && !this.signal.aborted) this.note(failureText(job, this.fileName));
  }

  onBackground(job: WaitingJob): void {
    this.note(backgroundText(job, this.fileName, !this.hasExplainedBackground));
    this.hasExplainedBackground = true;
  }

  onFailure(error: unknown): void {
    if (!this.signal.aborted) this.note(`no more jobs will start: ${messageOf(error)}`);
  }

  private draw({ fraction, progress, poolLines }: LaunchStatus): void {
    if (this.isMidJob) return;
    this.endLine();
    const { isTTY, columns, rows } = process.stderr;
    if (isTTY) {
      this.clear();
      const lines = poolLines((columns || 80) - 1).slice(0, Math.max(1, (rows || 24) - 2));
      process.stderr.write(`${lines.join('\n')}\n`);
      this.poolLinesShown = lines.length;
    }
    this.bar.show(fraction, progress);
  }

  private clear(): void {
    this.bar.clear();
    if (this.poolLinesShown > 0) process.stderr.write(`\x1b[${this.poolLinesShown}F\x1b[J`);
    this.poolLinesShown = 0;
  }

  private endLine(): void {
    if (this.isMidLine) process.stderr.write('\n');
    this.isMidLine = false;
  }
}

async function write(name: StreamName, bytes: Uint8Array): Promise<void> {
  const stream = process[name];
  // Node's stream for a file takes a write that a full disk has cut short for a success.
  if (fstatSync(stream.fd).isFile()) return writeFileSync(stream.fd, bytes);
  return new Promise((resolve, reject) =>
    stream.write(bytes, (error) => (error ? reject(error) : resolve())),
  );
}
