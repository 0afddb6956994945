import * as Plot from '@observablehq/plot';
import { toUnits } from '../../core/kernel/ticks.js';
import type { Decided, ThreadMoved } from '../../core/model/observations.js';
import { groupBy } from '../../core/structures/group-by.js';
import { sum } from '../../core/support/sum.js';
import { type AnyMessage, endsOf } from '../actors.js';
import { draw } from '../charts/draw.js';
import { JOB_COLOURS, JobColours, PALE, STRONG } from '../charts/job-colours.js';
import { type LegendEntry, textWidth } from '../charts/legend.js';
import { COLOURS, GREY, OUTAGE_COLOURS } from '../charts/palette.js';
import { thinned } from '../charts/scales.js';
import { inWords } from '../describe.js';
import type { Markup } from '../html/markup.js';
import type { OutageWindow } from '../outage-windows.js';
import type { FluidStay } from '../recorder.js';
import { Lanes, type PoolLane } from './lanes.js';
import type { PoolSize, Recording, Span } from './recording.js';
import { isSpanning, type SeenJob } from './seen-jobs.js';
import { TIME_MARGINS, ticksPerPixel, timeAxis } from './time-axis.js';

const INK = COLOURS.black;

const KEY: LegendEntry[] = [
  { label: 'Job that spans pools (strong colours)', stripes: STRONG },
  { label: 'Job in one pool (pale colours)', stripes: PALE },
  {
    label: "Spanning job's message, with a dot where it arrives",
    colour: INK,
    swatch: 'line',
    symbol: 'circle',
  },
];

const SWITCH_KEY: LegendEntry = { label: 'Switch', colour: GREY, swatch: 'box' };
const MOVE_KEY: LegendEntry = {
  label: 'Thread that moves, with a diamond where it arrives',
  colour: INK,
  swatch: 'dashed',
  symbol: 'diamond',
};

const OUTAGE_KEY: Record<OutageWindow['kind'], LegendEntry> = {
  pause: { label: 'Paused', colour: OUTAGE_COLOURS.pause, swatch: 'box' },
  cut: { label: 'Cut off', colour: OUTAGE_COLOURS.cut, swatch: 'box' },
};

function outageKey(outages: readonly OutageWindow[]): LegendEntry[] {
  return Object.entries(OUTAGE_KEY).flatMap(([kind, entry]) =>
    outages.some((own) => own.kind === kind) ? entry : [],
  );
}

/** More messages than this are drawn fainter, so that they do not hide the jobs. */
const DARK_MESSAGES = 100;

const faintIfMany = ({ length }: readonly unknown[]): Plot.MarkOptions => ({
  stroke: INK,
  strokeOpacity: Math.min(0.7, Math.max(0.08, DARK_MESSAGES / length)),
});

type OfJob = { job: number };

/** By job. One that spans pools gets a strong colour, and any other a pale one. */
export function jobColours(jobs: Iterable<SeenJob>): Map<number, string> {
  const changes = [...jobs].flatMap((job) => [
    { job, time: job.firstRan, isEnd: false },
    // A job that was decided on but has not run yet needs a colour too.
    { job, time: Math.max(job.firstRan, job.lastRan), isEnd: true },
  ]);
  const colours = new JobColours();
  const taken = new Map<number, number>();
  for (const { job, isEnd } of changes.sort((one, other) => one.time - other.time)) {
    if (isEnd) colours.release(taken.get(job.number) as number);
    else taken.set(job.number, colours.take(isSpanning(job) ? STRONG : PALE));
  }
  return new Map(Array.from(taken, ([job, colour]) => [job, JOB_COLOURS[colour]]));
}

/** Processors against time, grouped by pool and coloured by job, under the coordinators. */
export class Timeline {
  private readonly lanes: Lanes;
  private readonly colours: Map<number, string>;

  constructor(
    private readonly recording: Recording,
    private readonly jobs: ReadonlyMap<number, SeenJob>,
    private readonly span: Span,
  ) {
    this.lanes = new Lanes(recording);
    this.colours = jobColours(jobs.values());
  }

  draw(): Markup {
    const { lanes, span } = this;
    const { stints, messages, isFluid } = this.recording;
    const bands = isFluid ? fluidBands(this.recording) : stints.map((stint) => ({ ...stint, height: 1 }));
    const switches = stints
      .filter(({ time, workFrom }) => workFrom - time > ticksPerPixel(span) / 2)
      .map((stint) => ({ ...stint, until: stint.workFrom, height: 1 }));
    const moves = this.recording.moves.filter((move) => endsOf(move).every(this.recording.draws));
    const outages = this.recording.outages.filter(({ until }) => until > span.from);
    return draw({
      title: isFluid ? "Each job's part of its pools" : 'What each processor ran',
      key: [
        ...KEY,
        ...(switches.length > 0 ? [SWITCH_KEY] : []),
        ...(moves.length > 0 ? [MOVE_KEY] : []),
        ...outageKey(outages),
      ],
      ...timeAxis(span, this.recording.plan),
      height: lanes.height + TIME_MARGINS.marginTop + TIME_MARGINS.marginBottom,
      y: { domain: [lanes.height, 0], axis: null },
      color: { type: 'identity' },
      marks: [
        outages.length > 0 ? this.outages(outages) : null,
        this.frames(),
        this.bands(bands.filter(this.isLocal), 'local'),
        this.bands(bands.filter(this.spans), 'spanning'),
        Plot.rect(switches, { ...this.box(), fill: GREY, className: 'switches' }),
        this.decisions(),
        this.messages(messages.filter(this.spans), 'messages'),
        this.messages(messages.filter(this.isLocal), 'messages quiet'),
        moves.length > 0 ? this.moves(moves) : null,
        this.jobLabels(),
      ],
    });
  }

  private readonly spans = ({ job }: OfJob): boolean => isSpanning(this.jobs.get(job) as SeenJob);
  private readonly isLocal = (item: OfJob): boolean => !this.spans(item);
  private readonly colourOf = ({ job }: OfJob): string | undefined => this.colours.get(job);

  private frames(): Plot.Markish {
    const { used, coordinators } = this.lanes;
    const label = { frameAnchor: 'left', textAnchor: 'end', dx: -8 } as const;
    return [
      Plot.rect(used, { y1: 'top', y2: 'bottom', stroke: '#bbb', strokeWidth: 0.75 }),
      Plot.ruleY(coordinators, { y: 'y', stroke: GREY }),
      Plot.text(coordinators, { ...label, y: 'y', text: 'label' }),
      Plot.text(used, {
        ...label,
        y: ({ top, bottom }: PoolLane) => (top + bottom) / 2,
        text: ({ pool }: PoolLane) => `Pool ${pool}`,
      }),
    ];
  }

  private outages(outages: OutageWindow[]): Plot.Markish {
    const { lanes, span } = this;
    // A coordinator's cut is the narrower of its two shades, so it goes on top.
    return Plot.rect(
      outages.toSorted((one, other) => Number(one.kind === 'cut') - Number(other.kind === 'cut')),
      {
        x1: ({ time }: OutageWindow) => toUnits(Math.max(span.from, time)),
        x2: ({ until }: OutageWindow) => toUnits(until),
        y1: (outage: OutageWindow) => lanes.extentOf(outage)[0],
        y2: (outage: OutageWindow) => lanes.extentOf(outage)[1],
        fill: ({ kind }: OutageWindow) => OUTAGE_COLOURS[kind],
        className: 'outages',
      },
    );
  }

  private box(): Plot.RectOptions {
    const { lanes } = this;
    const { isFluid } = this.recording;
    const gap = lanes.rowHeight >= 5 && !isFluid ? 1 : 0;
    return {
      x1: ({ time }: Band) => toUnits(time),
      x2: ({ until }: Band) => toUnits(until),
      y1: (band: Band) => lanes.topOf(band) + gap / 2,
      y2: (band: Band) => lanes.topOf(band) + band.height * lanes.rowHeight - gap / 2,
      // Smoothed edges would show as seams between the steps of a job's band.
      shapeRendering: isFluid ? 'crispEdges' : undefined,
    };
  }

  private bands(bands: Band[], className: string): Plot.Markish {
    return Plot.rect(bands, { ...this.box(), fill: this.colourOf, render: tagged(bands, className) });
  }

  private decisions(): Plot.Markish {
    const { decisions } = this.recording;
    return Plot.rect(decisions, {
      x1: ({ startedAt }: Decided) => toUnits(startedAt),
      x2: ({ time }: Decided) => toUnits(time),
      y1: (decision: Decided) => this.lanes.lineOf(decision) - 5,
      y2: (decision: Decided) => this.lanes.lineOf(decision) + 5,
      // A decision that takes no time still shows.
      insetLeft: -1,
      insetRight: -1,
      fill: this.colourOf,
      render: tagged(decisions, 'decisions'),
    });
  }

  private messages(messages: AnyMessage[], className: string): Plot.Markish {
    const render = tagged(messages, className);
    const course = this.course();
    return [
      Plot.link(messages, { ...course, ...faintIfMany(messages), strokeWidth: 0.6, render }),
      Plot.dot(messages, {
        x: course.x2,
        y: course.y2,
        r: 2.2,
        fill: INK,
        title: ({ message }: AnyMessage) => inWords(message),
        render,
      }),
    ];
  }

  private moves(moves: ThreadMoved[]): Plot.Markish {
    const render = tagged(moves, 'messages moves');
    const course = this.course();
    return [
      Plot.link(moves, {
        ...course,
        ...faintIfMany(moves),
        strokeWidth: 0.8,
        strokeDasharray: '4 3',
        render,
      }),
      Plot.dot(moves, {
        x: course.x2,
        y: course.y2,
        symbol: 'diamond',
        r: 3,
        fill: this.colourOf,
        stroke: INK,
        strokeWidth: 0.6,
        title: ({ job, pool }: ThreadMoved) => `job ${job}, from pool ${pool}`,
        render,
      }),
    ];
  }

  private course(): Record<'x1' | 'y1' | 'x2' | 'y2', (sent: AnyMessage | ThreadMoved) => number> {
    const { lanes, span } = this;
    return {
      x1: ({ time }) => toUnits(Math.max(span.from, time)),
      y1: (sent) => lanes.portOf(endsOf(sent)[0]),
      x2: ({ arrivesAt }) => toUnits(arrivesAt),
      y2: (sent) => lanes.portOf(endsOf(sent)[1]),
    };
  }

  /** Spanning jobs' numbers above their forks, where there is room. */
  private jobLabels(): Plot.Markish {
    let freeFrom = -Infinity;
    const forks = this.recording.decisions.filter(({ job, time, shares }) => {
      const halfWidth = (ticksPerPixel(this.span) * textWidth(`job ${job}`)) / 2;
      if (shares.length < 2 || time - halfWidth < freeFrom) return false;
      freeFrom = time + halfWidth;
      return true;
    });
    return Plot.text(forks, {
      x: ({ time }: Decided) => toUnits(time),
      y: this.lanes.jobLabels,
      text: ({ job }: Decided) => `job ${job}`,
      fontSize: 11,
      render: tagged(forks, 'labels'),
    });
  }
}

/** Gives each shape of a mark its job's number, by which the page picks it. A `quiet` mark shows only then. */
function tagged(items: readonly OfJob[], className: string): Plot.RenderFunction {
  return (index, scales, values, dimensions, context, next) => {
    const group = next?.(index, scales, values, dimensions, context) as SVGElement;
    group.setAttribute('class', className);
    if (className.endsWith('quiet')) group.setAttribute('visibility', 'hidden');
    for (const [position, shape] of [...group.children].entries()) {
      shape.setAttribute('data-job', String(items[index[position]].job));
    }
    return group;
  };
}

/** A rectangle of a timeline: a job has `height` processors of a pool, from `processor` on. Neither need be whole. */
interface Band {
  pool: number;
  job: number;
  time: number;
  until: number;
  processor: number;
  height: number;
}

/** About one for each pixel. */
const MOST_STEPS = 1000;
const MOST_BANDS = 12_000;

/** Stacks each fluid pool's jobs by their part of its processors, in steps of time as fine as a page has room for. */
function fluidBands(recording: Recording): Band[] {
  const inJobOrder = recording.fluidStays.toSorted((one, other) => one.job - other.job);
  const pools = recording.drawnSizes.map((_, number) => ({
    stays: inJobOrder.filter(({ pool }) => pool === number),
    sizes: recording.sizesOf(number),
  }));
  for (let steps = MOST_STEPS; ; steps = Math.floor(steps / 2)) {
    const bands = pools.flatMap(({ stays, sizes }) => stacked(stays, sizes, steps));
    if (bands.length <= MOST_BANDS || steps === 1) return bands;
  }
}

function stacked(stays: readonly FluidStay[], sizes: readonly PoolSize[], mostSteps: number): Band[] {
  const times = [...stays.flatMap(({ time, until }) => [time, until]), ...sizes.map(({ time }) => time)];
  const changes = [...new Set(times)].sort((one, other) => one - other);
  const starts = thinned(changes.slice(0, -1), mostSteps);
  const bands: Band[] = [];
  const latest = new Map<number, Band>();
  for (const [step, time] of starts.entries()) {
    const until = starts[step + 1] ?? changes[changes.length - 1];
    const present = stays.filter((stay) => stay.time <= time && time < stay.until);
    const { size } = sizes.findLast((change) => change.time <= time) as PoolSize;
    const perThread = Math.min(1, size / sum(present.map(({ threads }) => threads)));
    let processor = 0;
    // Each thread that has moved here has a stay of its own.
    for (const own of groupBy(present, ({ job }) => job)) {
      const [{ pool, job }] = own;
      const height = perThread * sum(own.map(({ threads }) => threads));
      const band = { pool, job, time, until, processor, height };
      const before = latest.get(job);
      if (before?.until === time && before.processor === processor && before.height === band.height) {
        before.until = until;
      } else {
        bands.push(band);
        latest.set(job, band);
      }
      processor += band.height;
    }
  }
  return bands;
}
