/** Swarm testing: each case turns on only a few features, since one feature can hide the faults of another. */
import { holdsProcessors, modelsBandwidth } from '../../../core/model/parameters.js';
import type { Plan } from '../../../core/scenario/plan.js';
import type { Dice } from './dice.js';
import type { PolicyNeeds } from './needs.js';

const hasStructure =
  (name: string) =>
  ({ parameters: { structure, coordinators } }: Plan): boolean =>
    structure === name && (coordinators > 1 || name === 'tree');

/** Each feature, and whether a scenario has it. */
export const FEATURES = {
  'unequal pools': ({ machine }) => machine.pools.some(({ size }) => size !== machine.pools[0].size),
  topology: ({ scenario }) => scenario.system.topology !== undefined,
  'large pools': ({ poolSizes }) => poolSizes.some((size) => size >= 64),
  'many pools': ({ machine }) => machine.pools.length >= 32,
  'generated jobs': ({ jobs }) => !jobs,
  'per-processor queues': ({ parameters }) => parameters.inPool === 'per-processor',
  gangs: ({ parameters }) => parameters.inPool === 'gang',
  'fluid pools': ({ parameters }) => parameters.inPool === 'fluid',
  bandwidth: ({ parameters }) => modelsBandwidth(parameters),
  phases: ({ parameters }) => parameters.phases > 1,
  'I/O': ({ scenario }) => scenario.workload.io !== undefined,
  'process control': ({ scenario }) => scenario.policy.dynamicParallelism,
  resizing: ({ scenario }) => scenario.policy.resizePools,
  classes: ({ scenario }) => scenario.workload.classes !== undefined,
  'batch queue': ({ parameters }) => holdsProcessors(parameters),
  'when-idle': ({ parameters }) => parameters.admission === 'when-idle',
  'shared coordinators': hasStructure('shared'),
  'partitioned coordinators': hasStructure('partitioned'),
  tree: hasStructure('tree'),
  probes: ({ parameters }) => parameters.information === 'probes',
  tokens: ({ parameters }) => parameters.information === 'tokens',
  'periodic reports': ({ parameters }) => parameters.reportTicks > 0,
  'decision time': ({ parameters }) => parameters.decisionTicks > 0,
  latency: ({ parameters }) => parameters.latencyTicks > 0,
  'reading time': ({ parameters }) => parameters.messageTicks > 0,
  'probe timeouts': ({ scenario }) => scenario.coordination.probeTimeout !== undefined,
  stealing: ({ scenario }) => scenario.policy.balancer === 'steal',
  pushing: ({ scenario }) => scenario.policy.balancer === 'push',
  'central balancing': ({ scenario }) => scenario.policy.balancer === 'central',
  loss: ({ scenario }) => scenario.faults.loss > 0,
  jitter: ({ scenario }) => scenario.faults.jitter > 0,
  cuts: ({ scenario }) => Boolean(scenario.faults.cuts?.length),
  'paused pools': ({ scenario }) => Boolean(scenario.faults.pauses?.some(({ pool }) => pool !== undefined)),
  'paused coordinators': ({ scenario }) =>
    Boolean(scenario.faults.pauses?.some(({ pool }) => pool === undefined)),
} satisfies Record<string, (plan: Plan) => boolean>;

export type Feature = keyof typeof FEATURES;
/** The parts of a user's policy rule out features just as other features do. */
type Trait = Feature | keyof PolicyNeeds | 'hasPolicy';

/** Whether a case has any of these. */
export type Has = (...traits: Trait[]) => boolean;

const NAMES = Object.keys(FEATURES) as Feature[];
const BALANCERS: Feature[] = ['stealing', 'pushing', 'central balancing'];
const FAULTS: Feature[] = ['loss', 'jitter', 'cuts', 'paused pools', 'paused coordinators'];
const STRUCTURES: Feature[] = ['shared coordinators', 'partitioned coordinators', 'tree'];
const HANDLERS: Trait[] = ['hasPoolHandlers', 'hasCoordinatorHandlers'];
export const MOVERS: Trait[] = [...BALANCERS, ...HANDLERS];
const OF_THE_NETWORK: Feature[] = ['latency', 'reading time', 'probe timeouts', ...BALANCERS, ...FAULTS];

/** Where coordination is free, the engines take their boldest short cuts, so some cases draw only from these. */
const OF_THE_POOLS = NAMES.slice(0, NAMES.indexOf('shared coordinators'));

/** No feature on one side of a pair may join another on the other side. */
const CONFLICTS: [Trait[], Trait[]][] = [
  ...(
    [
      ['topology', 'large pools', 'many pools'],
      ['topology', 'unequal pools'],
      ['per-processor queues', 'gangs', 'fluid pools', 'hasPriority'],
      ['gangs', 'I/O', 'process control'],
      ['probes', 'tokens', 'periodic reports', 'batch queue'],
      STRUCTURES,
      BALANCERS,
    ] satisfies Trait[][]
  ).map((alternatives): [Trait[], Trait[]] => [alternatives, alternatives]),
  [BALANCERS, HANDLERS],
  [MOVERS, ['gangs', 'process control', 'resizing', 'bandwidth', 'classes', 'batch queue']],
  [['resizing'], ['per-processor queues', 'gangs', 'classes', 'topology', 'large pools', ...STRUCTURES]],
  [
    ['batch queue'],
    ['hasPolicy', 'when-idle', 'gangs', 'process control', 'resizing', 'classes', ...STRUCTURES],
  ],
  [
    ['probes', 'tokens'],
    ['when-idle', 'tree', 'gangs', 'resizing', 'central balancing', 'hasCoordinatorHandlers', 'readsReports'],
  ],
  [['classes'], ['tokens', 'partitioned coordinators', 'tree']],
  [['gangs'], ['shared coordinators']],
  // Such a case would take as long as many others.
  [['generated jobs'], ['large pools', 'many pools']],
  [['paused pools'], ['gangs', 'process control']],
  [['when-idle'], ['setsBeliefs']],
];

/** These come up in more cases, since each meets much of the other code. */
const COMMON: Feature[] = ['large pools', 'many pools', 'bandwidth', ...BALANCERS, ...FAULTS];

/** These change how a move goes, what it costs, or what a moved thread carries. */
const MEETING_MOVES: Feature[] = [...FAULTS, 'unequal pools', 'topology', 'I/O', 'I/O', 'phases'];

/** A feature has more to do beside one of these, so most of its cases get one. */
const COMPANIONS: Partial<Record<Feature, Feature[]>> = {
  bandwidth: ['large pools'],
  'process control': ['latency'],
  'probe timeouts': FAULTS,
  'reading time': FAULTS,
  'central balancing': FAULTS,
  stealing: MEETING_MOVES,
  pushing: MEETING_MOVES,
  loss: ['cuts', 'cuts', 'periodic reports'],
  'paused pools': [...BALANCERS, 'periodic reports'],
  'paused coordinators': ['decision time', 'reading time', 'reading time', 'central balancing', 'tree'],
};

const MOST_DRAWN_AFTER_THE_FIRST = 3;

function impliedBy(feature: Trait): Feature[] {
  const needsLatency = OF_THE_NETWORK.includes(feature as Feature) || HANDLERS.includes(feature);
  return [
    ...(needsLatency ? (['latency'] as const) : []),
    ...(feature === 'bandwidth' ? (['fluid pools'] as const) : []),
    ...(feature === 'probe timeouts' ? (['probes'] as const) : []),
  ];
}

/** The features take turns to come first, so that a short run has them all. */
export function drawFeatures(dice: Dice, turn: number, needs?: PolicyNeeds): Has {
  const chosen = new Set<Trait>();
  const clashes = (trait: Trait, one: Trait[], other: Trait[]): boolean =>
    one.includes(trait) && other.some((each) => each !== trait && chosen.has(each));
  const fits = (trait: Trait): boolean =>
    !CONFLICTS.some(([one, other]) => clashes(trait, one, other) || clashes(trait, other, one));

  function add(trait: Trait): boolean {
    const traits = [trait, ...impliedBy(trait)];
    if (!traits.every(fits)) return false;
    for (const each of traits) chosen.add(each);
    return true;
  }

  function addWithCompanion(feature: Feature): void {
    const companions = COMPANIONS[feature];
    if (add(feature) && companions && dice.chance(0.7)) add(dice.pick(...companions));
  }

  if (needs) {
    add('hasPolicy');
    for (const [need, isSo] of Object.entries(needs)) if (isSo) add(need as keyof PolicyNeeds);
  }
  const first = NAMES[turn % NAMES.length];
  addWithCompanion(first);
  const candidates = OF_THE_POOLS.includes(first) && dice.chance(0.6) ? OF_THE_POOLS : NAMES;
  const weighted = [...candidates, ...COMMON.filter((feature) => candidates.includes(feature))];
  for (let left = dice.between(1, MOST_DRAWN_AFTER_THE_FIRST); left > 0; left--)
    addWithCompanion(dice.pick(...weighted));
  return (...traits) => traits.some((trait) => chosen.has(trait));
}
