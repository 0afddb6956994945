import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EventEmitter } from 'eventemitter3';
import { ScenarioDocument } from '../core/scenario/document.js';
import type { ScenarioInput } from '../core/schema/scenario.js';
import { InputError } from '../core/support/errors.js';
import { nodePlatform } from '../shell/node-platform.js';
import { readDocument } from '../shell/scenarios.js';
import { withPinned } from '../study/sweep/axes.js';
import { type Metric, metricNamed } from '../study/sweep/metrics.js';
import type { SweepProgress } from '../study/sweep/run-sweep.js';
import type { SweepOutcome } from '../study/sweep/types.js';
import { explainingBundler } from './bundled.js';
import { type LoadOptions, settingsOf } from './load-scenario.js';
import { isFile, pathOf } from './policy-files.js';
import { unknownOptions } from './unknown-options.js';

export interface SweepOptions extends LoadOptions {
  /** The folder for the runs, tables and charts. Without one, nothing is kept. */
  out?: string;
  /** The files of policies to compare with the scenario's own rules. Workers load them, so they cannot be objects. */
  policies?: readonly (string | URL)[];
  /** What is ranked, drawn and paired. `mean` by default. */
  metric?: Metric;
  /** Runs at a time. One for each core by default. */
  workers?: number;
  /** Stops the sweep, which then rejects with the signal's reason. Finished runs stay in the folder. */
  signal?: AbortSignal;
  /** A listener for the `progress` event. */
  onProgress?: (progress: SweepProgress) => void;
}

export interface SweepEvents {
  /** Once before the first run, and then as each ends. */
  progress: [progress: SweepProgress];
}

const SWEEP_OPTIONS: (keyof SweepOptions)[] = [
  'set',
  'out',
  'policies',
  'metric',
  'workers',
  'signal',
  'onProgress',
];

/** A sweep that can be listened to. The scenario is an object, or the name of a file. */
export class Sweep extends EventEmitter<SweepEvents> {
  constructor(
    private readonly scenario: ScenarioInput | string,
    private readonly options: SweepOptions = {},
  ) {
    super();
    if (options.onProgress) this.on('progress', options.onProgress);
  }

  async run(): Promise<SweepOutcome> {
    return explainingBundler(() => this.perform(), this.options.signal);
  }

  private async perform(): Promise<SweepOutcome> {
    const { scenario, options } = this;
    const { set, policies = [], metric = 'mean', workers, signal } = options;
    if (!Array.isArray(policies) || !policies.every(isFile)) {
      throw new InputError(
        'policies: expected a list of file names, since each worker loads a policy itself',
      );
    }
    const file = typeof scenario === 'string' ? scenario : undefined;
    const document = file
      ? await readDocument(file)
      : ScenarioDocument.of(scenario, {
          origin: 'scenario',
          defaultName: 'scenario',
          directory: process.cwd(),
          platform: nodePlatform,
        });
    const { sweepAndReport } = await import('../report/sweep-and-report.js');

    const out = options.out ?? mkdtempSync(join(tmpdir(), 'numapool-'));
    try {
      const outcome = await sweepAndReport(withPinned(document, settingsOf(set)), {
        out,
        file,
        policyFiles: policies.map(pathOf),
        metric: metricNamed(String(metric)),
        workers,
        signal,
        onProgress: (progress) => this.emit('progress', progress),
      });
      return { ...outcome, warnings: [...unknownOptions(options, SWEEP_OPTIONS), ...outcome.warnings] };
    } finally {
      if (out !== options.out) rmSync(out, { recursive: true, force: true });
    }
  }
}

export function sweep(scenario: ScenarioInput | string, options?: SweepOptions): Promise<SweepOutcome> {
  return new Sweep(scenario, options).run();
}
