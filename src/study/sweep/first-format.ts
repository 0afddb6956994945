/**
 * Release 0.1.0 named a study by one hash of all its points, and stored no inputs. Such a folder is read by
 * finding the grid that gives its hash. Nothing here may change.
 */
import type { Scenario } from '../../core/schema/scenario.js';
import { digestOf, withFileDigests } from './identity.js';

/** The keys of each mapping in 0.1.0, in the order in which it hashed them. */
const KEYS: Record<string, string> = {
  '': 'system workload policy overheads coordination run',
  system: 'processors poolSize pools topology nodesPerPool processorUnit',
  topology: 'kind processorsPerNode hopCost branches rows columns wrap areaRows areaColumns nodes',
  workload:
    'kind load meanParallelism initWork threadWork finalWork spread jobs trace traceOptions classes io phases',
  jobs: 'arrival parallelism work class',
  traceOptions: 'timeScale firstJob maxJobs load oversize format columns decimal dateOrder',
  columns: 'arrival parallelism work runTime',
  classes: 'name share kind meanParallelism threadWork pools',
  io: 'every duration distribution',
  policy:
    'home spanning spanTo minParallelism timeSlice inPool perProcessor gang dynamicParallelism processControl resizePools resizing',
  perProcessor: 'stealFrom',
  gang: 'alignCost',
  processControl: 'interval',
  resizing: 'interval recentJobs sizeFactor hysteresis minSize maxSize',
  overheads:
    'model threshold inPool inPoolShape stepSize exponent spanning memoryShare runQueue cacheLoad sameJobFraction',
  coordination: 'latency decisionTime loadInterval countInFlight',
  run: 'seed jobs warmup replications',
};

/** A scenario without the keys that 0.1.0 did not have. */
export function firstFormatScenario(scenario: Scenario): Scenario {
  return withFirstKeys(scenario, '') as Scenario;
}

export async function firstFormatDigest(scenario: Scenario): Promise<string> {
  const { system, workload, ...rest } = firstFormatScenario(await withFileDigests(scenario));
  return digestOf(['0.1.0', system, workload, rest]);
}

function withFirstKeys(value: unknown, name: string): unknown {
  if (Array.isArray(value)) return value.map((item) => withFirstKeys(item, name));
  if (typeof value !== 'object' || value === null) return value;
  const mapping = value as Record<string, unknown>;
  const keys = KEYS[name].split(' ').filter((key) => mapping[key] !== undefined);
  return Object.fromEntries(keys.map((key) => [key, withFirstKeys(mapping[key], key)]));
}
