/** A scenario file, checked for tuning. */
import { isDeepStrictEqual } from 'node:util';
import { LAYOUT_KEYS, pathOf, type ScenarioDocument, valueAt } from '../../core/scenario/document.js';
import { type Plan, planOf } from '../../core/scenario/plan.js';
import { InputError } from '../../core/support/errors.js';
import { sum } from '../../core/support/sum.js';
import { refuse } from '../sweep/axes.js';
import { withStoredDefaults } from '../sweep/study-folder.js';
import type { Settings } from './layouts.js';

export interface Problem {
  document: ScenarioDocument;
  /** Of the file as it is, or with pools of one processor if it names none. */
  plan: Plan;
  /** The keys with which the file names its pools: none for a topology's own. Undefined if it has no pools. */
  ownLayout?: Settings;
  notes: string[];
}

export function withSettings(document: ScenarioDocument, settings: Settings): ScenarioDocument {
  const { directory } = document.source;
  return document.with(
    Object.entries(settings).map(([key, value]) => ({ key, value, origin: 'tune', directory })),
  );
}

export function isWritten(document: ScenarioDocument, key: string): boolean {
  return valueAt(document.data, pathOf(key)) !== undefined;
}

export function meanJobOf({ jobs, classes }: Plan): { work: number; threads: number } {
  if (jobs)
    return { work: sum([...jobs.work]) / jobs.count, threads: sum([...jobs.parallelism]) / jobs.count };
  return {
    work: sum(classes.map(({ share, threadWork, meanParallelism }) => share * threadWork * meanParallelism)),
    threads: sum(classes.map(({ share, meanParallelism }) => share * meanParallelism)),
  };
}

/** Undefined if the file's other settings rule these out, as a gang's slice does a pool that is too large. */
export async function planWith({ document }: Problem, settings: Settings): Promise<Plan | undefined> {
  try {
    return await planOf(withSettings(document, settings));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A folder that an earlier release began keeps that release's defaults. They are written in only if they differ. */
export async function problemFor(written: ScenarioDocument, folder: string): Promise<Problem> {
  const document = withStoredDefaults(written, folder);
  const stored = await problemOf(document);
  if (document.data === written.data) return stored;
  const current = await problemOf(written);
  return isDeepStrictEqual(current.plan.scenario, stored.plan.scenario) ? current : stored;
}

export async function problemOf(written: ScenarioDocument): Promise<Problem> {
  const has = (key: string): boolean => isWritten(written, key);
  const layoutKeys = LAYOUT_KEYS.filter(has);
  const namesPools = layoutKeys.length > 0 || has('system.topology');
  const plain = withSettings(written, { sweep: null });
  const needsPools = !namesPools && typeof written.data === 'object' && !Array.isArray(written.data);
  const plan = await planOf(needsPools ? withSettings(plain, { 'system.poolSize': 1 }) : plain);
  checkTunable(plain, plan);

  const ownKeys = layoutKeys.map((key) => [key, valueAt(plan.scenario, pathOf(key))]);
  return {
    // A list of pools can be all that gives the machine's size, and other layouts replace it.
    document: has('system.topology')
      ? plain
      : withSettings(plain, { 'system.processors': plan.machine.processors }),
    plan,
    ownLayout: namesPools ? Object.fromEntries(ownKeys) : undefined,
    notes: [
      ...plan.notes,
      ...(has('sweep') ? ['`tune` leaves the sweep block aside'] : []),
      ...(has('run.precision')
        ? ['`tune` leaves run.precision aside; raise run.jobs for narrower intervals']
        : []),
    ],
  };
}

function checkTunable(document: ScenarioDocument, { scenario: { policy, workload } }: Plan): void {
  if (policy.resizePools) {
    refuse(document, ['policy', 'resizePools'], 'cannot be tuned: tune looks for pools that stay fixed');
  }
  const held = workload.classes?.findIndex(({ pools }) => pools) ?? -1;
  if (held >= 0) {
    refuse(
      document,
      ['workload', 'classes', held, 'pools'],
      'cannot be tuned: tune changes which pools there are',
    );
  }
}
