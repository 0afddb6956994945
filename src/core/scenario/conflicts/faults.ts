import { type ActorOutage, type ModelParameters, outagesByActor } from '../../model/parameters.js';
import { leaveNoFreeTime } from '../../network/outages.js';
import type { Scenario } from '../../schema/scenario.js';
import type { Warning } from '../../support/warning.js';
import { allOf, plural } from '../../support/words.js';
import { refuseIf } from './refuse.js';

const KINDS = ['cuts', 'pauses'] as const;

export function checkFaults(scenario: Scenario, parameters: ModelParameters, pools: number): void {
  const { faults, coordination, policy } = scenario;
  refuseIf(faults.loss === 1, 'faults.loss', 'must be below 1, or no message would ever arrive');
  const asked = {
    'faults.loss': faults.loss,
    'faults.jitter': faults.jitter,
    'faults.cuts': faults.cuts?.length,
    'faults.pauses': faults.pauses?.length,
    'coordination.messageTime': coordination.messageTime,
    'coordination.probeTimeout': coordination.probeTimeout,
  };
  for (const [key, isAsked] of Object.entries(asked)) {
    refuseIf(isAsked && parameters.latencyTicks === 0, key, 'needs coordination.latency above 0');
  }
  for (const kind of KINDS) checkEach(scenario, kind, { pool: pools, coordinator: parameters.coordinators });
  if (parameters.faults) checkFreeTime(parameters.faults);

  const followsClock =
    policy.inPool === 'gang' ? 'gang scheduling' : policy.dynamicParallelism && 'policy.dynamicParallelism';
  const poolPause = faults.pauses?.findIndex(({ pool }) => pool !== undefined) ?? -1;
  refuseIf(
    followsClock && poolPause >= 0,
    `faults.pauses[${poolPause}].pool`,
    `a pool cannot be paused with ${followsClock}, which follows the clock of the whole machine`,
  );
  refuseIf(
    policy.admission === 'when-idle' && canLoseLastReport(scenario, parameters),
    'policy.admission',
    '"when-idle" could wait for ever for a report that was lost; set coordination.loadInterval above 0',
  );
  const silence = policy.admission === 'when-idle' && lastingSilence(parameters);
  refuseIf(silence, 'policy.admission', `"when-idle" could wait for ever, because ${silence}`);
}

function checkEach(
  { faults }: Scenario,
  kind: (typeof KINDS)[number],
  counts: Record<'pool' | 'coordinator', number>,
): void {
  for (const [index, outage] of (faults[kind] ?? []).entries()) {
    const key = `faults.${kind}[${index}]`;
    refuseIf(
      (outage.pool === undefined) === (outage.coordinator === undefined),
      key,
      'must name one pool or one coordinator',
    );
    for (const actor of ['pool', 'coordinator'] as const) {
      refuseIf(
        (outage[actor] ?? 0) >= counts[actor],
        `${key}.${actor}`,
        `there is no ${actor} ${outage[actor]}: the machine has ${plural(counts[actor], actor)}, numbered from 0`,
      );
    }
    refuseIf(
      outage.every !== undefined && outage.every <= outage.for,
      `${key}.every`,
      `must be more than for, which is ${outage.for}`,
    );
  }
}

function checkFreeTime(faults: NonNullable<ModelParameters['faults']>): void {
  const nameOf = ([{ actor, number }]: ActorOutage[]): string => `${actor} ${number}`;
  for (const kind of KINDS) {
    for (const own of outagesByActor(faults[kind])) {
      refuseIf(
        leaveNoFreeTime(own),
        `faults.${kind}`,
        `those of ${nameOf(own)} follow each other with no gap, for ever`,
      );
    }
  }
  const cut = outagesByActor(faults.cuts);
  for (const [index, one] of cut.entries()) {
    const other = cut.slice(index + 1).find((each) => leaveNoFreeTime([...one, ...each]));
    refuseIf(
      other,
      'faults.cuts',
      `${nameOf(one)} or ${other && nameOf(other)} is cut at every moment, for ever, so no message could pass between them`,
    );
  }
}

function canLoseLastReport({ faults }: Scenario, { information, reportTicks }: ModelParameters): boolean {
  return information === 'reports' && reportTicks === 0 && (faults.loss > 0 || Boolean(faults.cuts?.length));
}

/** A report that falls in a cut or in its pool's pause is never made up for, so windows in step with them silence it. */
function lastingSilence({ faults, information, reportTicks }: ModelParameters): string | undefined {
  if (!faults || information !== 'reports' || reportTicks === 0) return undefined;
  const ofPools = outagesByActor([...faults.cuts, ...faults.pauses].filter(({ actor }) => actor === 'pool'));
  const ofCoordinators = outagesByActor(faults.cuts.filter(({ actor }) => actor === 'coordinator'));
  const links = ofPools.flatMap((own) => ofCoordinators.map((other) => [...own, ...other]));
  const silent = [...ofPools, ...ofCoordinators, ...links].find((each) => leaveNoFreeTime(each, reportTicks));
  if (!silent) return undefined;
  const actors = allOf([...new Set(silent.map(({ actor, number }) => `${actor} ${number}`))]);
  return `the faults of ${actors} fall on every periodic load report; change coordination.loadInterval, or their times`;
}

export function lostReports(scenario: Scenario, parameters: ModelParameters): Warning[] {
  const silence = lastingSilence(parameters);
  if (silence)
    return [{ code: 'lost-reports', message: `a coordinator stops hearing of loads, because ${silence}` }];
  if (!canLoseLastReport(scenario, parameters)) return [];
  const message =
    'load reports can be lost, and are sent only when a load changes, so a pool whose last report is lost looks ' +
    'busy until it gets work again; set coordination.loadInterval above 0';
  return [{ code: 'lost-reports', message }];
}
