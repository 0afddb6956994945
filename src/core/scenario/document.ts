import { isHost, LAYOUT_KEYS as LAYOUT_NAMES } from '../schema/system.js';
import { InputError } from '../support/errors.js';
import type { Warning } from '../support/warning.js';
import type { Platform } from './platform.js';

export type KeyPath = readonly (string | number)[];

/** A value that replaces what a file says. Null removes the key. */
export interface Setting {
  key: string;
  value: unknown;
  /** Where the user gave it, for error messages: `--set run.seed=2`. */
  origin: string;
  /** The origin is a place in the scenario's own file, as for a swept value. */
  isInFile?: boolean;
  /** The folder that a relative path in the value starts from. */
  directory: string;
  /** About how the value was typed. */
  warnings?: Warning[];
}

export interface Source {
  /** The file's name, or a word for data that came from no file. */
  origin: string;
  defaultName: string;
  directory: string;
  platform: Platform;
  /** What the user should know of how the file was read. */
  notes?: string[];
  /** About how the file was typed. */
  warnings?: Warning[];
  /** `line:column` of a key, or of the nearest enclosing key that the text has. */
  positionOf?(path: KeyPath): string;
}

const FILE_KEYS: KeyPath[] = [
  ['system', 'topology'],
  ['system', 'distances'],
  ['workload', 'trace'],
];

/** The ways to name the pools. Setting one replaces the others. */
export const LAYOUT_KEYS = LAYOUT_NAMES.map((name) => `system.${name}`);

/** A scenario as it was written, not yet checked, which knows where each of its values came from. */
export class ScenarioDocument {
  private constructor(
    readonly data: unknown,
    readonly source: Source,
    readonly settings: readonly Setting[],
  ) {}

  static of(data: unknown, source: Source): ScenarioDocument {
    return new ScenarioDocument(withAbsolutePaths(data, source.directory, source.platform), source, []);
  }

  with(settings: readonly Setting[]): ScenarioDocument {
    let { data } = this;
    const isLayout = ({ key, value }: Setting): boolean => LAYOUT_KEYS.includes(key) && value !== null;
    if (settings.some(isLayout)) for (const key of LAYOUT_KEYS) data = replaceAt(data, pathOf(key), null);
    for (const setting of settings) {
      const { key, value, directory } = setting;
      try {
        data = withAbsolutePaths(replaceAt(data, pathOf(key), value), directory, this.source.platform);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        throw new InputError(`${this.placeOf(setting)}: ${key}: ${error.message}`);
      }
    }
    return new ScenarioDocument(data, this.source, [...this.settings, ...settings]);
  }

  get warnings(): Warning[] {
    return [this.source, ...this.settings].flatMap(({ warnings = [] }) => warnings);
  }

  /** Where a key's value was given: `two-pools.yaml:4:3`, or the setting that replaced it. */
  locate(path: KeyPath): string {
    const { origin, positionOf } = this.source;
    const overlaps = ({ key }: Setting): boolean =>
      pathOf(key).every((part, depth) => String(path[depth] ?? part) === String(part));
    const setting = path.length > 0 ? this.settings.findLast(overlaps) : undefined;
    if (setting) return this.placeOf(setting);
    return positionOf ? `${origin}:${positionOf(path)}` : origin;
  }

  private placeOf({ origin, isInFile }: Setting): string {
    return isInFile ? origin : `${this.source.origin} (${origin})`;
  }
}

/** `workload.jobs[2].work` and `workload.jobs.2.work` are the same path. */
export function pathOf(key: string): KeyPath {
  return key
    .replace(/\[(\d+)\]/g, '.$1')
    .split('.')
    .map((part) => (/^\d+$/.test(part) ? Number(part) : part));
}

export function keyOf(path: KeyPath): string {
  return path
    .map((part, depth) => (typeof part === 'number' ? `[${part}]` : depth > 0 ? `.${part}` : part))
    .join('');
}

export function valueAt(data: unknown, path: KeyPath): unknown {
  return path.reduce(
    (node, part) => (isContainer(node) && Object.hasOwn(node, part) ? node[part] : undefined),
    data,
  );
}

function isContainer(value: unknown): value is Record<string | number, unknown> {
  return typeof value === 'object' && value !== null;
}

/** A copy that shares whatever it leaves alone. */
function replaceAt(node: unknown, path: KeyPath, value: unknown): unknown {
  if (path.length === 0) return value;
  if (value === null && valueAt(node, path) === undefined) return node;
  const [part, ...rest] = path;
  const child = replaceAt(valueAt(node, [part]), rest, value);
  if (Array.isArray(node)) {
    if (typeof part !== 'number' || part > node.length) {
      throw new RangeError(`the list has no item "${part}"`);
    }
    return child === null ? node.toSpliced(part, 1) : node.toSpliced(part, 1, child);
  }
  const entries = isContainer(node) ? node : {};
  if (child !== null) return { ...entries, [part]: child };
  return Object.fromEntries(Object.entries(entries).filter(([key]) => key !== part));
}

function withAbsolutePaths(data: unknown, directory: string, platform: Platform): unknown {
  return namedFiles(data).reduce(
    (changed, { path, file }) => replaceAt(changed, path, platform.resolve(directory, file)),
    data,
  );
}

export function namedFiles(data: unknown): { path: KeyPath; file: string }[] {
  return FILE_KEYS.flatMap((path) => {
    const file = valueAt(data, path);
    const namesHost = path.includes('topology') && isHost(file);
    return typeof file === 'string' && file !== '' && !namesHost ? { path, file } : [];
  });
}
