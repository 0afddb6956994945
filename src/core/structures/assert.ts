/** Stops at a mistake in numapool itself. Give a constant message, which costs nothing while the condition holds. */
export function assert(condition: boolean, message: string): asserts condition {
  if (condition === false) throw new Error(`Assertion failed: ${message}`);
}
