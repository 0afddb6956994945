/** The ways of running a list that a trial compares. */
import type { ScenarioDocument } from '../../core/scenario/document.js';
import { formatCpuList } from '../../core/topology/cpu-list.js';
import { unbound } from '../binding.js';
import { hostDocument, hostMachine, type LaunchLayout, launchLayoutOf } from '../layout.js';

export const BASELINE = 'linux';

export interface Arm {
  name: string;
  /** The scenario that makes `launch` use these pools. */
  document: ScenarioDocument;
  layout: LaunchLayout;
}

async function armOf(name: string, document: ScenarioDocument): Promise<Arm> {
  return { name, document, layout: await launchLayoutOf(document) };
}

/** Each different way to divide this host by node, socket or cache. One pool of everything is no division. */
export async function hostArms(): Promise<Arm[]> {
  const { groupings = [] } = await hostMachine();
  const armsByCpus = new Map<string, Arm>();
  for (const poolBy of groupings) {
    const scenario = { system: { topology: 'host', poolBy }, policy: { admission: 'when-idle' as const } };
    const arm = await armOf(poolBy, hostDocument(scenario));
    const pools = arm.layout.pools.map((pool) => formatCpuList(pool.flatMap(({ cpus }) => cpus)));
    const key = pools.sort().join(' ');
    if (pools.length > 1 && !armsByCpus.has(key)) armsByCpus.set(key, arm);
  }
  return [...armsByCpus.values()];
}

/** Each is named after its file, with a number if that name is taken. */
export async function scenarioArms(documents: readonly ScenarioDocument[]): Promise<Arm[]> {
  const arms: Arm[] = [];
  for (const document of documents) {
    const { origin } = document.source;
    const taken = [BASELINE, ...arms.map(({ name }) => name)];
    let name = origin;
    for (let number = 2; taken.includes(name); number++) name = `${origin} (${number})`;
    arms.push(await armOf(name, document));
  }
  return arms;
}

/** One pool with no binding. If a rival gives out logical CPUs it does too, or else that alone would seem a gain of pools. */
export async function baselineArm(rivals: readonly Arm[]): Promise<Arm> {
  const { processors: cores } = await hostMachine();
  const processorUnit = rivals.some(({ layout }) => layout.pools.flat().length > cores)
    ? 'logical-cpu'
    : 'core';
  const { processors: poolSize } = await hostMachine({ processorUnit });
  const arm = await armOf(BASELINE, hostDocument({ system: { topology: 'host', processorUnit, poolSize } }));
  return { ...arm, layout: { ...arm.layout, binder: unbound } };
}
