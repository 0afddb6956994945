/**
 * Logarithms and powers that are the same in every JavaScript engine. The language leaves the last bit of `Math.log`,
 * `**` and their kin open, and Node 20, Node 24, Chromium and Firefox do differ. These give Node 20's bits.
 */
import stdlibExp from '@stdlib/math-base-special-exp';
import stdlibExpm1 from '@stdlib/math-base-special-expm1';
import stdlibLog from '@stdlib/math-base-special-ln';
import stdlibLog1p from '@stdlib/math-base-special-log1p';
import stdlibPow from '@stdlib/math-base-special-pow';
// @ts-expect-error It has no types. It writes a base-2 logarithm as a short head and a small tail.
import splitLog2 from '@stdlib/math-base-special-pow/lib/log2ax.js';
// @ts-expect-error It has no types. It is the polynomial in fdlibm's approximation of exp.
import expPolynomial from '@stdlib/math-base-special-pow/lib/polyval_p.js';

export const exp: (x: number) => number = stdlibExp;
export const expm1: (x: number) => number = stdlibExpm1;
export const log: (x: number) => number = stdlibLog;
export const log1p: (x: number) => number = stdlibLog1p;

/** Past this, a result is close to overflow or underflow. */
const MOST_BINARY_EXPONENT = 1000;
const LN2_HEAD = 0.6931471824645996;
const LN2_TAIL = -1.904654299957768e-9;

const log2Parts = [0, 0];
const bits = new DataView(new ArrayBuffer(8));

/**
 * Node 20 and stdlib both follow fdlibm, but Node 20 groups one division differently, which changes one result in
 * twenty. Published fingerprints rest on its bits, so stdlib gives only the logarithm and the special cases.
 */
export function pow(base: number, exponent: number): number {
  if (base < 0 && Number.isInteger(exponent)) return (exponent % 2 === 0 ? 1 : -1) * pow(-base, exponent);
  const isPlain = exponent === 2 || exponent === 0.5 || Math.abs(exponent) === 1;
  if (isPlain || !(base > 0 && base < Infinity && Math.abs(exponent) < 2 ** 31))
    return stdlibPow(base, exponent);

  bits.setFloat64(0, base);
  splitLog2(log2Parts, base, bits.getInt32(0));
  const short = headOf(exponent);
  const head = short * log2Parts[0];
  const tail = (exponent - short) * log2Parts[0] + exponent * log2Parts[1];
  const size = Math.abs(head + tail);
  if (size > MOST_BINARY_EXPONENT) return stdlibPow(base, exponent);
  const whole = headOf(size) > 0.5 ? Math.sign(head + tail) * Math.round(size) : 0;
  return twoToFraction(head - whole, tail) * twoToWhole(whole);
}

/** The leading 21 bits, so that the product of two heads is exact. */
function headOf(value: number): number {
  bits.setFloat64(0, value);
  bits.setInt32(4, 0);
  return bits.getFloat64(0);
}

function twoToWhole(whole: number): number {
  bits.setInt32(0, (whole + 1023) << 20);
  bits.setInt32(4, 0);
  return bits.getFloat64(0);
}

/** 2^(head + tail), for a sum from -0.5 to 0.5. The order of every operation decides the last bit. */
function twoToFraction(head: number, tail: number): number {
  const short = headOf(head + tail);
  const large = short * LN2_HEAD;
  const small = (tail - (short - head)) * Math.LN2 + short * LN2_TAIL;
  const x = large + small;
  const lost = small - (x - large);
  const series = x - x * x * expPolynomial(x * x);
  return 1 - ((x * series) / (series - 2 - (lost + x * lost)) - x);
}

/** The exponent of a positive number in scientific notation: 2 for 345, and -1 for 0.5. */
export function decimalExponent(value: number): number {
  return Number.isFinite(value) ? Number(value.toExponential().split('e')[1]) : value;
}
