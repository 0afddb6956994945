import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { planOf } from '../../../../dist/src/core/scenario/plan.js';
import { InputError } from '../../../../dist/src/core/support/errors.js';
import { readDocument } from '../../../../dist/src/shell/scenarios.js';
import { ROOT } from '../../../helpers/cli.js';
import { simulate } from '../../../helpers/simulate.js';

const FAULTS = `${ROOT}test/faults`;

test.each(readdirSync(FAULTS).filter((name) => name.startsWith('log-')))('%s is right', async (name) => {
  const { refusal, warning, arrivals, responses, finishes, ...facts } = JSON.parse(
    readFileSync(`${FAULTS}/${name}/expected.json`, 'utf8'),
  );
  const planned = planOf(await readDocument(`${FAULTS}/${name}/scenario.yaml`));
  if (refusal) {
    await expect(planned).rejects.toThrow(InputError);
    await expect(planned).rejects.toThrow(new RegExp(`: this .*${refusal}`));
    return;
  }
  const plan = await planned;
  expect(plan.log).toMatchObject(facts);
  if (warning) expect(plan.warnings.map(({ code }) => code)).toContain(warning);
  if (arrivals) expect([...plan.jobs.arrival]).toEqual(arrivals);
  if (finishes) {
    const { jobs } = await simulate(plan.scenario);
    expect(jobs.map(({ finish }) => finish)).toEqual(finishes.map((time) => expect.closeTo(time, 3)));
  }
  if (responses) {
    const { jobs } = await simulate(plan.scenario);
    expect(jobs.map(({ arrival, finish }) => finish - arrival)).toEqual(responses);
  }
});
