/** What an output's name leads to. */
import { fstatSync, lstatSync, readdirSync, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';

const DESCRIPTOR = /^(?:\/dev|\/proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;
const STANDARD_OUTPUTS = [1, 2];

export type Destination =
  /** A stream that this process was given. */
  | { kind: 'descriptor'; descriptor: number }
  /** A pipe, a device, or another process's stream. */
  | { kind: 'stream'; isPipe: boolean }
  /** The path has no symbolic link in it. */
  | { kind: 'file'; path: string; existing?: Stats };

export function destinationOf(name: string): Destination {
  // This also refuses a circle of links.
  const existing = statSync(name, { throwIfNoEntry: false });
  if (name.endsWith('/')) throw Object.assign(new Error(), { code: 'EISDIR' });
  const path = followLinks(name);
  const [, owner = process.pid, number] = DESCRIPTOR.exec(path) ?? [];
  if (number && Number(owner) === process.pid) return { kind: 'descriptor', descriptor: Number(number) };
  if (!existing) return { kind: 'file', path };
  if (number || !existing.isFile()) return { kind: 'stream', isPipe: existing.isFIFO() };
  const descriptor = STANDARD_OUTPUTS.find((each) => isSameFile(fstatSync(each), existing));
  return descriptor ? { kind: 'descriptor', descriptor } : { kind: 'file', path, existing };
}

/** Whether writing to this name adds to a stream, and so replaces nothing. */
export function isStream(name: string): boolean {
  try {
    return destinationOf(name).kind !== 'file' && !statSync(name).isDirectory();
  } catch {
    return false;
  }
}

/** Unlike `realpath`, this stops at a descriptor, and follows a link to a file that does not exist yet. */
export function followLinks(name: string): string {
  const path = join(realpathSync.native(dirname(name)), basename(name));
  if (DESCRIPTOR.test(path) || !lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const target = readlinkSync(path);
  return followLinks(isAbsolute(target) ? target : `${dirname(path)}/${target}`);
}

/** A number that the shell did not open may be one of the event loop's own: a counter, or a pipe to itself. */
export function isNodesOwn(descriptor: number): boolean {
  if (process.platform !== 'linux' || STANDARD_OUTPUTS.includes(descriptor)) return false;
  const folder = '/proc/self/fd';
  const target = readlinkSync(`${folder}/${descriptor}`);
  const isReadingEnd = (link: string): boolean =>
    lstatSync(link, { throwIfNoEntry: false })?.mode === 0o120500 && readlinkSync(link) === target;
  return (
    target.startsWith('anon_inode:') ||
    (target.startsWith('pipe:') && readdirSync(folder).some((name) => isReadingEnd(`${folder}/${name}`)))
  );
}

function isSameFile(one: Stats, other: Stats): boolean {
  return one.dev === other.dev && one.ino === other.ino;
}
