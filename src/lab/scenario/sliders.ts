import type { Plan } from '../../core/scenario/plan.js';
import { withUnit } from '../../core/scenario/time-unit.js';
import { exactPercent, formatPercent, plural } from '../../core/support/words.js';
import type { Settings } from './input.js';
import { layoutsFor } from './layouts.js';

export interface Slider {
  name: string;
  hint: string;
  stops: { label: string; settings: Settings }[];
  /** The stop that the scenario is at. */
  at: number;
  /** It is shown only on demand, beside the balancer. */
  isFolded?: boolean;
}

type Value = number | 'none' | 'unlimited';

const LOADS = Array.from({ length: 19 }, (_, step) => (step + 2) / 20);
const PARALLELISMS = [1, 2, 3, 4, 6, 8, 12, 16, 20, 24, 30, 40, 60, 80, 120, 200, 400, 800, 2000];
const SPANNINGS: Value[] = ['none', 0.2, 0.4, 0.6, 0.8, 1, 1.5, 2, 4, 'unlimited'];
/** In hundredths of a typical job's time. */
const LATENCIES = [0, 0.5, 1, 2, 5, 10, 20, 50];
const INTERVALS = [0, 5, 10, 20, 50, 100, 200, 500, 1000];
const READING_TIMES = [0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5];
const LOSSES = [0, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5];

/** About a hundredth of a typical job's time, as a power of ten. */
export const hundredthOf = (jobTime: number): number => Number(`1e${Math.round(Math.log10(jobTime)) - 2}`);

const rankOf = (value: Value): number =>
  ({ none: -1, unlimited: Number.MAX_VALUE })[value as string] ?? Number(value);

/** A value that is not one of the usual stops gets a stop of its own. */
function stopsOf<Own extends Value>(
  key: string,
  usual: Own[],
  current: Own,
  labelOf: (value: Own) => string,
): Pick<Slider, 'stops' | 'at'> {
  const values = [...new Set([...usual, current])].sort((one, other) => rankOf(one) - rankOf(other));
  return {
    stops: values.map((value) => ({ label: labelOf(value), settings: { [key]: value } })),
    at: values.indexOf(current),
  };
}

const fixedAt = (label: string): Pick<Slider, 'stops' | 'at'> => ({
  stops: [{ label, settings: {} }],
  at: 0,
});

/** `jobTime` is how long a typical job runs, which sets the range of the times. */
export function slidersFor(plan: Plan, jobTime: number): Slider[] {
  const { scenario, machine, jobs, log } = plan;
  const { workload, policy, coordination, faults } = scenario;
  const layouts = layoutsFor(plan);
  const hundredth = hundredthOf(jobTime);
  const times = (key: 'latency' | 'loadInterval' | 'messageTime', usual: number[], atZero: string) =>
    stopsOf(
      `coordination.${key}`,
      usual.map((count) => Number((count * hundredth).toPrecision(2))),
      coordination[key],
      (time) => (time === 0 ? atZero : withUnit(time, scenario)),
    );
  const loads = (key: string, load: number) => stopsOf(key, LOADS, load, (own) => formatPercent(own, 0));
  const loggedLoad = workload.traceOptions?.load ?? log?.offeredLoad;
  const given = fixedAt(log ? 'as logged' : 'as listed');
  const parallelisms = PARALLELISMS.filter((mean) => mean <= (machine.processors + 1) / 2);
  const threads = (mean: number): string =>
    Number.isInteger(mean) ? plural(mean, 'thread') : `${mean} threads`;

  return [
    {
      name: 'Pool size',
      hint: 'How the processors are divided.',
      stops: layouts,
      at: layouts.findIndex(({ isCurrent }) => isCurrent),
    },
    {
      name: 'Load',
      hint: 'How busy the jobs would keep the machine, before overheads.',
      ...(loggedLoad
        ? loads('workload.traceOptions.load', loggedLoad)
        : jobs
          ? given
          : loads('workload.load', workload.load)),
    },
    {
      name: 'Parallelism',
      hint: 'The threads that a job asks for, on average.',
      ...(jobs
        ? given
        : stopsOf('workload.meanParallelism', parallelisms, workload.meanParallelism, threads)),
    },
    {
      name: 'Spanning',
      hint: 'How many pools a job may use: at 1, as many as its threads would fill.',
      ...stopsOf('policy.spanning', SPANNINGS, policy.spanning, String),
    },
    {
      name: 'Latency',
      hint: 'The time that a message takes between a pool and a coordinator.',
      ...times('latency', LATENCIES, 'none'),
    },
    {
      name: 'Time between reports',
      hint: 'How often a pool tells its load to the coordinator.',
      ...times('loadInterval', INTERVALS, 'every change'),
    },
    {
      name: 'Message loss',
      hint: 'A lost load report is gone, and a lost message about a job is sent again.',
      isFolded: true,
      ...stopsOf('faults.loss', LOSSES, faults.loss, (loss) => (loss === 0 ? 'none' : exactPercent(loss))),
    },
    {
      name: 'Time to read',
      hint: 'How long a coordinator takes to read each message.',
      isFolded: true,
      ...times('messageTime', READING_TIMES, 'none'),
    },
  ];
}
