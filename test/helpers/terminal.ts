import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { shellWord } from '../../dist/src/core/support/shell-word.js';
import { MAIN, start } from './cli.js';

export const NUMAPOOL = [process.execPath, MAIN].map(shellWord).join(' ');

/**
 * Runs a shell command on a real pseudo-terminal, which `hangUp` closes. The session's leader then dies, Linux sends
 * SIGHUP to the rest, and a shell that outlives it keeps the command's exit code.
 */
export function onTerminal(command, folder, env = {}) {
  const codeFile = join(folder, 'code');
  writeFileSync(join(folder, 'session'), `trap : HUP; ${command}; echo $? >code.new; mv code.new code`);
  const { child, output, done } = start('script', ['-qfc', 'sh session; :', '/dev/null'], {
    cwd: folder,
    env: { SHELL: '/bin/sh', ...env },
  });
  return {
    output,
    async hangUp() {
      child.kill('SIGKILL');
      await done;
    },
    async code() {
      await vi.waitUntil(() => existsSync(codeFile), 120_000);
      return Number(readFileSync(codeFile, 'utf8'));
    },
  };
}
