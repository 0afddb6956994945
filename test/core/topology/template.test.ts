import { writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { machineTemplate } from '../../../dist/src/cli/init/machine.js';
import { planOf } from '../../../dist/src/core/scenario/plan.js';
import { readDocument } from '../../../dist/src/shell/scenarios.js';
import { scratchFolders } from '../../helpers/scratch-files.js';
import { simulate } from '../../helpers/simulate.js';
import { LSCPU, NUMACTL } from './samples.js';

const newFolder = scratchFolders();

function saved(name, content) {
  const file = join(newFolder(), name);
  writeFileSync(file, content);
  return file;
}

test.each([
  ['this computer', () => 'host'],
  ['a file with an awkward name', () => relative('.', saved('a: #b', NUMACTL))],
  ['a file without distances', () => saved('host', LSCPU)],
])('the scenario for %s is valid, and leaves the guessed slowdowns unset', async (_, source) => {
  const folder = newFolder();
  const { processors, sections } = await machineTemplate(source(), folder);
  writeFileSync(join(folder, 'scenario.yaml'), Object.values(sections).join('\n'));
  const document = await readDocument(join(folder, 'scenario.yaml'));
  const { machine, warnings } = await planOf(document);
  expect([machine.processors, warnings]).toEqual([processors, []]);
  expect(Object.keys(document.data.overheads)).toEqual(['cacheLoad', 'runQueue']);
});

test.each([
  ['a log', 'trace: jobs.csv'],
  ['a list', 'jobs: [{ arrival: 0, parallelism: 2, work: 4 }]'],
])("a job of %s that is named in a machine's scenario takes its own time", async (_, line) => {
  const folder = dirname(saved('jobs.csv', 'submit,cpus,run time\n0,2,2\n'));
  const { sections } = await machineTemplate(saved('machine.txt', NUMACTL), folder);
  writeFileSync(
    join(folder, 's.yaml'),
    Object.values(sections)
      .join('\n')
      .replace(/load: .*/, line),
  );
  const { scenario } = await planOf(await readDocument(join(folder, 's.yaml')));
  expect((await simulate(scenario)).metrics.meanResponseTime).toBeCloseTo(2, 2);
});
