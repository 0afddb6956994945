import type { Scenario } from '../../schema/scenario.js';
import { buildMachine, recordedTopology } from '../../topology/build-machine.js';
import type { Machine } from '../../topology/machine.js';
import { refuseIf } from '../conflicts/refuse.js';
import { type ScenarioDocument, valueAt } from '../document.js';
import { notesOnTinyTimes } from '../time-unit.js';
import type { Resolved } from './step.js';

/** Builds the machine, and fills in the keys that depend on it. */
export async function resolveMachine(
  written: Scenario,
  document: ScenarioDocument,
): Promise<Resolved & { machine: Machine }> {
  const { platform } = document.source;
  const topology = await recordedTopology(written.system.topology, platform);
  const machine = await buildMachine({ ...written.system, topology }, platform);
  const system = topology
    ? { ...written.system, topology }
    : { processors: machine.processors, ...written.system };
  const { scenario, notes } = withFittingParallelism({ ...written, system }, machine, document);
  checkMachine(scenario, machine);
  return {
    scenario,
    machine,
    notes: [...machine.notes, ...notes, ...notesOnTinyTimes(scenario)],
    warnings: [],
  };
}

/** The paper's mean of 20 threads needs 39 processors. A smaller machine gets the largest mean that it allows. */
function withFittingParallelism(
  scenario: Scenario,
  { processors }: Machine,
  { data }: ScenarioDocument,
): Omit<Resolved, 'warnings'> {
  const { workload } = scenario;
  const largest = (processors + 1) / 2;
  const isGiven = valueAt(data, ['workload', 'meanParallelism']) !== undefined;
  const isUnused =
    workload.jobs || workload.trace || workload.classes?.every(({ meanParallelism }) => meanParallelism);
  if (isGiven || isUnused || workload.meanParallelism <= largest) return { scenario, notes: [] };
  return {
    scenario: { ...scenario, workload: { ...workload, meanParallelism: largest } },
    notes: [`workload.meanParallelism defaults to ${largest}, the most that a machine of this size allows.`],
  };
}

function checkMachine({ overheads, policy }: Scenario, machine: Machine): void {
  const needsDistances = 'needs a system.topology that gives distances';
  refuseIf(
    overheads.model === 'distance' && !machine.distance,
    'overheads.model',
    `"distance" ${needsDistances}`,
  );
  refuseIf(policy.spanTo === 'nearest' && !machine.distance, 'policy.spanTo', `"nearest" ${needsDistances}`);
}
