import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = `${ROOT}dist/bundle/cli/main.js`;

/** Starts a program. `done` resolves to its exit code and output, whatever the code. */
export function start(program, args, options = {}) {
  const child = spawn(program, args, { cwd: ROOT, ...options, env: { ...process.env, ...options.env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => resolve({ code, signal, ...output }));
  });
  return { child, output, done };
}

/** Runs the built command to its end. */
export function numapool(args, { main = MAIN, ...options } = {}) {
  return start(process.execPath, [main, ...args], options).done;
}

/** The object that a command prints with `--json`. */
export async function numapoolJson(args, options) {
  const { code, stdout, stderr } = await numapool([...args, '--json'], options);
  if (code !== 0) throw new Error(`numapool ${args.join(' ')} exited with ${code}: ${stderr}`);
  return JSON.parse(stdout);
}
