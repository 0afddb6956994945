/** Makes a user's policy from what was given, checks its form, and finds the parts of it that would go unused. */
import { InputError, messageOf } from '../support/errors.js';
import { likelyWord, simplified } from '../support/likely-word.js';
import type { Warning } from '../support/warning.js';
import { eitherOf, quote } from '../support/words.js';
import type { Policy, PolicySource } from './policy.js';

/** Every part that a policy may have besides its name, and what `typeof` must say of it. */
const PARTS = {
  home: 'function',
  fork: 'function',
  priority: 'function',
} as const satisfies Record<Exclude<keyof Policy, 'name'>, 'function' | 'object'>;

type Part = keyof typeof PARTS;
const PART_NAMES = Object.keys(PARTS) as Part[];

export interface NamedPolicy extends Policy {
  name: string;
  /** About what its author wrote in vain. They do not name the file, since a sweep stores runs by its content. */
  warnings(): Warning[];
  /** The message of an error that its code threw, with the line if that is known. */
  describe(error: unknown): string;
}

/** What is known of a policy that came from a file. */
export interface PolicyModule {
  exports: object;
  describe(error: unknown): string;
}

/** A policy from a module, which another thread can import by that URL. */
export type LoadedPolicy = (() => NamedPolicy) & { url: string };

export function urlOf(source: PolicySource): string | undefined {
  return typeof source === 'function' ? (source as Partial<LoadedPolicy>).url : undefined;
}

const checked = new WeakSet<Policy>();

/** Makes the policy if it was given as a function, and checks its form. */
export function instantiate(
  source: PolicySource,
  fallbackName = 'custom',
  { exports, describe }: PolicyModule = { exports: {}, describe: messageOf },
): NamedPolicy {
  let policy: Policy;
  try {
    policy = (typeof source === 'function' ? source() : source) ?? {};
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`policy "${fallbackName}" could not be made: ${describe(error)}`);
  }
  if (checked.has(policy)) return policy as NamedPolicy;

  const name = typeof policy.name === 'string' ? policy.name : fallbackName;
  const unused = (): string[] => [...mistypedParts(policy), ...exportsLeftOut(policy, exports)];
  const given = PART_NAMES.filter((part) => policy[part] !== undefined);
  if (given.length === 0 || !given.every((part) => canBe(part, policy[part]))) {
    const rule = `policy "${name}" must have a function named ${eitherOf(PART_NAMES)}`;
    throw new InputError([rule, ...unused()].join('; '));
  }
  const named: NamedPolicy = {
    ...Object.fromEntries(given.map((part) => [part, boundTo(policy, policy[part])])),
    name,
    warnings: () => unused().map((message) => ({ code: 'ignored-key', message })),
    describe,
  };
  checked.add(named);
  return named;
}

function canBe(part: Part, value: unknown): boolean {
  return value !== null && typeof value === PARTS[part];
}

function boundTo(policy: Policy, part: unknown): unknown {
  return typeof part === 'function' ? part.bind(policy) : part;
}

/** A policy may have helpers, so a name is only suspect if it resembles that of a part which is missing. */
function mistypedParts(policy: Policy): string[] {
  const missing = PART_NAMES.filter((part) => policy[part] === undefined);
  return membersOf(policy).flatMap(([key, value]) => {
    const meant = missing.find((part) => canBe(part, value) && resembles(key, part));
    return meant ? `the policy's ${quote(key)} is never used by that name; did you mean "${meant}"?` : [];
  });
}

/** A default export is the whole policy, whatever else the module exports. */
function exportsLeftOut(policy: Policy, exports: object): string[] {
  if (policy === exports) return [];
  return membersOf(exports).flatMap(([key, value]) => {
    const part = PART_NAMES.find((each) => canBe(each, value) && resembles(key, each));
    if (!part || policy[part] !== undefined) return [];
    return (
      `the policy's export ${quote(key)} has no effect beside a default export; ` +
      `put it in the default export's policy, as "${part}"`
    );
  });
}

/** With the methods of a class, and without calling a getter of one. */
function membersOf(holder: object): [string, unknown][] {
  const inherited = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(holder) ?? {}));
  return [...Object.entries(holder), ...inherited.map(([key, { value }]): [string, unknown] => [key, value])];
}

/** The first letter must agree, or `work` and `sort` would pass for `fork`. */
function resembles(key: string, part: Part): boolean {
  const typed = simplified(key);
  return typed.includes(part) || (typed[0] === part[0] && likelyWord(key, [part]) !== undefined);
}
