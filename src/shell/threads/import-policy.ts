import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { instantiate, type LoadedPolicy, type NamedPolicy } from '../../core/placement/instantiate.js';
import type { PolicyParams, PolicySource } from '../../core/placement/policy.js';
import { messageOf } from '../../core/support/errors.js';

/** A module's default export, or else its named exports. A thread evaluates the module of one URL only once. */
export async function importPolicy(url: string): Promise<LoadedPolicy> {
  const namespace = await import(url);
  // A compiler marks the CommonJS that it makes of a module in this way, and Node does not heed the mark.
  const exports = namespace.default?.__esModule ? namespace.default : namespace;
  const source: PolicySource = exports.default ?? exports;
  const name = basename(fileURLToPath(url));
  const describe = (error: unknown): string => withLine(error, name);
  // With no declared argument, it is given nothing in place of params that the scenario lacks.
  const make = (...[params]: [PolicyParams?]): NamedPolicy =>
    instantiate(source, params, name, { exports, describe });
  // A factory is not called until a run needs it, but anything else can be checked now.
  if (typeof source !== 'function') make();
  return Object.assign(make, { url });
}

/** A line of a stack trace that names a file. The query is the one that `loadPolicy` adds. */
const FRAME = /^ +at (?:.*? \(|async )?(file:[^?\n]+|\/.+?|[A-Z]:\\.+?)(?:\?import=\d+)?:(\d+):\d+\)?$/gm;
const LIBRARY_FILE = /[\\/](node_modules|dist[\\/](src|bundle))[\\/]/;

/** An error's message, and the line that it came from: in the policy's own file, or else in one that it imports. */
export function withLine(error: unknown, fileName: string): string {
  const frames = [...String((error as Error | null)?.stack).matchAll(FRAME)].map(([, file, line]) => ({
    path: file.startsWith('file:') ? fileURLToPath(file) : file,
    line,
  }));
  const frame =
    frames.find(({ path }) => basename(path) === fileName) ??
    frames.find(({ path }) => !LIBRARY_FILE.test(path));
  return frame ? `${messageOf(error)} (${basename(frame.path)}:${frame.line})` : messageOf(error);
}
