import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import seedrandom from 'seedrandom';
import { log } from './math.js';

/** Gives a uniform draw from [0, 1) at each call. */
export type Random = () => number;

/** One of a replication's independent streams. The hash keeps similar seeds from giving similar streams. */
export function randomStream(seed: number, replication: number, name: string): Random {
  return seedrandom.alea(bytesToHex(sha256(utf8ToBytes(`${seed}/${replication}/${name}`)))).double;
}

export function exponential(uniform: number, mean: number): number {
  return -mean * log(1 - uniform);
}

/** A job's key: 32 random bits that stand for all the draws of its threads. */
export function jobKey(uniform: number): number {
  return (uniform * 2 ** 32) | 0;
}

/**
 * A uniform draw that depends on its arguments alone. A pool can make it on any worker, in any order, and how
 * many threads one job gets never shifts the draws of another.
 */
export function threadDraw(key: number, thread: number, phase: number, draw: number): number {
  return (scramble(scramble(scramble(key ^ scramble(thread)) + phase) + draw) >>> 0) / 2 ** 32;
}

/** A one-to-one mix of 32 bits, with the constants of MurmurHash3's finalizer. */
function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
