import { toUnits } from '../core/kernel/ticks.js';
import type { FullResult } from '../core/run/full-result.js';
import type { SimulateOptions } from '../core/run/options.js';
import { together, type Watcher } from '../core/run/watch.js';
import { inputFilesOf } from '../core/scenario/input-files.js';
import type { Plan } from '../core/scenario/plan.js';
import type { JobRecord } from '../core/statistics/result.js';
import type { Report } from '../report/html/figure.js';
import type { Recorder, TimeWindow } from '../report/recorder.js';
import { isStream } from '../shell/files/destination.js';
import { moduleFilesOf } from '../shell/files/module-files.js';
import { OutputFile } from '../shell/files/output-file.js';
import { protectFiles } from '../shell/files/protect-files.js';
import { note } from './terminal.js';

export interface OutputFlags {
  /** An input, which no output may replace. */
  policy?: string;
  jobsCsv?: string;
  poolsCsv?: string;
  report?: string;
  trace?: string;
  window?: TimeWindow;
}

/** The files that `run` writes. They are opened first, so that a bad path does not cost a whole run. */
export class RunOutputs {
  private readonly files: OutputFile[] = [];
  private readonly named: Partial<Record<'jobsCsv' | 'poolsCsv' | 'trace' | 'report', OutputFile>> = {};
  private readonly finishers: ((result: FullResult) => void | Promise<void>)[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly flags: OutputFlags,
  ) {}

  open(): void {
    for (const kind of ['jobsCsv', 'poolsCsv', 'trace', 'report'] as const) {
      const path = this.flags[kind];
      if (path !== undefined) this.named[kind] = this.create(path);
    }
  }

  get isEmpty(): boolean {
    return this.files.length === 0;
  }

  get hasStream(): boolean {
    return this.files.some(({ path }) => isStream(path));
  }

  /** Returns the hooks through which a run fills the files. */
  async listenTo(plan: Plan): Promise<Pick<SimulateOptions, 'onJob' | 'watcher'>> {
    const { jobsCsv: csvFile, poolsCsv: poolsFile, trace: traceFile, report: reportFile } = this.named;
    const listeners: ((job: JobRecord) => void)[] = [];
    const watchers: Watcher[] = [];
    if (csvFile) {
      const { JobsCsv } = await import('../report/jobs-csv.js');
      const csv = new JobsCsv(csvFile);
      listeners.push((job) => csv.add(job));
      this.finishers.push(() => csv.flush());
    }
    if (poolsFile) {
      const { poolsCsv } = await import('../report/pools-csv.js');
      this.finishers.push(({ metrics }) => poolsFile.write(poolsCsv(metrics)));
    }
    if (traceFile) {
      const { PerfettoTrace } = await import('../report/perfetto.js');
      const trace = new PerfettoTrace(plan, traceFile, this.flags.window);
      watchers.push(trace.recorder);
      this.finishers.push(() => {
        trace.close();
        noteWindow(trace.recorder, 'the trace');
      });
    }
    if (reportFile) {
      const { RunReport } = await import('../report/run-report/run-report.js');
      const report = new RunReport(plan, this.flags.window);
      const { timelineRecorder, loadRecorder } = report.recording;
      listeners.push((job) => report.add(job));
      watchers.push(timelineRecorder, loadRecorder);
      this.finishers.push((result) => {
        this.writeReport(report.render(result), reportFile);
        if (this.flags.window) noteWindow(timelineRecorder, 'the timeline');
      });
    }
    const onJob = (job: JobRecord): void => {
      for (const listener of listeners) listener(job);
    };
    return { onJob: listeners.length > 0 ? onJob : undefined, watcher: together(watchers) };
  }

  async commit(result: FullResult): Promise<void> {
    for (const finish of this.finishers) await finish(result);
    for (const file of this.files) file.commit();
  }

  discard(): void {
    for (const file of this.files) file.discard();
  }

  /** The charts of `run.html` are saved as `run-timeline.svg` and so on. Nothing is put beside a device or a pipe. */
  private writeReport({ html, figures }: Report, file: OutputFile): void {
    file.write(html);
    const stem = /^(.*)\.html?$/is.exec(file.path)?.[1];
    if (stem === undefined || isStream(file.path))
      note('charts are saved as SVG only beside a report that is a file whose name ends in .html');
    else for (const { name, svg } of figures) this.create(`${stem}-${name}.svg`).write(svg.source);
  }

  private create(path: string): OutputFile {
    const { origin, scenario } = this.plan;
    const written = this.files.map((file) => file.path);
    protectFiles(
      [origin, ...moduleFilesOf(this.flags.policy), ...inputFilesOf(scenario), ...written],
      [path],
    );
    this.files.push(new OutputFile(path));
    return this.files[this.files.length - 1];
  }
}

function noteWindow({ from, endedAt, wasCutShort }: Recorder, what: string): void {
  if (endedAt === null) note(`${what} is empty: the run ended before time ${toUnits(from)}`);
  else if (wasCutShort) note(`${what} is full at time ${toUnits(endedAt)}; --window chooses another stretch`);
}
