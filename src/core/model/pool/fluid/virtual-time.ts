import type { FinishTag } from '../entities.js';

/** A thread that lacks no more than this part of a tick has had its work. */
const TOLERANCE = 1e-6;
/** 2^52. Any double of at least 1 is whole when multiplied by this. */
const WHOLE_SCALE = 0x10_0000_0000_0000;

/**
 * The work that a thread would have had if it had been in the pool from the start. One double cannot hold that
 * to a millionth of a tick past the first few thousand time units, so it is kept as whole ticks and a fraction,
 * and the rate as a ratio of whole numbers.
 */
export class VirtualTime {
  whole = 0;
  fraction = 0;
  /** The real time at which it had that value. */
  asOf = 0;
  /** The rate: it gains `work` ticks in every `period` ticks of real time. */
  private work = 1;
  private period = 1;

  setRate(work: number, period: number): void {
    this.work = work;
    this.period = period;
  }

  /** The same, slowed by a factor that is no ratio of small numbers. Scaling makes both terms whole, and loses no bit. */
  setSlowedRate(work: number, period: number, slowdown: number): void {
    this.setRate(work * WHOLE_SCALE, period * slowdown * WHOLE_SCALE);
  }

  advanceTo(time: number): void {
    const { work, period } = this;
    const elapsed = time - this.asOf;
    this.asOf = time;
    if (work === period) {
      this.whole += elapsed;
      return;
    }
    const gained = Math.floor((elapsed * work) / period);
    const fraction = this.fraction + productDifference(elapsed, work, gained, period) / period;
    const carry = Math.floor(fraction);
    this.whole += gained + carry;
    this.fraction = fraction - carry;
  }

  /** Its value at a later time, if the rate holds until then. */
  at(time: number): VirtualTime {
    if (time === this.asOf) return this;
    const later = Object.assign(new VirtualTime(), this);
    later.advanceTo(time);
    return later;
  }

  /** The work that is left until a tag, rounded up to whole ticks. */
  workUntil({ whole, fraction }: FinishTag): number {
    return whole - this.whole + Math.ceil(fraction - this.fraction - TOLERANCE);
  }

  /** The first whole tick of real time by which it reaches a tag that lies ahead, if the rate holds. */
  timeOf(tag: FinishTag): number {
    const { work, period } = this;
    if (work === period) return this.asOf + this.workUntil(tag);
    const whole = tag.whole - this.whole;
    const roughly = Math.floor((whole * period) / work);
    const fraction = tag.fraction - this.fraction - TOLERANCE;
    const rest = (productDifference(whole, period, roughly, work) + fraction * period) / work;
    return this.asOf + (roughly + Math.ceil(rest));
  }
}

/** a × b − c × d for nearly equal products of whole numbers. Of large ones, plain arithmetic leaves only rounding errors. */
function productDifference(a: number, b: number, c: number, d: number): number {
  if (Math.abs(a * b) < WHOLE_SCALE) return a * b - c * d;
  return a * b - c * d + (productError(a, b) - productError(c, d));
}

/** What rounding takes from a × b, exactly, by Dekker's method: the products of half-length parts are exact. */
function productError(a: number, b: number): number {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The number, rounded to its leading 26 bits. The factor is 2^27 + 1. */
function highHalf(value: number): number {
  const scaled = value * 0x800_0001;
  return scaled - (scaled - value);
}
