import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import seedrandom from 'seedrandom';

/** Gives a uniform draw from [0, 1) at each call. */
export type Random = () => number;

/** One of a replication's independent streams. The hash keeps similar seeds from giving similar streams. */
export function randomStream(seed: number, replication: number, name: string): Random {
  return seedrandom.alea(bytesToHex(sha256(utf8ToBytes(`${seed}/${replication}/${name}`)))).double;
}
