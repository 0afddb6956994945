import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { Sha256 } from '../scenario/platform.js';

const HEX_DIGITS = 16;
const BYTES_GATHERED = 32_768;

/** A running hash of numbers. They are gathered first, since a call into the hash costs more than a job's worth. */
export class Fingerprint {
  private readonly gathered = new DataView(new ArrayBuffer(BYTES_GATHERED));
  private bytes = 0;

  constructor(private readonly hash: Sha256) {}

  add(value: number): void {
    if (this.bytes === BYTES_GATHERED) this.flush();
    // Adding 0 turns -0 into 0, which have different bits.
    this.gathered.setFloat64(this.bytes, value + 0, true);
    this.bytes += 8;
  }

  digest(): string {
    this.flush();
    return bytesToHex(this.hash.digest()).slice(0, HEX_DIGITS);
  }

  private flush(): void {
    this.hash.update(new Uint8Array(this.gathered.buffer, 0, this.bytes));
    this.bytes = 0;
  }
}

export function combineFingerprints(fingerprints: readonly string[]): string {
  if (fingerprints.length === 1) return fingerprints[0];
  return bytesToHex(sha256(utf8ToBytes(fingerprints.join()))).slice(0, HEX_DIGITS);
}
