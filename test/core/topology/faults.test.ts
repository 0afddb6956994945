import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { planOf } from '../../../dist/src/core/scenario/plan.js';
import { InputError } from '../../../dist/src/core/support/errors.js';
import { readDocument } from '../../../dist/src/shell/scenarios.js';
import { ROOT } from '../../helpers/cli.js';

const FAULTS = join(ROOT, 'test/faults');

test.each(readdirSync(FAULTS).filter((name) => name.startsWith('machine-')))('%s is right', async (name) => {
  const { pools, says, refusal } = JSON.parse(readFileSync(join(FAULTS, name, 'expected.json'), 'utf8'));
  const planning = planOf(await readDocument(join(FAULTS, name, 'scenario.yaml')));
  if (refusal) {
    await expect(planning).rejects.toThrow(InputError);
    await expect(planning).rejects.toThrow(new RegExp(`${refusal} output.*lstopo machine.xml`));
  } else if (says) {
    expect((await planning).notes.join()).toContain(says);
  } else {
    expect((await planning).machine.pools).toMatchObject(pools);
  }
});
