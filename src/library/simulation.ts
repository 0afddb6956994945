import { EventEmitter } from 'eventemitter3';
import type { PolicySource } from '../core/placement/policy.js';
import type { FullOptions as RunOptions, FullResult as RunResult } from '../core/run/full-result.js';
import type { Progress } from '../core/run/options.js';
import type { ScenarioInput } from '../core/schema/scenario.js';
import type { JobRecord } from '../core/statistics/result.js';
import { runInFull } from '../report/run-in-full.js';
import { loadPolicy } from '../shell/load-policy.js';
import { planOfData } from '../shell/scenarios.js';
import { explainingBundler } from './bundled.js';
import { ignoredInFile } from './load-scenario.js';
import { isFile, pathOf } from './policy-files.js';
import { unknownOptions } from './unknown-options.js';

export interface SimulationEvents {
  /** Some tens of times a second, and once at the end. */
  progress: [progress: Progress];
  /** Each measured job, in job order, some time after it has ended. */
  job: [job: JobRecord];
}

const RUN_OPTIONS: (keyof RunOptions)[] = [
  'engine',
  'workers',
  'liveActors',
  'inspect',
  'policy',
  'signal',
  'cost',
  'explain',
];

/** A run that can be listened to. */
export class Simulation extends EventEmitter<SimulationEvents> {
  constructor(
    private readonly scenario: ScenarioInput,
    private readonly options: RunOptions = {},
  ) {
    super();
  }

  async run(): Promise<RunResult> {
    const { engine = 'threads', cost, signal } = this.options;
    return engine === 'threads' || cost ? explainingBundler(() => this.perform(), signal) : this.perform();
  }

  private async perform(): Promise<RunResult> {
    const onJob = (job: JobRecord): boolean => this.emit('job', job);
    const plan = await planOfData(this.scenario);
    // With run.precision, listening to jobs takes one more run.
    const emitsJobs = plan.scenario.run.precision === undefined || this.listenerCount('job') > 0;
    const { policy } = this.options;
    const policyFile = isFile(policy) ? pathOf(policy) : undefined;
    const result = await runInFull(plan, {
      ...Object.fromEntries(RUN_OPTIONS.map((name) => [name, this.options[name]])),
      policy: policyFile === undefined ? (policy as PolicySource | undefined) : await loadPolicy(policyFile),
      policyFile,
      onProgress: (progress) => this.emit('progress', progress),
      listenersFor: emitsJobs ? () => ({ onJob }) : undefined,
    });
    const ignored = [
      ...unknownOptions(this.options, RUN_OPTIONS),
      ...(ignoredInFile.get(this.scenario) ?? []),
    ];
    return { ...result, warnings: [...ignored, ...result.warnings] };
  }
}

export function run(scenario: ScenarioInput, options?: RunOptions): Promise<RunResult> {
  return new Simulation(scenario, options).run();
}
