/** Chooses one coordinator's parts: how it learns the loads, admits jobs and places them. */
import type { Random } from '../kernel/random.js';
import { BatchQueue } from '../model/coordinator/admission/batch-queue.js';
import { WhenIdle } from '../model/coordinator/admission/when-idle.js';
import type { CoordinatorContext } from '../model/coordinator/context.js';
import { Coordinator } from '../model/coordinator/coordinator.js';
import type { CoordinatorExtension } from '../model/coordinator/extension.js';
import { GangAligner } from '../model/coordinator/gang-aligner.js';
import { GroupSummariser } from '../model/coordinator/group-summariser.js';
import { ProbedLoads } from '../model/coordinator/information/probed-loads.js';
import { ReportedLoads } from '../model/coordinator/information/reported-loads.js';
import { TokenLoads } from '../model/coordinator/information/token-loads.js';
import type { CoordinatorParts } from '../model/coordinator/placement.js';
import { Resizer } from '../model/coordinator/resizer.js';
import type { OverheadModel } from '../model/overheads.js';
import { holdsProcessors } from '../model/parameters.js';
import { Claims } from '../placement/claims.js';
import { candidateCount, forkDecision } from '../placement/fork.js';
import { homeRule } from '../placement/home.js';
import { LoadTable } from '../placement/load-table.js';
import type { Policy } from '../placement/policy.js';
import { PoolSample } from '../placement/pool-sample.js';
import type { Plan } from '../scenario/plan.js';

export type Streams = (name: string) => Random;

export interface CoordinatorOptions {
  plan: Plan;
  /** Of every pool. Resizing changes them. */
  sizes: number[];
  overheads: OverheadModel;
  stream: Streams;
  policy: Policy | undefined;
  sendsOrigin: boolean;
}

type Knowledge = Pick<CoordinatorParts, 'information' | 'admission' | 'extensions'>;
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
  return new Coordinator(context, {
    information: knowledge.information,
    admission: batch ?? knowledge.admission,
    extensions: knowledge.extensions,
    home: policy?.home ?? homeRule(scenario.policy.home, ties, claims),
    claims,
    fork: policy?.fork ?? forkDecision(scenario.policy, machine.distance, ties),
    sendsOrigin: options.sendsOrigin,
    overheads,
    random: stream('policy'),
  });
}

const fromReports: KnowledgeMaker = (context, { plan, sizes }, ties) => {
  const { policy } = plan.scenario;
  const { latencyTicks, reportTicks, countInFlight, root } = plan.parameters;
  // What is sent with no latency to a pool that reports every change is seen by the very next decision.
  const isInstant = latencyTicks === 0 && reportTicks === 0;
  const countsInFlight = countInFlight || isInstant;
  const group = context.addresses.poolsOf(context.number);
  const table = new LoadTable(sizes, plan.classes, countsInFlight, { group, ties });

  const extensions: CoordinatorExtension[] = [];
  if (policy.inPool === 'gang') extensions.push(new GangAligner(context, table.open));
  if (policy.resizePools) extensions.push(new Resizer(context, sizes, table.open, policy.resizing));
  if (root) extensions.push(new GroupSummariser(context, table, root.summaryTicks));
  const admission = policy.admission === 'when-idle' ? new WhenIdle(table) : null;
  const mayAsk = isInstant && !ties && !admission && extensions.length === 0;
  return { information: new ReportedLoads(table, mayAsk), admission, extensions };
};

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
  information: new ReportedLoads(new LoadTable(sizes, plan.classes, false)),
  admission: null,
  extensions: [],
});

const KNOWLEDGE = { reports: fromReports, probes: fromProbes, tokens: fromTokens, none: fromNothing };
