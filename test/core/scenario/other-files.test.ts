import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../../dist/src/index.js';
import { ROOT } from '../../helpers/cli.js';
import { scratchFiles } from '../../helpers/scratch-files.js';

const save = scratchFiles();
const FIXTURES = join(ROOT, 'test/released/fixtures/0.1.0');

const inputsOf = (kind) =>
  readdirSync(join(ROOT, 'test/faults'), { recursive: true })
    .filter((path) => path.startsWith(kind) && /\/(?!expected.json|scenario.yaml)/.test(path))
    .map((path) => join(ROOT, 'test/faults', path));

test.each([
  ['init --log', [...inputsOf('log-'), join(ROOT, 'scenarios/logs/synthetic.swf')]],
  ['init --machine', [...inputsOf('machine-'), join(ROOT, 'scenarios/machines/two-sockets.txt')]],
  ['a table of results', [join(FIXTURES, 'sweep-finished/results.csv')]],
  ['a report', [join(FIXTURES, 'sweep-finished/report.html')]],
  ['holds no scenario', [save('{"formatVersion": 1, "winner": {}}')]],
])('a file that is no scenario gets the advice "%s"', async (advice, files) => {
  for (const file of files) await expect(loadScenario(file), file).rejects.toThrow(advice);
});

test('a scenario that mentions other formats is still a scenario', async () => {
  const file = save(
    '# From <topology> and\n# CPU,Core,Socket\nname: submit to cpus\nsystem: {poolSize: 30}\n',
  );
  expect((await loadScenario(file)).name).toBe('submit to cpus');
});

test('a saved result is read as the scenario in it, and an error names its line', async () => {
  const file = join(FIXTURES, 'results/coordination.json');
  const text = readFileSync(file, 'utf8');
  expect(await loadScenario(file)).toMatchObject(JSON.parse(text).scenario);
  const line = text.split('\n').findIndex((own) => own.includes('"seed"')) + 1;
  await expect(loadScenario(save(text.replace('"seed"', '"sead"')))).rejects.toThrow(`:${line}:`);
});
