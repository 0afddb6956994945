import type { Scenario } from '../../core/schema/scenario.js';
import type { Frame, Selection } from '../live/frame.js';
import type { Move } from '../live/playback.js';
import type { CostAnswer } from '../results/cost.js';
import type { Curve } from '../results/curve.js';
import type { Outcome, Samples } from '../results/outcome.js';
import type { Dropped } from '../scenario/drop.js';
import type { Files, ScenarioText } from '../scenario/input.js';
import type { Outline } from '../scenario/outline.js';

/** What a whole run has come to so far. */
export interface Results {
  fraction?: number;
  outcome?: Outcome;
  curve?: Curve;
}

/** What the page can ask of a worker. */
export interface Service {
  /** Keeps the files for the calls that follow, so that a log is sent and parsed only once. */
  hold(files: Files): void;
  /** Begins the live run. A scenario that is refused leaves the last one playing. */
  open(scenario: ScenarioText): Promise<{ outline: Outline; frame: Frame }>;
  play(move: Move, selection: Selection): Promise<Frame>;
  drop(scenario: ScenarioText, name: string, bytes: Uint8Array, shown?: Scenario): Promise<Dropped>;
  run(scenario: ScenarioText): Promise<Outcome>;
  /** Runs the whole scenario, and reports its progress and outcome. */
  measure(scenario: ScenarioText, earlier?: Curve): Promise<void>;
  /** Runs the replications by which a sweep would compare the scenario with another. */
  sample(scenario: ScenarioText): Promise<Samples>;
  /** Runs the points that a curve lacks, and reports them as they come. */
  complete(scenario: ScenarioText, curve: Curve): Promise<void>;
  /** Runs the scenario with each cause of cost in turn, and reports its progress. */
  cost(scenario: ScenarioText, outcome: Outcome): Promise<CostAnswer>;
}

export interface Call {
  method: keyof Service;
  args: unknown[];
}

/** A worker answers its calls in order. */
export type Reply = { value: unknown } | { error: string } | { results: Results };
