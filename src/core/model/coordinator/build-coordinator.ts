/** Chooses one coordinator's parts: how it learns the loads, admits jobs and places them. */
import type { Random } from '../../kernel/random.js';
import { Claims } from '../../placement/claims.js';
import { candidateCount, forkDecision } from '../../placement/fork.js';
import type { GuardedPolicy } from '../../placement/guarded.js';
import { homeRule } from '../../placement/home.js';
import { LoadTable, type LoadTableOptions } from '../../placement/load-table.js';
import { PoolSample } from '../../placement/pool-sample.js';
import type { OverheadModel } from '../overheads.js';
import { holdsProcessors, sendsRepeatedReports } from '../parameters.js';
import { protocolOf } from '../protocol.js';
import type { ModelPlan, Streams } from '../setup.js';
import { BatchQueue } from './admission/batch-queue.js';
import { WhenIdle } from './admission/when-idle.js';
import type { CoordinatorContext } from './context.js';
import { Coordinator } from './coordinator.js';
import { GangAligner } from './gang-aligner.js';
import { GroupSummariser } from './group-summariser.js';
import { LatestReports } from './information/latest-reports.js';
import { ProbedLoads } from './information/probed-loads.js';
import { TokenLoads } from './information/token-loads.js';
import type { CoordinatorExtension, CoordinatorParts } from './parts.js';
import { CoordinatorProtocol } from './protocol.js';
import { Resizer } from './resizer.js';

export interface CoordinatorOptions {
  plan: ModelPlan;
  /** Of every pool. Resizing changes them. */
  sizes: number[];
  overheads: OverheadModel;
  stream: Streams;
  replication: number;
  policy: GuardedPolicy | undefined;
  sendsOrigin: boolean;
  /** How many jobs it has at once, at most, while the machine keeps up. */
  usualJobs: number;
}

type Knowledge = Pick<CoordinatorParts, 'information' | 'admission' | 'extensions'> & { table?: LoadTable };
type KnowledgeMaker = (
  context: CoordinatorContext,
  options: CoordinatorOptions,
  ties: Random | undefined,
) => Knowledge;

export function buildCoordinator(context: CoordinatorContext, options: CoordinatorOptions): Coordinator {
  const { plan, sizes, overheads, stream } = options;
  const { scenario, parameters, machine } = plan;
  const ties = scenario.policy.ties === 'random' ? stream('ties') : undefined;
  const knowledge = KNOWLEDGE[parameters.information](context, options, ties);
  const batch = holdsProcessors(parameters) ? new BatchQueue(sizes, parameters) : null;
  const policy = batch ?? options.policy;
  const keepsClaims = scenario.policy.home === 'least-claimed' && parameters.initTicks > 0 && !policy?.home;
  const claims = keepsClaims ? new Claims(context.addresses.poolsOf(context.number)) : undefined;
  const parts = {
    information: knowledge.information,
    admission: batch ?? knowledge.admission,
    extensions: knowledge.extensions,
    protocol: protocolFor(context, options, knowledge.table),
    home: policy?.home ?? homeRule(scenario.policy.home, ties, claims),
    claims,
    fork: policy?.fork ?? forkDecision(scenario.policy, machine.distance, ties),
    ownRules: { home: Boolean(options.policy?.home), fork: Boolean(options.policy?.fork) },
    sendsOrigin: options.sendsOrigin,
    overheads,
    random: stream('policy'),
  };
  return new Coordinator(context, parts, plan.classes, options.usualJobs);
}

function protocolFor(
  context: CoordinatorContext,
  options: CoordinatorOptions,
  table: LoadTable | undefined,
): CoordinatorProtocol | null {
  const { plan, policy, sizes } = options;
  const protocol = plan.parameters.protocol.inCoordinators && protocolOf(plan, policy);
  if (!protocol) return null;
  const group = context.addresses.poolsOf(context.number);
  return new CoordinatorProtocol(
    context,
    protocol,
    table ?? new LoadTable(sizes, [], false, { group }),
    options,
  );
}

/** A protocol fills the same table as reports do. */
const fromReports: KnowledgeMaker = (context, { plan, sizes }, ties) => {
  const { policy } = plan.scenario;
  const { reportTicks, countInFlight, root } = plan.parameters;
  // What is sent with no latency to a pool that reports every change is seen by the very next decision.
  const isInstant = context.addresses.isInstant && reportTicks === 0;
  const countsInFlight = countInFlight || isInstant;
  const group = context.addresses.poolsOf(context.number);
  const table = new LoadTable(sizes, plan.classes, countsInFlight, {
    group,
    ties,
    delays: isInstant ? undefined : delaysOf(context),
  });

  const extensions: CoordinatorExtension[] = [];
  if (policy.inPool === 'gang') extensions.push(new GangAligner(context, table.open));
  if (policy.resizePools) extensions.push(new Resizer(context, sizes, table.open, policy.resizing));
  if (root) extensions.push(new GroupSummariser(context, table, root.summaryTicks));
  const admission = policy.admission === 'when-idle' ? new WhenIdle(table) : null;
  const allowsLoadsOnDemand = isInstant && !ties && !admission && extensions.length === 0;
  return { information: new LatestReports(table, allowsLoadsOnDemand), admission, extensions, table };
};

/** Where nothing is lost or late, the time of the latest periodic report is known without its being sent. */
function delaysOf({ parameters, addresses }: CoordinatorContext): LoadTableOptions['delays'] {
  const { information, reportTicks } = parameters;
  if (information !== 'reports' || reportTicks === 0 || sendsRepeatedReports(parameters)) return {};
  const periodsBy = (now: number): number =>
    Math.floor(Math.max(0, now - addresses.leastCommandLatency) / reportTicks);
  return { lastPeriodAt: (now) => periodsBy(now) * reportTicks };
}

const fromProbes: KnowledgeMaker = (context, { plan, sizes, stream }, ties) => {
  const { policy, coordination } = plan.scenario;
  const { first, count } = context.addresses.poolsOf(context.number);
  const meanSize = plan.machine.processors / sizes.length;
  const random = stream('probes');
  const information = new ProbedLoads(context, new PoolSample(sizes, ties), {
    probesFor({ jobClass, parallelism }) {
      const pools = plan.classes[jobClass].pools?.length ?? count;
      const usable = candidateCount(policy.spanning, parallelism, meanSize, pools);
      return Math.min(pools, coordination.probes ?? 2 * usable);
    },
    drawPool({ jobClass }) {
      const { pools } = plan.classes[jobClass];
      return pools ? pools[Math.floor(random() * pools.length)] : first + Math.floor(random() * count);
    },
  });
  return { information, admission: null, extensions: [] };
};

const fromTokens: KnowledgeMaker = (context, { sizes, stream }) => {
  const group = context.addresses.poolsOf(context.number);
  const information = new TokenLoads(new PoolSample(sizes, undefined), group, stream('tokens'));
  return { information, admission: null, extensions: [] };
};

/** A batch queue keeps its own count, so its table only ever gives the pools' sizes. */
const fromNothing: KnowledgeMaker = (_context, { plan, sizes }) => ({
  information: new LatestReports(new LoadTable(sizes, plan.classes, false)),
  admission: null,
  extensions: [],
});

const KNOWLEDGE = {
  reports: fromReports,
  protocol: fromReports,
  probes: fromProbes,
  tokens: fromTokens,
  none: fromNothing,
};
