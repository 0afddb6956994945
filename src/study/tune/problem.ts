/** What there is to tune in a scenario file: the candidates, and the baselines to beat. */
import { pathOf, type ScenarioDocument, valueAt } from '../../scenario/document.js';
import { type Plan, planOf } from '../../scenario/plan.js';
import { InputError } from '../../support/errors.js';
import type { PoolLayout } from '../../topology/machine.js';
import { refuse } from '../sweep/axes.js';
import { digestOf, scenarioDigest } from '../sweep/identity.js';
import { layoutsOf, type Settings } from './layouts.js';

const LAYOUT_KEYS = ['system.poolSize', 'system.pools', 'system.nodesPerPool'];
const SPANNING = ['none', 0.4, 0.8, 'unlimited'];
const MIN_PARALLELISM = [0.25, 0.5, 0.75, 1];

interface Layout {
  settings: Settings;
  pools: PoolLayout[];
}

export interface Candidate {
  /** Unique among a problem's candidates. */
  label: string;
  layout: Layout;
  settings: Settings;
}

export interface Problem {
  document: ScenarioDocument;
  /** Of the file as it is, or with pools of one processor if it names none. */
  plan: Plan;
  identity: string;
  candidates: Candidate[];
  /** Undefined if the file names no pools. */
  own?: Candidate;
  /** Undefined if the file's other settings do not allow it. */
  onePool?: Candidate;
  notes: string[];
}

export function withSettings(document: ScenarioDocument, settings: Settings): ScenarioDocument {
  const { directory } = document.source;
  return document.with(
    Object.entries(settings).map(([key, value]) => ({ key, value, origin: 'tune', directory })),
  );
}

export async function problemOf(written: ScenarioDocument): Promise<Problem> {
  const has = (key: string): boolean => valueAt(written.data, pathOf(key)) !== undefined;
  const namesPools = [...LAYOUT_KEYS, 'system.topology'].some(has);
  const plain = withSettings(written, { sweep: null });
  const needsPools = !namesPools && typeof written.data === 'object' && !Array.isArray(written.data);
  const plan = await planOf(needsPools ? withSettings(plain, { 'system.poolSize': 1 }) : plain);
  checkTunable(plain, plan);

  // A list of pools can be all that gives the machine's size, and other layouts replace it.
  const { scenario, machine } = plan;
  const document = has('system.topology')
    ? plain
    : withSettings(plain, { 'system.processors': machine.processors });
  const ownKeys = LAYOUT_KEYS.filter(has).map((key) => [key, valueAt(scenario, pathOf(key))]);
  const layouts = await distinctLayouts(document, [
    ...(namesPools ? [Object.fromEntries(ownKeys)] : []),
    ...layoutsOf(machine),
  ]);

  const { spanning, minParallelism } = scenario.policy;
  const candidates = layouts.flatMap((layout) =>
    // A job has nowhere to span to in one pool.
    [...new Set(layout.pools.length > 1 ? [spanning, ...SPANNING] : [spanning])].flatMap((span) =>
      [...new Set([minParallelism, ...MIN_PARALLELISM])].map((least) => candidateOf(layout, span, least)),
    ),
  );
  // The file's own values come first at every level, so the first match has them.
  return {
    document,
    plan,
    identity: digestOf(['tune', await scenarioDigest(scenario), namesPools]),
    candidates,
    own: namesPools ? candidates[0] : undefined,
    onePool: candidates.find(({ layout }) => layout.pools.length === 1),
    notes: [...plan.notes, ...(has('sweep') ? ['`tune` leaves the sweep block aside'] : [])],
  };
}

function checkTunable(document: ScenarioDocument, { scenario: { policy, workload } }: Plan): void {
  if (policy.resizePools) {
    refuse(document, ['policy', 'resizePools'], 'cannot be tuned: tune looks for pools that stay fixed');
  }
  const held = workload.classes?.findIndex(({ pools }) => pools) ?? -1;
  if (held >= 0) {
    refuse(
      document,
      ['workload', 'classes', held, 'pools'],
      'cannot be tuned: tune changes which pools there are',
    );
  }
}

/** Leaves out repeats, and layouts that other settings rule out, such as a pool too large for a gang's slice. */
async function distinctLayouts(document: ScenarioDocument, choices: Settings[]): Promise<Layout[]> {
  const layouts = new Map<string, Layout>();
  for (const settings of choices) {
    try {
      const { pools } = (await planOf(withSettings(document, settings))).machine;
      if (!layouts.has(digestOf(pools))) layouts.set(digestOf(pools), { settings, pools });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return [...layouts.values()];
}

function candidateOf(layout: Layout, spanning: unknown, minParallelism: number): Candidate {
  const settings = {
    ...layout.settings,
    'policy.spanning': spanning,
    'policy.minParallelism': minParallelism,
  };
  const label = Object.entries(settings)
    .map(([key, value]) => `${pathOf(key)[1]}=${value}`)
    .join(' ');
  return { label, layout, settings };
}
