/** The Chrome trace event format, in the form that both Perfetto and chrome://tracing read without complaint. */

import type { OutputFile } from '../shell/files/output-file.js';

export interface Process {
  pid: number;
  name: string;
}

interface Track {
  pid: number;
  tid: number;
}

interface ArrowEnd {
  process: Process;
  time: number;
}

/** Viewers take thread numbers to be unique across processes, and a thread with its process's number as special. */
const FIRST_TID = 1_000_000;

/** Streams events to a file. Times are given in ticks, and written in microseconds. */
export class TraceEvents {
  private readonly tracks = new Map<string, Track>();
  private readonly namedProcesses = new Set<number>();
  private readonly marks = new Set<string>();
  private separator = '\n';
  private arrows = 0;

  constructor(
    private readonly file: OutputFile,
    about: object,
    private readonly nanosecondsPerTick: number,
  ) {
    const header = {
      otherData: about,
      // chrome://tracing nests slices that touch to within a microsecond unless it is told of finer times, and
      // it takes round times for the sign of a coarse clock.
      displayTimeUnit: nanosecondsPerTick < 1000 ? 'ns' : 'ms',
      metadata: { 'highres-ticks': true },
    };
    file.write(`${JSON.stringify(header).slice(0, -1)},"traceEvents":[`);
  }

  track(process: Process, name: string, order: number): Track {
    const key = `${process.pid}/${name}`;
    const known = this.tracks.get(key);
    if (known) return known;
    const track = { pid: this.named(process), tid: FIRST_TID + this.tracks.size };
    this.tracks.set(key, track);
    this.write({ ph: 'M', name: 'thread_name', ...track, args: { name } });
    this.write({ ph: 'M', name: 'thread_sort_index', ...track, args: { sort_index: order } });
    return track;
  }

  slice(track: Track, name: string, cat: string, from: number, to: number, args: object): void {
    const [start, end] = [this.nanoseconds(from), this.nanoseconds(to)];
    this.write({ ph: 'X', name, cat, ...track, ts: start / 1000, dur: (end - start) / 1000, args });
  }

  instant(track: Track, name: string, cat: string, time: number, args: object): void {
    this.write({ ph: 'i', s: 't', name, cat, ...track, ts: this.nanoseconds(time) / 1000, args });
  }

  counter(process: Process, name: string, time: number, args: object): void {
    this.write({ ph: 'C', name, pid: this.named(process), ts: this.nanoseconds(time) / 1000, args });
  }

  arrow(name: string, cat: string, from: ArrowEnd, to: ArrowEnd, args: object): void {
    const flow = { name, cat, id: ++this.arrows };
    // chrome://tracing merges the arguments of the two ends, and reports a key that both have as an error.
    this.write({ ph: 's', ...flow, ...this.mark(from, 'sent'), args });
    this.write({ ph: 'f', bp: 'e', ...flow, ...this.mark(to, 'received') });
  }

  close(): void {
    this.file.write('\n]}\n');
  }

  /** Perfetto keeps whole nanoseconds. Were it left to round starts and lengths apart, slices would overlap. */
  private nanoseconds(ticks: number): number {
    return Math.round(ticks * this.nanosecondsPerTick);
  }

  /** An arrow must begin and end in a slice. Those of the same instant share one. */
  private mark({ process, time }: ArrowEnd, name: 'sent' | 'received'): object {
    const track = this.track(process, name, name === 'sent' ? -2 : -1);
    const ts = this.nanoseconds(time) / 1000;
    const key = `${track.tid}/${ts}`;
    if (!this.marks.has(key)) {
      const dur = Math.max(1, this.nanosecondsPerTick) / 1000;
      this.write({ ph: 'X', name, cat: 'message', ...track, ts, dur, args: {} });
    }
    this.marks.add(key);
    return { ...track, ts };
  }

  private named({ pid, name }: Process): number {
    if (this.namedProcesses.has(pid)) return pid;
    this.namedProcesses.add(pid);
    this.write({ ph: 'M', name: 'process_name', pid, args: { name } });
    this.write({ ph: 'M', name: 'process_sort_index', pid, args: { sort_index: pid } });
    return pid;
  }

  private write(event: object): void {
    this.file.write(this.separator + JSON.stringify(event));
    this.separator = ',\n';
  }
}
