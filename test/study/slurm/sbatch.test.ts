/** No Slurm is called here: the PATH holds only scripts that stand in for its programs. */
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { arrayLimit } from '../../../dist/src/study/slurm/client.js';
import { readSbatchOptions } from '../../../dist/src/study/slurm/sbatch-options.js';
import { SlurmRunner } from '../../../dist/src/study/slurm/slurm-runner.js';
import { SMALL, scratchSweeps } from '../sweep/sweeps.js';

const newSweep = scratchSweeps();
const read = (line, env = {}) => readSbatchOptions(line.split(' '), env);

test.each([
  '-W',
  '-vW',
  '-HWv',
  '--wait',
  '-va0-9',
  '--arr=0-9',
  '--wr=ls',
  '--test',
  '-t 5 -sW',
  '-k -W',
  '--help',
])('sbatch %s is refused', (line) => expect(() => read(line)).toThrow('cannot be passed to sbatch'));

test.each([
  '-JWait',
  '-J -W',
  '-pWa',
  '-vwWest',
  '--wait-all-nodes=1',
  '--comment Wait',
  '--qos=high',
  '--hold',
])('sbatch %s is passed on', (line) => expect(read(line).words).toEqual(line.split(' ')));

test.each([
  ['--quiet -t 5', '-t 5'],
  ['--qui -Q -H', '-H'],
  ['-vQJQ', '-vJQ'],
])('sbatch %s is passed on as %s, so that it prints the job number', (line, kept) => {
  expect(read(line).words.join(' ')).toBe(kept);
});

test.each([
  ['-H', {}, undefined],
  ['-M far', {}, 'far'],
  ['-vMfar', {}, 'far'],
  ['--clusters far --cluster-constraint=x', {}, 'far'],
  ['-H', { SBATCH_CLUSTERS: 'far' }, 'far'],
  ['-H', { SBATCH_CLUSTERS: 'near', SLURM_CLUSTERS: 'far' }, 'far'],
  ['--cluster=a,b', { SLURM_CLUSTERS: 'far' }, 'a,b'],
])('sbatch %s with %j goes to the cluster %s', (line, env, clusters) => {
  expect(read(line, env).clusters).toBe(clusters);
});

describe('with stand-ins for Slurm', () => {
  afterEach(() => vi.unstubAllEnvs());
  function install(scripts) {
    const sweep = newSweep(SMALL);
    for (const [name, script] of Object.entries(scripts)) {
      writeFileSync(join(sweep.folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    }
    vi.stubEnv('PATH', sweep.folder);
    return sweep;
  }

  test("an array's limit is the least of the clusters that it may go to", async () => {
    install({
      scontrol: 'case $1 in *=small) n=4;; *=large) n=9000;; *) n=50;; esac; echo "MaxArraySize = $n"',
      sacctmgr: 'echo large; echo small',
    });
    const limits = await Promise.all(
      [undefined, 'large', 'large,small', 'all'].map((names) => arrayLimit(names)),
    );
    expect(limits).toEqual([50, 9000, 4, 4]);
  });

  test('an array whose number sbatch does not give keeps its orders, which its tasks need', async () => {
    const sweep = install({ sbatch: 'true' });
    const runner = new SlurmRunner({ sbatchOptions: [], onNote() {} });
    await expect(sweep.run({ runner })).rejects.toThrow('sbatch gave no job number');
    expect(readdirSync(join(sweep.out, 'slurm'), { recursive: true }).join()).toContain('orders.json');
  });
});
