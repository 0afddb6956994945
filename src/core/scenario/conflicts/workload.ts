import { MAX_TIME } from '../../kernel/ticks.js';
import type { Scenario } from '../../schema/scenario.js';
import { SettingError } from '../../support/errors.js';
import { eitherOf, formatNumber, quote } from '../../support/words.js';
import type { Machine } from '../../topology/machine.js';
import { classesOf } from '../../workload/classes.js';
import { refuseIf } from './refuse.js';

export function checkWorkload({ workload }: Scenario, { processors, pools }: Machine): void {
  refuseIf(
    workload.jobs && workload.trace,
    'workload.trace',
    'cannot be used with workload.jobs; keep one of them',
  );
  refuseIf(workload.traceOptions && !workload.trace, 'workload.traceOptions', 'needs workload.trace');
  refuseIf(
    workload.classes && workload.trace,
    'workload.classes',
    "cannot be used with workload.trace: a log's jobs have no class",
  );

  const classes = workload.classes ?? [];
  const names = classes.map(({ name }) => name);
  for (const [index, own] of classes.entries()) {
    const key = `workload.classes[${index}]`;
    refuseIf(names.indexOf(own.name) < index, `${key}.name`, `${quote(own.name)} names an earlier class too`);
    const missing = own.pools?.find((pool) => pool >= pools.length);
    refuseIf(
      missing !== undefined,
      `${key}.pools`,
      `there is no pool ${missing}; pools run from 0 to ${pools.length - 1}`,
    );
    refuseIf(own.pools && new Set(own.pools).size < own.pools.length, `${key}.pools`, 'names a pool twice');
  }

  for (const [index, job] of workload.jobs?.entries() ?? []) {
    if (job.parallelism > processors) {
      throw new SettingError(
        `workload.jobs[${index}].parallelism`,
        `${job.parallelism} is more than the machine's ${processors} processors`,
      );
    }
    if (job.class !== undefined && !names.includes(job.class)) {
      const known = names.length > 0 ? `expected ${eitherOf(names)}` : 'workload.classes names none';
      throw new SettingError(
        `workload.jobs[${index}].class`,
        `there is no class ${quote(job.class)}; ${known}`,
      );
    }
  }

  if (!workload.jobs && !workload.trace) checkDistributions(workload, processors);
}

function checkDistributions(workload: Scenario['workload'], processors: number): void {
  const mostMean = (processors + 1) / 2;
  for (const [index, { meanParallelism, workCv }] of classesOf(workload).entries()) {
    const keyOf = (name: 'meanParallelism' | 'workCv'): string =>
      workload.classes?.[index][name] === undefined
        ? `workload.${name}`
        : `workload.classes[${index}].${name}`;
    refuseIf(
      meanParallelism > mostMean,
      keyOf('meanParallelism'),
      `on ${processors} processors the distribution's mean can be at most ${mostMean}, not ${meanParallelism}`,
    );
    refuseIf(
      workload.workShape === 'hyperexponential' && workCv > 0 && workCv < 1,
      keyOf('workCv'),
      `a hyperexponential's coefficient of variation is at least 1, not ${workCv}; use workShape: gamma or lognormal`,
    );
  }
}

export function checkTimes({ workload }: Scenario, expectedSpan: { to: number }): void {
  const key = workload.jobs ? 'workload.jobs' : workload.trace ? 'workload.trace' : 'run.jobs';
  const pastLimit = `past ${formatNumber(MAX_TIME)}, the last time that ticks hold exactly`;
  refuseIf(
    expectedSpan.to > MAX_TIME,
    key,
    `the run would last until about ${expectedSpan.to.toPrecision(3)}, ${pastLimit}`,
  );
}
