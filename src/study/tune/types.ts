/** What tuning gives back. Times are in units, and a gain is a cut in the metric that was ranked by. */
import type { Plan } from '../../core/scenario/plan.js';
import type { Scenario } from '../../core/schema/scenario.js';
import type { Measure } from '../../core/statistics/estimator.js';
import type { Warning } from '../../core/support/warning.js';
import type { PoolLayout } from '../../core/topology/machine.js';
import type { Metric } from '../sweep/metrics.js';
import type { SweepOutcome } from '../sweep/types.js';

export interface Configuration {
  /** The pool layout, spanning, minimum parallelism and perhaps home rule, by scenario key. */
  settings: Record<string, unknown>;
  poolSizes: number[];
}

/** A configuration that was run on the confirming jobs. */
export interface Contender extends Configuration {
  /** The metric that was ranked by. Null if it was saturated, as the others are. */
  score: Measure | null;
  responseTime: Measure | null;
  /** Of the confirming jobs. Null if they are generated. */
  makespan: number | null;
}

export interface RelativeGain {
  /** A fraction of the rival's score, negative for a loss. Null if either is saturated. */
  gain: number | null;
  /** Of the gain's 90% interval, where it has one. */
  halfWidth: number | null;
}

export interface Baseline extends Contender {
  /**
   * `onePool` keeps the file's minimum parallelism, and `tunedOnePool` has the best that the search found.
   * `easy` is a batch queue with EASY backfilling, and is never recommended.
   */
  kind: 'onePool' | 'tunedOnePool' | 'own' | 'easy';
  /** This baseline's score less the winner's, paired. Null if either was saturated. */
  gain: Measure | null;
  relative: RelativeGain;
  /**
   * `same`: this is the winner. `gain`, `loss`: the interval is on that side of 0. `none`: it holds 0.
   * `unconfirmed`: there is no interval. `saturated`: this baseline or the winner does not keep up.
   * A whole list needs no interval, and has `gain` or `loss` by the sign alone.
   */
  verdict: 'same' | 'gain' | 'loss' | 'none' | 'unconfirmed' | 'saturated';
}

export interface Recommendation extends Contender {
  /** A baseline, unless the winner was shown to beat them all. */
  kind: 'winner' | Baseline['kind'];
  pools: (PoolLayout & { cpus: string })[];
  /** The user's file with the settings in it, and with its machine file and a batch's log written out. */
  scenario: Record<string, unknown>;
}

export interface OverheadFacts {
  /** `scale` multiplies the linear model's `inPool` and `spanning`. Null if there are no overheads. */
  varied: 'memoryShare' | 'scale' | null;
  /** The user did not give them. */
  areAssumed: boolean;
  /** The greatest distance between two nodes, over the local one. Null unless distances are used. */
  farthest: number | null;
}

/** One level of the overheads. */
export interface Level {
  /** Null under the linear model, which has `scale` in its place. */
  memoryShare: number | null;
  scale?: number;
  /** How much longer work takes with all its memory on the farthest node, as a fraction. Null with `scale`. */
  remoteSlowdown: number | null;
}

/** The confirming runs at one level that was searched. */
export interface Comparison extends Level {
  winner: Contender;
  baselines: Baseline[];
  /** What was shown to beat the recommendation at this level, if anything. */
  faster: (Configuration & RelativeGain) | null;
}

/** What dividing the machine gains over one big pool at its best. */
export interface SensitivityPoint extends Level, RelativeGain {
  saturated: ('pools' | 'onePool')[];
}

/** How the recommendation would do if some jobs were memory-bound. */
export interface MemoryBoundMix {
  /** One job in this many is memory-bound. */
  oneIn: number;
  recommended: Contender;
  /** The fastest of the others. */
  rival: Contender;
  /** The recommendation's gain over the rival. */
  relative: RelativeGain;
  /** The rival, if it is clearly the faster. */
  faster: Comparison['faster'];
}

/** What `--json` prints. */
export interface TuneResult {
  formatVersion: 1;
  name: string;
  processors: number;
  timeUnit?: Scenario['timeUnit'];
  /** The name of the user's policy, if one was given. */
  customPolicy?: string;
  metric: Metric;
  /** The jobs arrive together. */
  isBatch: boolean;
  admission: Scenario['policy']['admission'];
  /** Of a log: its work over the machine's capacity, without overheads. */
  offeredLoad: number | null;
  /** Work piles up in any layout, so no gain in these figures is claimed. */
  isOverloaded: boolean;
  overheads: OverheadFacts;
  /** With `isFluid`, every run had fluid pools in place of the file's round-robin. `isEarlierSearch` is set in a folder of an earlier release. */
  searched: { layouts: number; candidates: number; isFluid: boolean; isEarlierSearch: boolean };
  confirmedOn: {
    kind: 'fresh seeds' | 'held-out jobs' | 'the searched jobs' | 'the whole list';
    jobs: number;
    replications: number;
  };
  /** This, `baselines` and `recommended` have the times at the scenario's own overheads. */
  winner: Contender;
  baselines: Baseline[];
  /** Null if nothing that was tried keeps up with the load. */
  recommended: Recommendation | null;
  /** The fastest single pool at the scenario's own overheads, if one can be run. */
  bestOnePool: Contender | null;
  /** `faster` is that of the mix in which the recommendation does worst. Null if none was tried. */
  memoryBound: (Pick<Comparison, 'faster'> & { mixes: MemoryBoundMix[] }) | null;
  /** One for each level that was searched, which is the scenario's own alone if the user gave it. */
  comparisons: Comparison[];
  /** What `sensitivity` is about: the recommendation, or if that is one pool, the best that has more. */
  divided: Configuration | null;
  sensitivity: SensitivityPoint[];
  /** The least level from which on the gain is shown to be above zero. Null if there is none. */
  breakEven: Level | null;
  notes: string[];
  warnings: Warning[];
}

/** How a candidate did in the last round of the search that it reached. */
export interface Standing extends Configuration {
  round: number;
  /** At each level that the round ran, how much slower it was than the fastest. Infinite if saturated. */
  regrets: number[];
}

export interface TuneOutcome extends TuneResult {
  /** Every candidate, the best first. */
  standings: Standing[];
  /** Of the recommended scenario, or without one, of the file. */
  plan: Plan;
  /** The sweeps that were run, by the name of their folder. */
  stages: Record<string, SweepOutcome>;
}
