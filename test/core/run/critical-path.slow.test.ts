import { expect, test } from 'vitest';
import { replay } from '../../../dist/src/core/run/explain.js';
import { JobStory } from '../../../dist/src/report/job-story.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { hardCase } from '../../../dist/src/study/stress/hard-cases.js';
import { simulate } from '../../helpers/simulate.js';

/** Cases are drawn until the explained jobs have met all of these. */
const TO_REACH = (
  'admission decisionQueue decisions faults inPool io memoryStall messages move probes processorQueue reading ' +
  'spanning switches work dynamicParallelism fluid gang per-processor phases resizePools round-robin'
).split(' ');
const CASES = { least: 120, most: 1000 };
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** The parts that a scenario can have, besides work and overheads. */
function possibleParts({ parameters: p }) {
  return {
    messages: p.latencyTicks > 0 || p.root?.latencyTicks > 0,
    probes: p.information === 'probes',
    reading: p.messageTicks > 0,
    faults: p.faults !== null,
    admission: p.admission !== 'immediate',
    decisionQueue: p.decisionTicks > 0 || p.root?.decisionTicks > 0,
    decisions: p.decisionTicks > 0 || p.root?.decisionTicks > 0,
    io: p.io !== null,
    move: p.protocol.inPools,
    memoryStall: p.processorBandwidth < Infinity,
  };
}

function checkParts(plan, job, parts) {
  const { workload, policy } = plan.scenario;
  expect(total(Object.values(parts))).toBeCloseTo(job.response, 8);
  // A job that spans near pools can be closer together than one in a large pool.
  expect(Object.entries(parts).filter(([name, time]) => time < 0 && name !== 'spanning')).toEqual([]);
  const possible = possibleParts(plan);
  expect(Object.keys(possible).filter((part) => parts[part] > 0 && !possible[part])).toEqual([]);

  // The job's demand and the ledger know these without the critical path.
  expect(job.coordination + job.init + job.para + job.final + parts.admission).toBeCloseTo(job.response, 8);
  if (!policy.dynamicParallelism) {
    const each = job.work / job.actual;
    const error = Math.abs(parts.work - workload.initWork - workload.finalWork - each);
    expect(error).toBeLessThanOrEqual(Math.min(workload.spread, each) + 1e-3);
  }
  if (!possible.faults && job.moved === 0) {
    const { messages, probes, reading, decisionQueue, decisions } = parts;
    const waiting = total([messages, probes, reading, decisionQueue, decisions]);
    if (job.pools === 1 || !possible.reading) expect(waiting).toBeCloseTo(job.coordination, 8);
  }
}

test("in generated scenarios, a job's parts are measured and add up to its response time", async () => {
  const missing = new Set(TO_REACH);
  for (let index = 0; index < (missing.size > 0 ? CASES.most : CASES.least); index++) {
    const scenario = hardCase(35, index);
    const plan = await planOfData(scenario);
    const { jobs } = await simulate(scenario);
    const most = (field) => jobs.reduce((best, job) => (job[field] > best[field] ? job : best));
    for (const job of new Set(jobs.length > 0 ? [most('response'), most('moved'), most('pools')] : [])) {
      const listenerFor = (model) => new JobStory(plan, model, true);
      const { parts, finish, listener } = await replay(plan, job, { listenerFor, mostArrivals: Infinity });
      try {
        expect(finish).toBe(job.finish);
        checkParts(plan, job, parts);
        expect(listener.lines.map(({ text }) => text).join(' ')).not.toMatch(/undefined|NaN|pool -| {2}/);
      } catch (error) {
        error.message = `job ${job.job} of case ${index}: ${error.message}\n${JSON.stringify(parts)}`;
        throw error;
      }
      const { inPool, dynamicParallelism, resizePools } = plan.scenario.policy;
      const features = {
        [inPool]: true,
        dynamicParallelism,
        resizePools,
        phases: plan.parameters.phases > 1,
      };
      for (const [name, value] of Object.entries({ ...parts, ...features })) if (value) missing.delete(name);
    }
  }
  expect([...missing]).toEqual([]);
});
