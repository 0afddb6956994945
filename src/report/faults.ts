/** A scenario's faults in words. */
import { toUnits } from '../core/kernel/ticks.js';
import type { Plan } from '../core/scenario/plan.js';
import { withUnit } from '../core/scenario/time-unit.js';
import type { WrittenOutage } from '../core/schema/faults.js';
import type { Scenario } from '../core/schema/scenario.js';
import { exactPercent, formatNumber, plural } from '../core/support/words.js';

const OUTAGES_NAMED = 6;

/** "1% loss", "jitter 2", "1 cut" and "2 pauses", of which each may be missing. */
export function describeFaults(scenario: Scenario): string[] {
  const { loss, jitter, cuts = [], pauses = [] } = scenario.faults;
  return [
    loss > 0 ? `${exactPercent(loss)} loss` : [],
    jitter > 0 ? `jitter ${withUnit(jitter, scenario)}` : [],
    cuts.length > 0 ? plural(cuts.length, 'cut') : [],
    pauses.length > 0 ? plural(pauses.length, 'pause') : [],
  ].flat();
}

/** The same in full, as labels and their texts. */
export function faultFacts({ scenario, parameters: { faults } }: Plan): [string, string][] {
  if (!faults) return [];
  const { cuts = [], pauses = [] } = scenario.faults;
  const resending = `a lost reliable message is sent again after ${withUnit(toUnits(faults.resendAfter), scenario)}`;
  const facts: [string, string][] = [
    ['Faults', describeFaults(scenario).join(', ') + (faults.loss > 0 ? `; ${resending}` : '')],
    ['Cuts', describeOutages(cuts, scenario)],
    ['Pauses', describeOutages(pauses, scenario)],
  ];
  return facts.filter(([, text]) => text);
}

function describeOutages(outages: readonly WrittenOutage[], scenario: Scenario): string {
  const time = (units: number): string => withUnit(units, scenario);
  const named = outages.slice(0, OUTAGES_NAMED).map(({ pool, coordinator, at, for: length, every }) => {
    const actor = pool === undefined ? `coordinator ${coordinator}` : `pool ${pool}`;
    return `${actor} at ${time(at)} for ${time(length)}${every === undefined ? '' : `, every ${time(every)}`}`;
  });
  const others = outages.length - named.length;
  return [...named, ...(others > 0 ? [`and ${formatNumber(others)} more`] : [])].join('; ');
}

export function canLoseMessages({ faults }: Scenario): boolean {
  return faults.loss > 0 || Boolean(faults.cuts?.length);
}

export function chargesForReading({ coordination }: Scenario): boolean {
  return coordination.messageTime > 0;
}
