import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { InputError, loadScenario, run, Sweep, sweep } from '../../dist/src/index.js';
import { ENDLESS, scratchSweeps } from '../study/sweep/sweeps.js';

const newSweep = scratchSweeps();
const TINY = {
  system: { poolSize: 30 },
  run: { jobs: 50, warmup: 0 },
  sweep: { 'coordination.latency': [0, 1] },
};

test('a sweep reports progress, writes labelled charts, and never replaces its own scenario', async () => {
  const { folder, out, read } = newSweep('');
  const policy = join(folder, 'mine.mjs');
  writeFileSync(policy, 'export const home = () => 0;');
  const seen = [];
  const options = { out, policies: [policy], workers: 1 };
  const outcome = await new Sweep({ ...TINY, timeUnit: 'ms' }, options)
    .on('progress', ({ done }) => seen.push(done))
    .run();
  expect(seen).toEqual([0, 1, 2, 3, 4]);
  expect(outcome.points).toHaveLength(4);
  for (const words of ['Latency (ms)', 'Mean response time (ms)', 'Policy:', 'mine.mjs']) {
    expect(read('response-time.svg')).toContain(words);
  }

  const stored = join(out, 'scenario.yaml');
  const edited = `${read('scenario.yaml')}  chart: { title: Mine <b>, xLabel: Across, yLabel: Up } # my note\n`;
  writeFileSync(stored, edited);
  expect((await sweep(stored, { ...options, metric: 'slowdown' })).host.newRuns).toBe(0);
  expect(read('scenario.yaml')).toBe(edited);
  expect(read('slowdown.svg')).toMatch(/>Mine &lt;b&gt;<.*>Up<.*>Across</s);

  symlinkSync(policy, join(out, 'messages.svg'));
  await expect(sweep(stored, { ...options, metric: 'messages' })).rejects.toThrow('already reads or writes');
  expect(readFileSync(policy, 'utf8')).toContain('home');
});

test('a signal stops a sweep, and its finished runs are kept', async () => {
  const { out } = newSweep('');
  const controller = new AbortController();
  const onProgress = ({ done }) => done === 1 && controller.abort();
  const stopped = sweep(ENDLESS, { out, workers: 1, signal: controller.signal, onProgress });
  await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });
  expect(existsSync(join(out, 'runs', '0-0.json'))).toBe(true);
});

test.each([
  { policies: [{ home: () => 0 }] },
  { policies: ['absent.mjs'] },
  { metric: 'p42' },
  { workers: 0 },
])('a sweep refuses %j', (options) => expect(sweep(TINY, options)).rejects.toThrow(InputError));

test('the library warns of options that it does not know', async () => {
  const { warnings } = await run(TINY, { engine: 'inline', polcy: {} });
  expect(warnings[0]).toEqual({
    code: 'ignored-key',
    message: expect.stringMatching(/"polcy".*did you mean "policy"/),
  });

  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  await loadScenario(newSweep(TINY).file, { sets: {} });
  expect(emit.mock.calls).toMatchObject([[expect.stringContaining('"sets"'), { code: 'ignored-key' }]]);
  emit.mockRestore();
});
