/** What the search chooses from: each layout, with each spanning and minimum parallelism. */
import { pathOf } from '../../core/scenario/document.js';
import type { IgnoredKey } from '../../core/scenario/ignored-keys.js';
import { groupBy } from '../../core/structures/group-by.js';
import type { PoolLayout } from '../../core/topology/machine.js';
import { digestOf } from '../sweep/identity.js';
import { cutsAcrossCaches, layoutsOf, type Settings } from './layouts.js';
import { type Problem, planWith } from './problem.js';

const RULES = {
  spanning: ['none', 0.4, 0.8, 'unlimited'],
  minParallelism: [0.25, 0.5, 0.75, 1],
};

const CLAIMS = { 'policy.home': 'least-claimed' };

export interface Layout {
  settings: Settings;
  pools: PoolLayout[];
  ignoredKeys: IgnoredKey[];
}

export interface Candidate {
  /** Unique among a problem's candidates. */
  label: string;
  layout: Layout;
  settings: Settings;
}

export function isOnePool({ layout }: Candidate): boolean {
  return layout.pools.length === 1;
}

/**
 * The file's own values come first, so the first candidate is the file as it is. `isFirstFormat` gives the layouts
 * of release 0.1.0, which knew no sockets or caches.
 */
export async function candidatesOf(problem: Problem, isFirstFormat: boolean): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  for (const layout of await distinctLayouts(problem, isFirstFormat)) {
    const spanning = await valuesOf('spanning', problem, layout);
    const minParallelism = await valuesOf('minParallelism', problem, layout);
    for (const span of spanning) {
      for (const least of minParallelism) {
        candidates.push(candidateOf(layout, { 'policy.spanning': span, 'policy.minParallelism': least }));
      }
    }
  }
  return candidates;
}

/** Adds a twin under the least-claimed rule wherever that could choose another home, which takes an INIT. */
export async function withClaims(problem: Problem, candidates: Candidate[]): Promise<Candidate[]> {
  const { workload, policy } = problem.plan.scenario;
  if (workload.initWork === 0 || policy.home === CLAIMS['policy.home']) return candidates;
  const twins: Candidate[] = [];
  for (const own of groupBy(candidates, ({ layout }) => layout)) {
    if (!(await hasEffect(problem, own[0].layout, CLAIMS))) continue;
    twins.push(...own.map(({ layout, settings }) => candidateOf(layout, { ...settings, ...CLAIMS })));
  }
  return [...candidates, ...twins];
}

export function candidateOf(layout: Layout, rules: Settings): Candidate {
  const settings = { ...layout.settings, ...rules };
  const label = Object.entries(settings)
    .map(([key, value]) => `${pathOf(key)[1]}=${value}`)
    .join(' ');
  return { label, layout, settings };
}

async function distinctLayouts(problem: Problem, isFirstFormat: boolean): Promise<Layout[]> {
  const { ownLayout, plan } = problem;
  const groupings = (!isFirstFormat && plan.machine.groupings) || [];
  const named = [...(ownLayout ? [ownLayout] : []), ...groupings.map((part) => ({ 'system.poolBy': part }))];
  const layouts = new Map<string, Layout>();
  for (const settings of [...named, ...layoutsOf(plan.machine)]) {
    const divided = await planWith(problem, settings);
    if (!divided) continue;
    const { pools } = divided.machine;
    const isWorthTrying = isFirstFormat || named.includes(settings) || !cutsAcrossCaches(pools);
    if (isWorthTrying && !layouts.has(digestOf(pools))) {
      layouts.set(digestOf(pools), { settings, pools, ignoredKeys: divided.ignoredKeys });
    }
  }
  return [...layouts.values()];
}

/** The file's own value, and the others if they would have an effect. Spanning has none in one pool. */
async function valuesOf(rule: keyof typeof RULES, problem: Problem, layout: Layout): Promise<unknown[]> {
  const matters = await hasEffect(problem, layout, { [`policy.${rule}`]: RULES[rule].at(-1) });
  return [...new Set([problem.plan.scenario.policy[rule], ...(matters ? RULES[rule] : [])])];
}

async function hasEffect(problem: Problem, layout: Layout, rules: Settings): Promise<boolean> {
  const plan = await planWith(problem, { ...layout.settings, ...rules });
  return plan !== undefined && !plan.ignoredKeys.some(({ key }) => key in rules);
}
