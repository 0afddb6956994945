import { describe, expect, test } from 'vitest';
import { MAIN, numapool, numapoolJson, start } from '../helpers/cli.js';
import { LINUX, needs } from '../helpers/needs.js';
import { scratchFiles, scratchFolders } from '../helpers/scratch-files.js';

const save = scratchFiles();
const newFolder = scratchFolders();
const ONE_JOB = 'workload: {jobs: [{arrival: 0, parallelism: 1}]}\n';
const poolsOfOne = (count) => save(`system: {processors: ${count}, poolSize: 1}\n${ONE_JOB}`);

test('a machine that needs more than the old generation is refused, whatever the young one adds', async () => {
  const env = { NODE_OPTIONS: '--max-old-space-size=96 --max-semi-space-size=64' };
  expect(await numapool(['run', poolsOfOne(30_000), '--engine', 'inline'], { env })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Node's heap of 96 MiB"),
  });
});

describe('under ulimit -v', () => {
  needs(LINUX);

  /** The limit is what an idle Node takes, and so many MiB more. */
  async function withRoom(mebibytes, ...args) {
    const probe = String.raw`fs.promises.readFile('/proc/self/status', 'utf8').then((text) => console.log(/VmSize:\s*(\d+)/.exec(text)[1]))`;
    // The C library reserves a varying amount for each thread, unless they share one arena.
    const options = { env: { MALLOC_ARENA_MAX: '1' } };
    const idle = Number((await start(process.execPath, ['-e', probe], options).done).stdout);
    const script = `ulimit -c 0; ulimit -v ${idle + 1024 * mebibytes}; exec "$@"`;
    return start('sh', ['-c', script, 'sh', process.execPath, MAIN, ...args], options).done;
  }

  test('a run uses the workers that fit, and has the same result', async () => {
    const file = poolsOfOne(8);
    const { host, fingerprint } = JSON.parse((await withRoom(1000, 'run', file, '--json')).stdout);
    expect(host.workers).toBeLessThan(8);
    expect(fingerprint).toBe((await numapoolJson(['run', file, '--engine', 'inline'])).fingerprint);
  });

  test('a sweep ends', async () => {
    const file = save(`${ONE_JOB}sweep: {system.poolSize: [5, 10, 20, 30]}`);
    expect(await withRoom(1000, 'sweep', file, '--workers', '4', '--out', newFolder())).toMatchObject({
      code: 0,
    });
  });

  test('the message names the limit if no worker fits, or if the machine does not', async () => {
    expect(await withRoom(350, 'run', poolsOfOne(2))).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/ulimit -v.*--engine inline/),
    });
    expect(await withRoom(350, 'run', poolsOfOne(100_000), '--engine', 'inline')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('ulimit -v'),
    });
  });
});
