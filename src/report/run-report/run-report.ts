import { toTicks, toUnits } from '../../core/kernel/ticks.js';
import type { FullResult } from '../../core/run/full-result.js';
import type { Plan } from '../../core/scenario/plan.js';
import { timeLabel, withUnit } from '../../core/scenario/time-unit.js';
import { Histogram } from '../../core/statistics/histogram.js';
import { longestRecovery } from '../../core/statistics/recovery.js';
import type { JobRecord, RunResult } from '../../core/statistics/result.js';
import { sum } from '../../core/support/sum.js';
import { formatNumber, formatPercent, plural } from '../../core/support/words.js';
import {
  addedByMoves,
  describeEarlyStop,
  describeRecovery,
  describeRun,
  formatDuration,
  formatMean,
  formatRecoveryTime,
  formatThreadsMoved,
  formatTime,
  ranProtocol,
} from '../describe.js';
import { faultFacts } from '../faults.js';
import { beside, type Figure, figure, type Report } from '../html/figure.js';
import type { Content } from '../html/markup.js';
import { aside, headlines, page, section, warning, warningList } from '../html/page.js';
import { scenarioListing } from '../html/scenario-listing.js';
import { table } from '../html/table.js';
import type { TimeWindow } from '../recorder.js';
import { coordinatorFigures } from './coordinator-charts.js';
import { coordinationSection, costSection, hostSection } from './costs.js';
import { classFigure, distributionFigure } from './distribution.js';
import { JOB_PICKER, pickJobs } from './job-picker.js';
import { MOST_COORDINATOR_LINES } from './lanes.js';
import { loadFigure } from './load-chart.js';
import { overTimeFigures } from './over-time.js';
import { Recording, type Span } from './recording.js';
import { isSpanning, jobTable, seenJobs } from './seen-jobs.js';
import { phaseFigure, processorTimeFigure } from './time-spent.js';
import { Timeline } from './timeline.js';
import { waterfallFigures } from './waterfall.js';

/** Gathers what a run's page needs while the run goes on, and then draws it. */
export class RunReport {
  readonly recording: Recording;
  private readonly responseTimes = new Histogram();
  private readonly byClass = new Map<string, Histogram>();

  constructor(
    private readonly plan: Plan,
    window: TimeWindow | undefined,
  ) {
    this.recording = new Recording(plan, window);
  }

  add({ className, response }: JobRecord): void {
    const ofClass = this.byClass.get(className) ?? new Histogram();
    this.byClass.set(className, ofClass);
    for (const histogram of [this.responseTimes, ofClass]) histogram.add(Math.max(1, toTicks(response)));
  }

  render(result: FullResult): Report {
    const { plan, recording } = this;
    const { metrics, cost } = result;
    const { span, timelineRecorder } = recording;
    const inWindow = span ? [this.timelineFigure(span, result), loadFigure(recording, span)] : [];
    const responses = this.responseFigures(result);
    const spent = [
      processorTimeFigure(metrics, plan.scenario),
      ...(metrics.meanPhaseTimes ? [phaseFigure(metrics.meanPhaseTimes, plan.scenario)] : []),
    ];
    const coordinators = coordinatorFigures(result);
    const wholeRun = overTimeFigures(plan, metrics);
    const waterfall = cost ? waterfallFigures(cost, plan.scenario) : [];
    const tooLate = `Nothing to draw: the run ended before time ${formatTime(toUnits(timelineRecorder.from))}.`;
    const html = page({
      title: plan.scenario.name,
      lead: describeRun(plan, result),
      body: [
        outcomeOf(result),
        warningList(result.warnings),
        cost && costSection(cost, plan.scenario, waterfall),
        faultSection(plan, result, wholeRun),
        section('timeline', 'Timeline', span ? [JOB_PICKER, inWindow.map(figure)] : warning(tooLate)),
        section(
          'responses',
          'Response times',
          responses.length > 0 ? beside(responses) : aside('No measured job ended.'),
        ),
        section('time', 'Where the time went', beside(spent)),
        coordinationSection(plan, result, coordinators),
        section(
          'scenario',
          'Scenario',
          aside(`Seed ${plan.scenario.run.seed}, fingerprint ${result.fingerprint}.`),
          scenarioListing(plan.scenario),
        ),
        hostSection(result.host),
      ],
      script: pickJobs,
    });
    return {
      html,
      figures: [...waterfall, ...wholeRun, ...inWindow, ...responses, ...spent, ...coordinators],
    };
  }

  private responseFigures(result: RunResult): Figure[] {
    if (this.responseTimes.count === 0) return [];
    const all = distributionFigure(this.responseTimes, result);
    return result.metrics.classes.length > 0 ? [all, classFigure(this.byClass, result)] : [all];
  }

  private timelineFigure(span: Span, result: RunResult): Figure {
    const { plan, recording } = this;
    const jobs = seenJobs(recording);
    const { drawnSizes, drawnCoordinators, dropped, timelineRecorder } = recording;
    const drawn = sum(drawnSizes);
    const isPartial = drawn < plan.machine.processors || drawnSizes.length < plan.poolSizes.length;
    const [from, to] = [span.from, span.to].map((ticks) => formatTime(toUnits(ticks)));
    const sentences = [
      `Time ${from} to ${withUnit(to, plan.scenario)}${plan.scenario.run.replications > 1 ? ' of the first replication' : ''}.`,
      recording.isFluid
        ? "A band's height is the job's part of the pool's processors. White is idle."
        : 'Each row is a processor. White is idle.',
      ![...jobs.values()].some(isSpanning) &&
        `No job ${jobs.size > 0 ? 'spanned pools' : 'ran here'} in this stretch.`,
      timelineRecorder.wasCutShort && 'The rest of the run is left out; --window chooses another stretch.',
      isPartial &&
        `Only the first ${formatNumber(drawn)} of ${plural(plan.machine.processors, 'processor')} are drawn, in ${plural(drawnSizes.length, 'pool')}.`,
      plan.scenario.policy.resizePools &&
        'Processors that a pool has lent out, or has yet to get, are white too.',
      drawnCoordinators < plan.scenario.coordination.coordinators &&
        'Only the coordinators of these pools are drawn.',
      drawnCoordinators > MOST_COORDINATOR_LINES &&
        'Each line at the top stands for a range of coordinators.',
      dropped > 0 && `There was no room for the last ${plural(dropped, 'item')}.`,
      recording.outages.some(({ kind }) => kind === 'cut') &&
        "A cut's strip lies above its pool, or under its coordinator's line.",
      recording.moves.length > 0 &&
        "A thread that moves keeps its job's colour, and does not make the job span pools.",
      "A one-pool job's messages show when it is picked.",
      `Load reports${result.coordination.messages.protocol > 0 ? " and the protocol's own messages" : ''} are not drawn.`,
    ];
    return {
      name: 'timeline',
      svg: new Timeline(recording, jobs, span).draw(),
      isWide: true,
      caption: sentences.filter(Boolean).join(' '),
      data: jobTable([...jobs.values()], plan),
    };
  }
}

function faultSection(
  plan: Plan,
  { metrics: { recovery = [] }, scenario }: RunResult,
  charts: readonly Figure[],
): Content {
  const facts = faultFacts(plan).map(([label, text]) => aside(`${label}: ${text}.`));
  const times = recovery.length > 0 && [
    aside(
      'The time to recover runs from the end of a fault that happens once until the backlog is usual again.',
    ),
    table({
      header: [timeLabel('Fault', scenario), 'Time to recover'],
      rows: recovery.map((each) => [
        `${formatTime(each.from)} to ${formatTime(each.to)}`,
        describeRecovery(each, scenario),
      ]),
      wordColumns: 2,
    }),
  ];
  return facts.length > 0 && section('faults', 'Faults', facts, charts.map(figure), times);
}

function outcomeOf(result: RunResult): Content {
  const { status, metrics, scenario } = result;
  const { responseTimeInterval: interval, meanActualParallelism, meanDesiredParallelism } = metrics;
  const figures = {
    Utilization: formatPercent(metrics.utilization),
    'Actual parallelism': `${formatNumber(meanActualParallelism, 1)} of ${formatNumber(meanDesiredParallelism, 1)}`,
    'Pools spanned': formatNumber(metrics.meanPoolsSpanned, 2),
    ...(ranProtocol(scenario, result.coordination) && {
      'Threads moved': `${formatThreadsMoved(metrics.meanThreadsMoved)} a job`,
      'Work added by moves': formatPercent(addedByMoves(metrics.processorTime), 2),
    }),
  };
  if (status === 'saturated') {
    return [
      warning('Saturated: jobs arrive faster than the system ends them, so there is no mean response time.'),
      headlines(metrics.jobs > 0 ? figures : { Utilization: figures.Utilization }),
      describeEarlyStop(result).map((sentence) => aside(sentence)),
    ];
  }
  const longest = longestRecovery(metrics.recovery);
  const recovery = longest !== null && metrics.recovery?.find(({ time }) => time === longest);
  const recoveryLabel = metrics.recovery?.length === 1 ? 'Time to recover' : 'Longest time to recover';
  const lack =
    metrics.makespan === null ? 'Too few jobs for an interval.' : 'The mean holds for these jobs alone.';
  return [
    headlines({
      'Mean response time': withUnit(formatMean(metrics), scenario),
      ...(metrics.makespan !== null && { Makespan: formatDuration(metrics.makespan, scenario) }),
      ...(recovery && { [recoveryLabel]: formatRecoveryTime(recovery, scenario) }),
      ...figures,
    }),
    aside(interval ? `The interval is for 90% confidence, by ${interval.method}.` : lack),
  ];
}
