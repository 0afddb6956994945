/** The least power of two that is not below a size of 1 or more. */
export function powerOfTwoFor(size: number): number {
  return 1 << (32 - Math.clz32(size - 1));
}
