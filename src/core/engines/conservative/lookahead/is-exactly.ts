/** Unlike `instanceof`, false for a subclass, which may break what was proved of the class itself. */
export function isExactly<Instance>(
  value: unknown,
  Class: new (...parts: never[]) => Instance,
): value is Instance {
  return Object.getPrototypeOf(value) === Class.prototype;
}
