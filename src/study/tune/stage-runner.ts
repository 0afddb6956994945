import { join } from 'node:path';
import type { ScenarioDocument } from '../../core/scenario/document.js';
import { RunError } from '../../core/support/errors.js';
import { runSweep, type SweepOptions, type SweepProgress } from '../sweep/run-sweep.js';
import type { SweepOutcome, SweepPoint } from '../sweep/types.js';
import type { Candidate } from './candidates.js';
import type { Settings } from './layouts.js';
import type { OverheadLevel } from './overhead-range.js';
import { withSettings } from './problem.js';
import type { ScoredPoint, Trial } from './ranking.js';

interface Stage {
  /** Names its folder. */
  name: string;
  /** Chooses the jobs. */
  settings: Settings;
  levels: readonly OverheadLevel[];
}

interface TuneProgress extends SweepProgress {
  stage: string;
  /** Of the whole, roughly, if every stage takes equally long. */
  fraction: number;
}

export interface StageOptions extends Omit<SweepOptions, 'onProgress'> {
  out: string;
  onProgress?: (progress: TuneProgress) => void;
}

/** Runs each stage of tuning as a sweep in a subfolder. */
export class StageRunner {
  readonly sweeps: Record<string, SweepOutcome> = {};
  /** By a stage's settings and then by label, so that two stages on the same jobs share their points. */
  private readonly points = new Map<Settings, Map<string, SweepPoint>>();

  constructor(
    private readonly document: ScenarioDocument,
    private readonly options: StageOptions,
    private readonly mostStages: number,
  ) {}

  async run(
    stage: Stage,
    field: readonly Candidate[],
    overrides: Partial<StageOptions> = {},
  ): Promise<Trial[]> {
    const known = this.points.get(stage.settings) ?? new Map<string, SweepPoint>();
    this.points.set(stage.settings, known);
    const variants = field.map((candidate) => stage.levels.map((level) => variantOf(candidate, level)));
    const missing = [...new Map(variants.flat())].filter(([label]) => !known.has(label));
    if (missing.length > 0) {
      const { points } = await this.sweep(stage, Object.fromEntries(missing), overrides);
      for (const [index, [label]] of missing.entries()) known.set(label, succeeded(points[index], label));
    }
    return field.map((candidate, index) => ({
      candidate,
      points: variants[index].map(([label]) => this.scored(known.get(label) as SweepPoint)),
    }));
  }

  private scored(point: SweepPoint): ScoredPoint {
    const { metric = 'mean' } = this.options;
    return { ...point, metric, score: point.measures?.[metric] ?? null };
  }

  private async sweep(
    { name, settings }: Stage,
    variants: Record<string, Settings>,
    overrides: Partial<StageOptions>,
  ): Promise<SweepOutcome> {
    const { out, onProgress, ...options } = { ...this.options, ...overrides };
    const earlier = Object.keys(this.sweeps).length;
    this.sweeps[name] = await runSweep(withSettings(this.document, { ...settings, sweep: { variants } }), {
      ...options,
      out: join(out, name),
      isStage: true,
      onProgress: ({ done, total }) =>
        onProgress?.({ stage: name, done, total, fraction: (earlier + done / total) / this.mostStages }),
    });
    return this.sweeps[name];
  }
}

function variantOf({ label, settings }: Candidate, level: OverheadLevel): [string, Settings] {
  const overheads = Object.entries(level.settings).map(([key, value]) => ` ${key}=${value}`);
  return [label + overheads.join(''), { ...settings, ...level.settings }];
}

function succeeded(point: SweepPoint, label: string): SweepPoint {
  const run = point.replications.find((each) => each.status === 'failed');
  if (run) throw new RunError(`a run of ${label} failed: ${run.error}`);
  return point;
}
