import { type ModelParameters, parametersOf } from '../model/parameters.js';
import type { Scenario, ScenarioInput } from '../schema/scenario.js';
import { SettingError } from '../support/errors.js';
import type { Machine } from '../topology/machine.js';
import { arriveTogether, overloadWarnings } from '../workload/overload.js';
import { checkBalancing, checkCoordination } from './conflicts/coordination.js';
import { checkFaults, lostReports } from './conflicts/faults.js';
import { checkBandwidth, checkGangSlots, checkMechanisms } from './conflicts/mechanisms.js';
import { checkMemory } from './conflicts/memory.js';
import { pathOf, ScenarioDocument } from './document.js';
import { misplacedPercentages } from './doubtful-values.js';
import { problemsOf, reject } from './explain.js';
import { faultWarnings, pausedOverload } from './fault-times.js';
import { type IgnoredKey, ignoredEverywhere, ignoredKeysOf } from './ignored-keys.js';
import { implausibleOverheads } from './implausible-overheads.js';
import { memoryOverload } from './memory-load.js';
import type { Platform } from './platform.js';
import { checkPausedCoordinators, readingOverload } from './reading-load.js';
import { resolveMachine } from './resolve/machine.js';
import { resolveRunLength } from './resolve/run-length.js';
import type { Resolved } from './resolve/step.js';
import { resolveWorkload, type Workload } from './resolve/workload.js';
import { parseScenario } from './time-unit.js';

/** A scenario that has passed every check, with the files that it names read: all that a run needs. */
export interface Plan extends Resolved, Workload {
  /** The scenario's file, for messages. */
  origin: string;
  platform: Platform;
  machine: Machine;
  /** The size of each pool actor at the start. Dormant ones, of size 0, come last. */
  poolSizes: number[];
  parameters: ModelParameters;
  ignoredKeys: IgnoredKey[];
}

/** Checks a document and resolves it. Throws an InputError that says where each problem is. */
export async function planOf(document: ScenarioDocument): Promise<Plan> {
  const parsed = parseScenario(document.data);
  if (!parsed.success) throw reject(document, problemsOf(parsed.error.issues, document.data));
  const { $schema: _ignored, name = document.source.defaultName, ...sections } = parsed.data;
  try {
    return await resolve({ name, ...sections }, document);
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    throw reject(document, [{ path: pathOf(error.key), cause: () => error.reason }]);
  }
}

/** Plans a changed copy of a plan's scenario. */
export function replan({ origin, platform }: Plan, scenario: Scenario | ScenarioInput): Promise<Plan> {
  return planOf(ScenarioDocument.of(scenario, { origin, defaultName: 'scenario', directory: '.', platform }));
}

async function resolve(written: Scenario, document: ScenarioDocument): Promise<Plan> {
  const { platform } = document.source;
  const built = await resolveMachine(written, document);
  const { machine } = built;
  checkMechanisms(built.scenario, machine);
  checkCoordination(built.scenario, machine);
  const poolSizes = poolSizesOf(built.scenario, machine);
  checkMemory(built.scenario, machine.processors, poolSizes.length, platform);
  const length = resolveRunLength(built.scenario, machine.processors, document);
  const workload = await resolveWorkload(length.scenario, machine, document);
  const { scenario } = workload;
  const parameters = parametersOf(scenario, machine.processors, workload.jobs);
  checkBalancing(scenario, parameters);
  checkFaults(scenario, parameters, poolSizes.length);
  checkBandwidth(scenario, parameters);
  checkGangSlots(scenario, machine, parameters);
  const timed = { ...workload, machine, parameters };
  checkPausedCoordinators(timed);
  const overload = memoryOverload({ ...workload, machine });
  const ignoredKeys = ignoredKeysOf({ scenario, machine, jobs: workload.jobs }, document);
  return {
    ...workload,
    ignoredKeys,
    origin: document.source.origin,
    platform,
    machine,
    poolSizes,
    parameters,
    notes: [...(document.source.notes ?? []), ...built.notes, ...workload.notes],
    warnings: [
      ...document.warnings,
      ...misplacedPercentages(written, document),
      ...ignoredEverywhere([ignoredKeys]),
      ...built.warnings,
      ...length.warnings,
      ...(overload ? [overload] : overloadWarnings(scenario.workload, machine.processors, workload.jobs)),
      ...pausedOverload(timed),
      ...readingOverload(timed),
      ...workload.warnings,
      ...faultWarnings(timed),
      ...lostReports(scenario, parameters),
      ...implausibleOverheads(timed),
    ],
  };
}

function poolSizesOf({ policy }: Scenario, { pools, processors }: Machine): number[] {
  const actors = Math.max(
    pools.length,
    policy.resizePools ? Math.floor(processors / policy.resizing.minSize) : 0,
  );
  return Array.from({ length: actors }, (_, pool) => pools[pool]?.size ?? 0);
}

/** Whether the plan is of a list or a log whose jobs arrive together. */
export function isBatch({ jobs, scenario, machine }: Plan): boolean {
  return jobs ? arriveTogether(jobs, scenario.workload, machine.processors) : false;
}
