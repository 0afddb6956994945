/** Results go to standard output. Progress and notes go to standard error. */

import type { Warning } from '../core/support/warning.js';
import { formatNumber, printable } from '../core/support/words.js';
import { BREAKS, indented, wrapped } from '../report/text-table.js';

/** Held from the start, since `process.stdout` may be diverted for a policy. */
const { stdout } = process;

export function print(text: string): void {
  stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/**
 * Writes a message to standard error. A terminal would break it in mid-word, so there it is wrapped, apart from
 * indented lines, which quote files and commands. In a pipe or a file it stays as it is, for grep.
 */
export function printMessage(text: string): void {
  const { isTTY, columns } = process.stderr;
  const fit = (line: string): string[] => {
    if (!isTTY || line.startsWith(' ')) return [line];
    const [first, ...rest] = wrapped(line, (columns || 80) - 2, BREAKS.message);
    return [first, ...indented(rest)];
  };
  process.stderr.write(`${printable(text).split('\n').flatMap(fit).join('\n')}\n`);
}

export function note(text: string): void {
  printMessage(`note: ${text}`);
}

export function warn(warnings: readonly Warning[]): void {
  for (const { code, message } of warnings) printMessage(`warning (${code}): ${message}`);
}

const REDRAW_MILLISECONDS = 100;
const FIRST_LINE_MILLISECONDS = 5000;
const MOST_MILLISECONDS_BETWEEN_LINES = 60_000;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** A bar on a terminal. Elsewhere, as in a log file, a plain line now and then. */
export class ProgressBar {
  private readonly startedAt = performance.now();
  private drawnAt = -Infinity;
  private nextLineAfter = FIRST_LINE_MILLISECONDS;
  private first: { fraction: number; at: number } | undefined;

  show(fraction: number, label: string): void {
    const now = performance.now();
    const elapsed = now - this.startedAt;
    // A resumed study begins part done, and neither that part nor its preparation says anything about speed.
    this.first ??= { fraction, at: now };
    const isDue = process.stderr.isTTY
      ? now - this.drawnAt >= REDRAW_MILLISECONDS
      : elapsed >= this.nextLineAfter;
    if (!isDue) return;
    const done = fraction - this.first.fraction;
    const left =
      done > 0 ? `, ${formatDuration(((now - this.first.at) * (1 - fraction)) / done / 1000)} left` : '';
    const text = `${formatNumber(100 * fraction)}%  ${printable(label)}${left}`;
    if (process.stderr.isTTY) {
      this.drawnAt = now;
      const bar = '█'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      process.stderr.write(CLEAR_LINE + `${bar} ${text}`.slice(0, (process.stderr.columns || 80) - 1));
    } else {
      this.nextLineAfter = elapsed + Math.min(elapsed, MOST_MILLISECONDS_BETWEEN_LINES);
      process.stderr.write(`progress: ${text}\n`);
    }
  }

  clear(): void {
    if (this.drawnAt > -Infinity) process.stderr.write(CLEAR_LINE);
    this.drawnAt = -Infinity;
  }
}

export function formatDuration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${formatNumber(seconds / 3600, 1)} h`;
}
