import { holdsProcessors, type ModelParameters, obstacleToMoves } from '../../model/parameters.js';
import type { Scenario } from '../../schema/scenario.js';
import { formatNumber, plural } from '../../support/words.js';
import type { Machine } from '../../topology/machine.js';
import { refuseIf } from './refuse.js';

/** Under `shared` with reports, each coordinator keeps some hundred bytes about each pool. */
const MOST_TABLE_ENTRIES = 2 ** 22;

export function checkCoordination(scenario: Scenario, machine: Machine): void {
  if (holdsProcessors(scenario.policy)) checkBatchQueue(scenario);
  else checkInformation(scenario);
  checkStructure(scenario, machine.pools.length);
}

export function checkBalancing(scenario: Scenario, parameters: ModelParameters): void {
  const { policy, coordination } = scenario;
  const needsLatency = (isSet: unknown, key: string, subject: string): void =>
    refuseIf(isSet && parameters.latencyTicks === 0, key, `${subject}needs coordination.latency above 0`);
  needsLatency(policy.balancer !== 'none', 'policy.balancer', `"${policy.balancer}" `);
  needsLatency(coordination.information === 'protocol', 'coordination.information', '"protocol" ');
  needsLatency(coordination.poolLatency, 'coordination.poolLatency', '');
  if (policy.balancer === 'none') return;
  const obstacle = obstacleToMoves(scenario, parameters);
  refuseIf(
    obstacle,
    'policy.balancer',
    `cannot be used with ${obstacle}, which relies on a job's threads staying put`,
  );
  refuseIf(
    policy.balancer === 'central' && coordination.information !== 'reports',
    'policy.balancer',
    '"central" pairs the pools by their reported loads, so it needs coordination.information: reports',
  );
}

const hasOwnPools = ({ workload }: Scenario): boolean =>
  workload.classes?.some(({ pools }) => pools) ?? false;

function checkStructure(scenario: Scenario, pools: number): void {
  const { coordinators, structure, arrivalShares, information } = scenario.coordination;
  const { inPool, resizePools } = scenario.policy;
  const isShared = structure === 'shared';
  const key = 'coordination.coordinators';
  refuseIf(
    !isShared && pools % coordinators !== 0,
    key,
    `${plural(pools, 'pool')} cannot be cut into ${formatNumber(coordinators)} equal groups, as "${structure}" needs`,
  );
  refuseIf(
    isShared &&
      (information === 'reports' || information === 'protocol') &&
      coordinators * pools > MOST_TABLE_ENTRIES,
    key,
    `shared coordinators each keep a table of every pool, so coordinators × pools may be at most ${formatNumber(MOST_TABLE_ENTRIES)}; use another structure, or probes or tokens`,
  );
  refuseIf(
    arrivalShares && structure === 'tree',
    'coordination.arrivalShares',
    "cannot be used with a tree, whose root chooses each job's coordinator",
  );
  refuseIf(
    arrivalShares && arrivalShares.length !== coordinators,
    'coordination.arrivalShares',
    `has ${plural(arrivalShares?.length ?? 0, 'weight')} for ${plural(coordinators, 'coordinator')}; give one for each`,
  );
  if (coordinators === 1) return;
  refuseIf(resizePools, key, 'must be 1 with policy.resizePools: several would move the same processors');
  refuseIf(
    isShared && inPool === 'gang',
    key,
    'shared coordinators would promise the same gang slot twice; use one, or structure: partitioned',
  );
  refuseIf(
    !isShared && hasOwnPools(scenario),
    'coordination.structure',
    `"${structure}" cannot be used with classes that are held to pools: a job's group may have none of them`,
  );
}

function checkInformation(scenario: Scenario): void {
  const { information, structure, countInFlight } = scenario.coordination;
  const { inPool, resizePools, admission } = scenario.policy;
  refuseIf(
    admission === 'when-idle' && !countInFlight,
    'coordination.countInFlight',
    'must be true with admission: when-idle, or one idle processor would admit every waiting job',
  );
  if (information === 'reports') return;
  const cannot = (condition: boolean, reason: string): void =>
    refuseIf(condition, 'coordination.information', `"${information}" cannot be used with ${reason}`);
  cannot(admission === 'when-idle', 'admission: when-idle, which waits for a report of an idle processor');
  // A protocol keeps a table of every pool's load, as reports do.
  if (information === 'protocol') return;
  cannot(structure === 'tree', "a tree: a group's summary is the sum of its pools' reports");
  cannot(inPool === 'gang', 'gang scheduling: slots are given out by the reported loads');
  cannot(resizePools, 'policy.resizePools: pools are split and merged by their reported loads');
  cannot(
    information === 'tokens' && hasOwnPools(scenario),
    'classes that are held to pools: a job goes to the oldest token, wherever that is',
  );
}

function checkBatchQueue(scenario: Scenario): void {
  const { coordination, policy } = scenario;
  const cannot = (condition: boolean, reason: string): void =>
    refuseIf(condition, 'policy.admission', `"${policy.admission}" cannot be used with ${reason}`);
  cannot(
    coordination.coordinators > 1 || coordination.structure === 'tree',
    'several coordinators or a tree: one queue must own every processor, since a job may need them all',
  );
  cannot(
    hasOwnPools(scenario),
    'classes that are held to pools: a job may need more processors than they have',
  );
  cannot(policy.inPool === 'gang', 'gang scheduling: jobs that hold their processors take no turns');
  cannot(
    policy.dynamicParallelism,
    'policy.dynamicParallelism: a job keeps the processors that it was given',
  );
  cannot(policy.resizePools, 'policy.resizePools: a job keeps the processors that it was given');
}
