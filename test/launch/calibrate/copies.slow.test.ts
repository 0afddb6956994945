import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { hostMachine } from '../../../dist/src/launch/layout.js';
import { needs } from '../../helpers/needs.js';
import { launchFolders } from '../launching.js';
import { CLOCK_FILES, TAKE_SECONDS, WITH_CLOCK } from '../planted-time.js';

const newFolder = launchFolders();

describe('calibrate with two copies', async () => {
  const node = process.platform === 'linux' ? (await hostMachine()).processorsByPool[0] : [];
  needs({ isMet: node.length > 1, reason: 'needs Linux, with two cores in a node', isOptional: true });

  async function calibrate(program) {
    const folder = newFolder({ ...CLOCK_FILES, program });
    const cpus = node.slice(0, 2).map(({ cpus }) => cpus[0]);
    const { stdout, stderr } = await folder.inShell(
      `taskset -pc ${cpus} $$ >/dev/null; export ${WITH_CLOCK}
      numapool calibrate --threads 1 --rounds 4 --json -- sh program`,
    );
    expect(stderr).toMatch(/^note: 2 copies of the program will run at once.*--no-copies$/m);
    return { ...folder, ...JSON.parse(stdout), scenario: folder.read('calibrated.yaml') };
  }

  test('recovers a planted contention, and writes both keys', async () => {
    // By the model's rule, a demand of 80% makes two copies take 1.52 times as long as one. They share the clock.
    const { bandwidth, scenario, run } = await calibrate([
      ': >on.$$; sleep 0.6; set -- on.*; [ $# = 1 ] && seconds=1000 || seconds=$((1520 / 2))',
      TAKE_SECONDS,
      'sleep 0.6; rm on.$$',
    ]);
    expect(Math.abs(bandwidth.workload - 80), JSON.stringify(bandwidth)).toBeLessThan(1);
    expect(parse(scenario)).toMatchObject({
      system: { bandwidth: 100 },
      workload: { bandwidth: bandwidth.workload },
      policy: { admission: 'when-idle' },
    });
    expect(await run('check calibrated.yaml')).toMatchObject({
      code: 0,
      stderr: expect.not.stringContaining('ignored-key'),
    });
  }, 60_000);

  test.each([
    ['only sleeps', 'sleep 0.3', /^none/, 0.3],
    ['cannot run twice at once', 'mkdir lock && sleep 0.5 && rmdir lock', /a copy failed/, 0.5],
  ])(
    'writes no bandwidth for a program that %s',
    async (_what, program, remark, leastSeconds) => {
      const { remarks, scenario, spreads } = await calibrate(program);
      expect(spreads[0].seconds[0]).toBeGreaterThan(leastSeconds);
      expect(remarks.bandwidth).toMatch(remark);
      expect(scenario).not.toMatch(/^\s*bandwidth/m);
    },
    60_000,
  );
});
