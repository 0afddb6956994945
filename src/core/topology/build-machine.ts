import { type InlineTopologySettings, isHost, LAYOUT_KEYS, type SystemSettings } from '../schema/system.js';
import { SettingError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import type { Resources } from '../support/resources.js';
import { sum } from '../support/sum.js';
import { formatNumber } from '../support/words.js';
import type { Machine } from './machine.js';
import { statedPoolSizes } from './pool-sizes.js';
import type { Topology } from './topology.js';

const PAPER_PROCESSORS = 60;
const TOPOLOGY_KEYS = ['nodesPerPool', 'poolBy', 'processorUnit', 'distances'] as const;

export interface MachineSources extends Resources {
  /** What `topology: host` stands for. */
  describeHost(): Promise<InlineTopologySettings>;
}

/** The machine that a scenario's `system` section describes. */
export async function buildMachine(system: SystemSettings, sources: MachineSources): Promise<Machine> {
  const [layoutKey, rivalKey] = LAYOUT_KEYS.filter((key) => system[key] !== undefined);
  if (rivalKey) {
    throw new SettingError(`system.${rivalKey}`, `cannot be used with system.${layoutKey}; keep one of them`);
  }
  const description = await recordedTopology(system.topology, sources);
  if (description === undefined) return machineWithoutTopology(system);

  const topology = await describedTopology(description, system.distances, sources);
  return (await import('./divide-topology.js')).divideTopology(topology, system);
}

/** `distances` names a file of measured ones, which replace the description's own. */
export async function describedTopology(
  description: NonNullable<SystemSettings['topology']>,
  distances: string | undefined,
  resources: Resources,
): Promise<Topology> {
  const topology = await topologyOf(description, resources);
  if (!distances) return topology;
  return (await import('./readers/mlc.js')).withMeasuredDistances(topology, distances, resources);
}

/** Most scenarios have no topology, and should not wait for this code to load. */
async function topologyOf(
  description: NonNullable<SystemSettings['topology']>,
  resources: Resources,
): Promise<Topology> {
  if (typeof description === 'string')
    return (await import('./readers/read-topology.js')).readTopology(description, resources);
  return description.kind === 'listed'
    ? (await import('./listed.js')).listedTopology(description)
    : (await import('./generate.js')).generateTopology(description.kind, description);
}

/** Replaces `host` with what this computer has, so that the scenario means the same on any other. */
export async function recordedTopology(
  topology: SystemSettings['topology'],
  sources: MachineSources,
): Promise<SystemSettings['topology']> {
  return isHost(topology) ? sources.describeHost() : topology;
}

function machineWithoutTopology(system: SystemSettings): Machine {
  const strayKey = TOPOLOGY_KEYS.find((key) => system[key] !== undefined);
  if (strayKey) throw new SettingError(`system.${strayKey}`, 'needs system.topology');

  const processors = system.processors ?? (system.pools ? sum(system.pools) : PAPER_PROCESSORS);
  if (processors > LIMITS.processors) {
    const reason = `the sizes add up to ${formatNumber(processors)}; the limit is ${formatNumber(LIMITS.processors)}`;
    throw new SettingError('system.pools', reason);
  }
  const sizes = statedPoolSizes(system, processors);
  if (!sizes) {
    throw new SettingError('system.poolSize', 'is required, unless system.pools or system.topology is given');
  }
  return { processors, pools: sizes.map((size) => ({ size })), notes: [] };
}
