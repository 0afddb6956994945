import { defaultMaxListeners, setMaxListeners } from 'node:events';
import { join } from 'node:path';
import { type ScenarioDocument, valueAt } from '../../core/scenario/document.js';
import { scenarioSchema } from '../../core/schema/scenario.js';
import { packageFile } from '../../shell/files/package-files.js';
import { readDocument } from '../../shell/scenarios.js';
import { runSweeps, type SweepOptions } from '../sweep/run-sweep.js';
import { claimFolder, removeDrafts } from '../sweep/study-folder.js';
import { judgeClaims } from './judge.js';
import { EXPERIMENTS, type Experiment, type PaperSweeps, type Reproduction } from './types.js';

/** All that is put in the folder, apart from each experiment's own. */
const PAPER_FILES = /^(report\.html|claims\.csv|.*\.svg)$/i;

const QUICK = { replications: 4, partOfJobs: 1 / 8, partOfWarmup: 1 / 2 };

interface ReproduceOptions extends SweepOptions {
  /** Each experiment keeps its runs in a folder of its name in here, and resumes from it. */
  out: string;
  /** Runs the same points with about a twentieth of the jobs. */
  quick?: boolean;
}

/** Runs the paper's experiments on one pool of workers, and judges its claims by them. */
export async function reproduce({ out, quick = false, ...options }: ReproduceOptions): Promise<Reproduction> {
  const name = quick ? 'reproduce --quick' : 'reproduce';
  claimFolder(out, { name, identity: name, writes: PAPER_FILES });
  await removeDrafts(out, PAPER_FILES);
  const requests = await Promise.all(
    EXPERIMENTS.map(async (experiment) => ({
      document: await documentOf(experiment, quick),
      out: join(out, experiment),
    })),
  );
  // Every sweep listens to the signal, which Node would take for a leak.
  if (options.signal) setMaxListeners(defaultMaxListeners + EXPERIMENTS.length, options.signal);
  const outcomes = await runSweeps(requests, options);
  const sweeps = Object.fromEntries(
    EXPERIMENTS.map((experiment, index) => [experiment, outcomes[index]]),
  ) as PaperSweeps;
  return { isQuick: quick, sweeps, claims: judgeClaims(sweeps) };
}

async function documentOf(experiment: Experiment, isQuick: boolean): Promise<ScenarioDocument> {
  const document = await readDocument(packageFile(`scenarios/paper/${experiment}.yaml`));
  if (!isQuick) return document;
  const { jobs, warmup } = scenarioSchema.shape.run.parse(valueAt(document.data, ['run']));
  const value = {
    jobs: Math.ceil(jobs * QUICK.partOfJobs),
    warmup: Math.ceil(warmup * QUICK.partOfWarmup),
    replications: QUICK.replications,
  };
  return document.with([{ key: 'run', value, origin: '--quick', directory: '.' }]);
}
