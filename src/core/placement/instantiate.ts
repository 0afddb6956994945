/** Makes a user's policy from what was given, checks its form, and finds the parts of it that would go unused. */
import { InputError, messageOf } from '../support/errors.js';
import { likelyWord, simplified } from '../support/likely-word.js';
import type { Warning } from '../support/warning.js';
import { allOf, quote } from '../support/words.js';
import type { Policy, PolicyFactory, PolicyParams, PolicySource } from './policy.js';

/** Every part that a policy may have besides its name, and what `typeof` must say of it. */
const PARTS = {
  home: 'function',
  fork: 'function',
  priority: 'function',
  pool: 'object',
  coordinator: 'object',
} as const satisfies Record<Exclude<keyof Policy, 'name'>, 'function' | 'object'>;

type Part = keyof typeof PARTS;
const PART_NAMES = Object.keys(PARTS) as Part[];
const HANDLER_NAMES = {
  pool: ['start', 'message', 'timer', 'changed'],
  coordinator: ['start', 'message', 'timer'],
} as const;

export interface NamedPolicy extends Policy {
  name: string;
  /** About what its author wrote in vain. They do not name the file, since a sweep stores runs by its content. */
  warnings(): Warning[];
  /** The names of the params that it is known never to read. */
  unreadParams: string[];
  /** The message of an error that its code threw, with the line if that is known. */
  describe(error: unknown): string;
}

/** What is known of a policy that came from a file. */
export interface PolicyModule {
  exports: object;
  describe(error: unknown): string;
}

/** A policy from a module, which another thread can import by that URL. */
export type LoadedPolicy = ((params?: PolicyParams) => NamedPolicy) & { url: string };

export function urlOf(source: PolicySource): string | undefined {
  return typeof source === 'function' ? (source as Partial<LoadedPolicy>).url : undefined;
}

const checked = new WeakSet<Policy>();

/** Makes the policy if it was given as a function, and checks its form. */
export function instantiate(
  source: PolicySource,
  params?: PolicyParams,
  fallbackName = 'custom',
  { exports, describe }: PolicyModule = { exports: {}, describe: messageOf },
): NamedPolicy {
  const unread = new Set(Object.keys(params ?? {}));
  let policy: Policy;
  try {
    policy = (typeof source === 'function' ? callFactory(source, params, unread) : source) ?? {};
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`policy "${fallbackName}" could not be made: ${describe(error)}`);
  }
  if (checked.has(policy)) return policy as NamedPolicy;

  const name = typeof policy.name === 'string' ? policy.name : fallbackName;
  const unused = (): string[] => [
    ...mistypedParts(policy),
    ...strayHandlers(policy),
    ...exportsLeftOut(policy, exports),
  ];
  const given = PART_NAMES.filter((part) =>
    PARTS[part] === 'object' ? hasHandlers(policy, part) : policy[part] !== undefined,
  );
  if (given.length === 0 || !given.every((part) => canBe(part, policy[part]))) {
    const rule = `policy "${name}" must have a function named home, fork or priority, or handlers under pool or coordinator`;
    throw new InputError([rule, ...unused()].join('; '));
  }
  const named: NamedPolicy = {
    ...Object.fromEntries(given.map((part) => [part, boundTo(policy, policy[part])])),
    name,
    warnings: () => unused().map((message) => ({ code: 'ignored-key', message })),
    unreadParams: [...unread],
    describe,
  };
  checked.add(named);
  return named;
}

/** The text of a function that has no argument, or takes it apart at once, and so cannot read it later. */
const KEEPS_NO_ARGUMENT = /^[\w$\s]*\(\s*(\{|\)(?!\s*\{\s*\[native code))/;

/** Takes out of `unread` each param that the factory reads, or might read later. */
function callFactory(factory: PolicyFactory, params: PolicyParams | undefined, unread: Set<string>): Policy {
  // A factory whose argument has a default of its own keeps that when the scenario has no params.
  if (unread.size === 0) return factory.length > 0 ? factory({}) : (factory as () => Policy)();
  const copy = structuredClone(params as PolicyParams);
  if (!KEEPS_NO_ARGUMENT.test(String(factory))) {
    unread.clear();
    return factory(copy);
  }
  const get = (target: PolicyParams, name: string): unknown => {
    unread.delete(name);
    return target[name];
  };
  return factory(new Proxy(copy, { get }));
}

/** A policy may have a helper of its own that is named `pool`, so only the handlers' names count. */
function hasHandlers(policy: Policy, part: Part): boolean {
  const handlers = policy[part] as Record<string, unknown> | undefined;
  const names: readonly string[] = HANDLER_NAMES[part as keyof typeof HANDLER_NAMES];
  return canBe(part, handlers) && names.some((name) => typeof handlers?.[name] === 'function');
}

/** Handlers may have helpers too, so again a name is only suspect if it resembles that of a handler. */
function strayHandlers(policy: Policy): string[] {
  return (['pool', 'coordinator'] as const).flatMap((part) => {
    const handlers = policy[part] as Record<string, unknown> | undefined;
    if (typeof handlers === 'function') {
      return `the policy's "${part}" is a function, and is never called; make it an object of handlers`;
    }
    if (!handlers || typeof handlers !== 'object') return [];
    const known: readonly string[] = HANDLER_NAMES[part];
    return membersOf(handlers).flatMap(([key, value]) => {
      const isUsed = known.includes(key) && (typeof value === 'function' || value === undefined);
      const meant = HANDLER_NAMES.pool.find((name) => resembles(key, name));
      const isHelper = !meant || (key !== meant && (typeof value !== 'function' || meant in handlers));
      if (isUsed || isHelper) return [];
      return `the policy's ${quote(`${part}.${key}`)} is never called; the handlers of a ${part} are functions named ${allOf(known)}`;
    });
  });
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
    const meant = missing.find((part) => looksLike(part, key, value));
    return meant ? `the policy's ${quote(key)} is never used by that name; did you mean "${meant}"?` : [];
  });
}

/** A default export is the whole policy, whatever else the module exports. */
function exportsLeftOut(policy: Policy, exports: object): string[] {
  if (policy === exports) return [];
  return membersOf(exports).flatMap(([key, value]) => {
    const part = PART_NAMES.find((each) => looksLike(each, key, value));
    if (!part || policy[part] !== undefined) return [];
    return (
      `the policy's export ${quote(key)} has no effect beside a default export; ` +
      `put it in the default export's policy, as "${part}"`
    );
  });
}

function looksLike(part: Part, key: string, value: unknown): boolean {
  const hasForm = PARTS[part] === 'object' ? hasHandlers({ [part]: value }, part) : canBe(part, value);
  return hasForm && resembles(key, part);
}

/** With the methods of a class, and without calling a getter of one. */
function membersOf(holder: object): [string, unknown][] {
  const inherited = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(holder) ?? {}));
  return [...Object.entries(holder), ...inherited.map(([key, { value }]): [string, unknown] => [key, value])];
}

/** The first letter must agree, or `work` and `sort` would pass for `fork`. */
function resembles(key: string, part: string): boolean {
  const typed = simplified(key);
  return typed.includes(part) || (typed[0] === part[0] && likelyWord(key, [part]) !== undefined);
}
