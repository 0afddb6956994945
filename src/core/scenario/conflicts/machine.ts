import type { Scenario } from '../../schema/scenario.js';
import type { Machine } from '../../topology/machine.js';
import { refuseIf } from './refuse.js';

export function checkMachine({ overheads, policy }: Scenario, machine: Machine): void {
  const needsDistances = 'needs a system.topology that gives distances';
  refuseIf(
    overheads.model === 'distance' && !machine.distance,
    'overheads.model',
    `"distance" ${needsDistances}`,
  );
  refuseIf(policy.spanTo === 'nearest' && !machine.distance, 'policy.spanTo', `"nearest" ${needsDistances}`);
}
