/** The pools that a launch uses. */

import { ScenarioDocument, valueAt } from '../core/scenario/document.js';
import { planOf } from '../core/scenario/plan.js';
import type { PolicySettings } from '../core/schema/policy.js';
import type { Scenario, ScenarioInput } from '../core/schema/scenario.js';
import type { SystemSettings } from '../core/schema/system.js';
import { InputError } from '../core/support/errors.js';
import type { Warning } from '../core/support/warning.js';
import { plural } from '../core/support/words.js';
import { buildMachine } from '../core/topology/build-machine.js';
import { formatCpuList } from '../core/topology/cpu-list.js';
import type { Machine, Processor } from '../core/topology/machine.js';
import { nodePlatform } from '../shell/node-platform.js';
import { type Binder, numactl, unbound } from './binding.js';
import { Cgroup } from './host/cgroup.js';
import { type MemoryNode, memoryNodes } from './host/memory-nodes.js';

export interface LaunchLayout {
  /** The processors of each pool. */
  pools: Processor[][];
  distance: Machine['distance'];
  memoryNodes: MemoryNode[];
  cgroup: Pick<Cgroup, 'mostThreads' | 'memoryLimit' | 'oomCounterFile'>;
  /** Left out to use the best tool that this host has. */
  binder?: Binder;
  policy: PolicySettings;
  seed: number;
  notes: string[];
  warnings: Warning[];
}

/** A machine with a topology, whose processors are therefore known. */
export type KnownMachine = Machine & { processorsByPool: Processor[][] };

const LAUNCH_RULE = 'launch starts a job when a processor is idle';
export const NO_MOVES = 'launch follows no protocol, and a job stays in the pools where it started';

class Misfit extends InputError {
  constructor(
    place: string,
    readonly reason: string,
  ) {
    super(
      `${place}: the pools do not fit this host: ${reason}. ` +
        'Tune a scenario with "topology: host", or leave out --scenario',
    );
  }
}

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

/** A scenario of this host that `settings` alone make. */
export function hostDocument(settings: ScenarioInput = {}): ScenarioDocument {
  const source = { origin: 'this host', defaultName: 'host', directory: '.', platform: nodePlatform };
  return ScenarioDocument.of(settings, source);
}

/** With no scenario, or none that has a `system`, each node of the host is a pool. */
export async function launchLayoutOf(document = hostDocument()): Promise<LaunchLayout> {
  const { scenario, machine } = await planOf(withoutWorkload(document));
  const host = await hostMachine({ processorUnit: 'logical-cpu' });
  const misfit = (cause: string): Misfit => new Misfit(document.locate(['system']), cause);
  const { processorsByPool, distance, notes } = machine.processorsByPool
    ? (machine as KnownMachine)
    : await cutFromHost(machine, host, misfit);
  checkFit(processorsByPool.flat(), host, misfit);
  return {
    ...rulesOf(scenario, document, [...notes, ...noteOnUnusedCpus(processorsByPool.flat(), host)]),
    pools: processorsByPool,
    distance,
    memoryNodes: memoryNodes(),
    cgroup: new Cgroup(),
  };
}

/** For a dry run: the pools on this host if they fit it, and otherwise on the machine that the scenario describes. */
export async function previewLayoutOf(document = hostDocument()): Promise<LaunchLayout> {
  if (process.platform !== 'linux') return describedLayout(document, `this is ${process.platform}`);
  return launchLayoutOf(document).catch((error) => {
    if (!(error instanceof Misfit)) throw error;
    return describedLayout(document, `the pools do not fit this host (${error.reason})`);
  });
}

async function describedLayout(document: ScenarioDocument, reason: string): Promise<LaunchLayout> {
  const { scenario, machine } = await planOf(withoutWorkload(document));
  const unknownProcessors = (size: number): Processor[] => Array(size).fill({ cpus: [], node: 0 });
  const pools = machine.processorsByPool ?? machine.pools.map(({ size }) => unknownProcessors(size));
  const nodes = [...new Set(pools.flat().map(({ node }) => node))].sort((one, other) => one - other);
  const preview =
    `${reason}, so this previews the scenario's own machine, as if it had numactl and memory for every job` +
    (machine.processorsByPool ? '' : '; it names no CPUs, so the commands are shown unbound');
  return {
    ...rulesOf(scenario, document, [...machine.notes, preview]),
    pools,
    distance: machine.distance,
    memoryNodes: nodes
      .filter((id) => !machine.nodesWithoutMemory?.includes(id))
      .map((id) => ({ id, bytes: Number.MAX_SAFE_INTEGER, hasCpus: true, distanceFrom: new Map() })),
    cgroup: { mostThreads: Infinity, memoryLimit: Infinity, oomCounterFile: '' },
    binder: machine.processorsByPool ? numactl : unbound,
  };
}

/** What a launch takes from the scenario beside its pools, and what it must say of the rest. */
function rulesOf(
  scenario: Scenario,
  { data, source: { origin } }: ScenarioDocument,
  notes: string[],
): Pick<LaunchLayout, 'policy' | 'seed' | 'notes' | 'warnings'> {
  const namesAdmission = Boolean(valueAt(data, ['policy', 'admission']));
  // A scenario with no workload is not simulated, so its default misleads nobody.
  const admissionNotes =
    !namesAdmission && valueAt(data, ['workload'])
      ? [`${origin}: policy.admission is immediate by default, but ${LAUNCH_RULE} (when-idle)`]
      : [];
  return {
    policy: scenario.policy,
    seed: scenario.run.seed,
    notes: [...notes, ...admissionNotes],
    warnings: simulatedOnly(scenario, namesAdmission).map((key) => ({
      code: 'ignored-key',
      message: `${origin}: ${key} is for simulations; ${key === 'policy.balancer' ? NO_MOVES : `${LAUNCH_RULE}, and Linux runs it`}`,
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
function simulatedOnly({ policy, coordination }: Scenario, namesAdmission: boolean): string[] {
  const isSet = {
    'policy.admission': namesAdmission && policy.admission !== 'when-idle',
    'policy.inPool': policy.inPool === 'gang',
    'policy.dynamicParallelism': policy.dynamicParallelism,
    'policy.resizePools': policy.resizePools,
    'policy.balancer': policy.balancer !== 'none',
    'coordination.coordinators': coordination.coordinators > 1,
  };
  return Object.entries(isSet).flatMap(([key, value]) => (value ? [key] : []));
}
