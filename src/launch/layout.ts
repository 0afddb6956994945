/** The pools of this host that a launch uses. */

import { ScenarioDocument, valueAt } from '../scenario/document.js';
import { planOf } from '../scenario/plan.js';
import type { PolicySettings } from '../schema/policy.js';
import type { Scenario } from '../schema/scenario.js';
import type { SystemSettings } from '../schema/system.js';
import { nodePlatform } from '../shell/node-platform.js';
import { InputError } from '../support/errors.js';
import type { Warning } from '../support/warning.js';
import { plural } from '../support/words.js';
import { buildMachine } from '../topology/build-machine.js';
import { formatCpuList } from '../topology/cpu-list.js';
import type { Machine, Processor } from '../topology/machine.js';
import { Cgroup } from './host/cgroup.js';
import { type MemoryNode, memoryNodes } from './host/memory-nodes.js';

export interface LaunchLayout {
  /** The processors of each pool. */
  pools: Processor[][];
  distance: Machine['distance'];
  memoryNodes: MemoryNode[];
  cgroup: Cgroup;
  policy: PolicySettings;
  seed: number;
  notes: string[];
  warnings: Warning[];
}

/** A machine with a topology, whose processors are therefore known. */
export type KnownMachine = Machine & { processorsByPool: Processor[][] };

export function requireLinux(command: string): void {
  if (process.platform === 'linux') return;
  throw new InputError(
    `${command} binds programs to CPUs and memory, which it can do only on Linux, and this is ${process.platform}`,
  );
}

/** The CPUs that this process may use. */
export async function hostMachine(system: Omit<SystemSettings, 'topology'> = {}): Promise<KnownMachine> {
  return (await buildMachine({ topology: 'host', ...system }, nodePlatform)) as KnownMachine;
}

/** With no scenario, or none that has a `system`, each node of the host is a pool. */
export async function launchLayoutOf(
  document = ScenarioDocument.of(
    {},
    { origin: 'this host', defaultName: 'host', directory: '.', platform: nodePlatform },
  ),
): Promise<LaunchLayout> {
  const { scenario, machine, origin } = await planOf(withoutWorkload(document));
  const host = await hostMachine({ processorUnit: 'logical-cpu' });
  const misfit = (cause: string): InputError =>
    new InputError(
      `${document.locate(['system'])}: the pools do not fit this host: ${cause}. ` +
        'Tune a scenario with "topology: host", or leave out --scenario',
    );
  const { processorsByPool, distance, notes } = machine.processorsByPool
    ? (machine as KnownMachine)
    : await cutFromHost(machine, host, misfit);
  checkFit(processorsByPool.flat(), host, misfit);
  return {
    pools: processorsByPool,
    distance,
    memoryNodes: memoryNodes(),
    cgroup: new Cgroup(),
    policy: scenario.policy,
    seed: scenario.run.seed,
    notes: [...notes, ...noteOnUnusedCpus(processorsByPool.flat(), host)],
    warnings: simulatedOnly(scenario).map((key) => ({
      code: 'ignored-key',
      message: `${origin}: ${key} is for simulations; launch starts a job when a processor is idle, and Linux runs it`,
    })),
  };
}

/** The jobs come from elsewhere, so a log that the scenario names is not read, and need not exist. */
function withoutWorkload(document: ScenarioDocument): ScenarioDocument {
  const { data, source } = document;
  if (typeof data !== 'object' || Array.isArray(data)) return document;
  const values = {
    workload: { jobs: [{ arrival: 0, parallelism: 1, work: 1 }] },
    sweep: null,
    ...(valueAt(data, ['system']) ? {} : { system: { topology: 'host' } }),
  };
  const { origin, directory } = source;
  return document.with(
    Object.entries(values).map(([key, value]) => ({ key, value, origin, directory, isInFile: true })),
  );
}

/** Pools that have only sizes take the host's nearest cores, or its logical CPUs if the cores are too few. */
async function cutFromHost(
  { pools, processors }: Machine,
  host: KnownMachine,
  misfit: (cause: string) => Error,
): Promise<KnownMachine> {
  if (processors > host.processors) {
    throw misfit(
      `they have ${plural(processors, 'processor')}, and it offers ${plural(host.processors, 'CPU')}`,
    );
  }
  const cores = (await hostMachine()).processors;
  const [processorUnit, offered] =
    processors <= cores ? ['core' as const, cores] : ['logical-cpu' as const, host.processors];
  const sizes = [...pools.map(({ size }) => size), offered - processors].filter((size) => size > 0);
  const cut = await hostMachine({ pools: sizes, processorUnit });
  return { ...cut, processorsByPool: cut.processorsByPool.slice(0, pools.length) };
}

function checkFit(processors: Processor[], host: KnownMachine, misfit: (cause: string) => Error): void {
  const nodeOfCpu = new Map(host.processorsByPool.flat().map(({ cpus, node }) => [cpus[0], node]));
  const missing = processors.flatMap(({ cpus }) => cpus).filter((cpu) => !nodeOfCpu.has(cpu));
  if (missing.length > 0) {
    throw misfit(
      `they need CPUs ${formatCpuList(missing)}, and it offers only ${formatCpuList([...nodeOfCpu.keys()])}`,
    );
  }
  for (const { cpus, node } of processors) {
    const moved = cpus.find((cpu) => nodeOfCpu.get(cpu) !== node);
    if (moved !== undefined) {
      throw misfit(`they have CPU ${moved} on node ${node}, and it is on node ${nodeOfCpu.get(moved)} here`);
    }
  }
}

function noteOnUnusedCpus(processors: Processor[], host: KnownMachine): string[] {
  const used = processors.flatMap(({ cpus }) => cpus).length;
  return used < host.processors ? [`the pools hold only ${used} of this host's ${host.processors} CPUs`] : [];
}

/** The keys that ask for what a launch cannot do. */
function simulatedOnly({ policy, coordination }: Scenario): string[] {
  const isSet = {
    'policy.admission': policy.admission === 'fcfs' || policy.admission === 'easy',
    'policy.inPool': policy.inPool === 'gang',
    'policy.dynamicParallelism': policy.dynamicParallelism,
    'policy.resizePools': policy.resizePools,
    'coordination.coordinators': coordination.coordinators > 1,
  };
  return Object.entries(isSet).flatMap(([key, value]) => (value ? [key] : []));
}
