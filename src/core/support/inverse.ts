/** Where a rising function has this value, by bisection, or else the nearer end of the range. */
export function inverse(rising: (x: number) => number, value: number, low: number, high: number): number {
  if (rising(low) >= value) return low;
  if (rising(high) <= value) return high;
  const middle = (low + high) / 2;
  if (high - low < 1e-12 * Math.max(1, Math.abs(middle))) return middle;
  return rising(middle) < value ? inverse(rising, value, middle, high) : inverse(rising, value, low, middle);
}
