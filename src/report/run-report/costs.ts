/** The two costs of a run, in sections of their own so that one is never taken for the other. */

import type { HostCost } from '../../core/engines/host-cost.js';
import type { Cost } from '../../core/run/cost.js';
import type { FullResult } from '../../core/run/full-result.js';
import type { Plan } from '../../core/scenario/plan.js';
import { timeLabel } from '../../core/scenario/time-unit.js';
import type { Scenario } from '../../core/schema/scenario.js';
import { readingUtilizationOf } from '../../core/statistics/coordination-cost.js';
import { formatNumber, formatPercent } from '../../core/support/words.js';
import { adviceOnCost, COST_TITLE, describeCost } from '../cost-summary.js';
import { canConflict, formatTime, messagesByKind } from '../describe.js';
import { canLoseMessages, chargesForReading } from '../faults.js';
import { engineAdvice } from '../host-summary.js';
import { beside, type Figure } from '../html/figure.js';
import { type Markup, markup } from '../html/markup.js';
import { aside, section } from '../html/page.js';
import { facts, table } from '../html/table.js';

const timeOrUnknown = (units: number | null): string => (units === null ? 'unknown' : formatTime(units));

export function costSection(cost: Cost, scenario: Scenario, waterfall: readonly Figure[]): Markup {
  const [verdict, ...notes] = describeCost(cost, scenario);
  return section(
    'cost',
    COST_TITLE,
    markup`<p>${verdict}</p>`,
    waterfall.length > 0 && beside(waterfall),
    notes.map(aside),
  );
}

export function coordinationSection(
  plan: Plan,
  { coordination: cost, scenario, cost: wholeCost }: FullResult,
  charts: readonly Figure[],
): Markup {
  const { loadError, coordinators, root, conflicts, shareOfResponseTime: share } = cost;
  const measures = facts({
    [timeLabel("A job's wait for messages and decisions", scenario)]: timeOrUnknown(cost.meanDelay),
    'Share of response time': share === null ? 'unknown' : formatPercent(share),
    [coordinators.length > 1 ? 'Coordinators busy, on average' : 'Coordinator busy']: formatPercent(
      cost.coordinatorUtilization,
    ),
    [timeLabel('Wait for a decision', scenario)]: formatTime(cost.meanQueueWait),
    ...(chargesForReading(scenario) && {
      [coordinators.length > 1 ? 'Coordinators reading, on average' : 'Coordinator reading']: formatPercent(
        readingUtilizationOf(cost),
      ),
    }),
    ...(canLoseMessages(scenario) && {
      'Messages lost for good': formatNumber(cost.lost),
      'Messages resent': formatNumber(cost.resent),
    }),
    ...(root && {
      'Root busy': formatPercent(root.utilization),
      [timeLabel("Wait for the root's decision", scenario)]: formatTime(root.meanQueueWait),
      "The root's messages": formatNumber(root.messages),
    }),
    ...(canConflict(scenario.coordination) && {
      'Placements in conflict with another coordinator': `${formatNumber(conflicts.count)} (${formatPercent(conflicts.share)})`,
    }),
    'Placements that saw a wrong load': formatPercent(loadError.shareWrong),
    'Error in the load seen (threads)': formatNumber(loadError.meanAbsolute, 2),
    'Busiest pool less idlest (threads a processor)': formatNumber(cost.loadImbalance.meanRange, 2),
  });
  const messages = table({
    header: ['Message', 'In all', 'A job'],
    rows: [
      ...messagesByKind(cost),
      { name: 'total', count: cost.messages.total, perJob: cost.messagesPerJob.total },
    ].map(({ name, count, perJob }) => [name, formatNumber(count), formatNumber(perJob, 2)]),
  });
  const byPools = table({
    header: ['Pools spanned', 'Jobs', 'Own messages', timeLabel('Response time', scenario)],
    rows: cost.byPoolsSpanned.map(({ pools, jobs, meanMessages, meanResponseTime }) => [
      pools,
      formatNumber(jobs),
      formatNumber(meanMessages, 1),
      timeOrUnknown(meanResponseTime),
    ]),
  });
  return section(
    'coordination',
    'Simulated coordination',
    aside(
      ['Means over the measured jobs, in virtual time.', ...(wholeCost ? [] : adviceOnCost(plan))].join(' '),
    ),
    markup`<div class="beside">${measures}${messages}${byPools}</div>`,
    charts.length > 0 && beside(charts),
  );
}

export function hostSection(host: HostCost): Markup {
  return section(
    'host',
    'Real cost on this computer',
    aside('No part of the result. Only this section can differ between two runs of the scenario.'),
    facts({
      Engine: `${host.engine}${host.liveActors ? ', live actors' : ''}`,
      Workers: formatNumber(host.workers),
      'Wall time (seconds)': formatNumber(host.wallSeconds, 2),
      'Sync rounds': formatNumber(host.syncRounds),
      'Messages between threads': formatNumber(host.messages),
    }),
    engineAdvice(host).map(aside),
  );
}
