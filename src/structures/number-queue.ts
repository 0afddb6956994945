import { Ring } from './ring.js';

const CHUNK_BYTES = 65_536;
/** A first byte below these is the number itself. These say what follows. */
const UINT32 = 254;
const FLOAT64 = 255;
const LONGEST = 9;

/** A first-in, first-out queue of numbers that keeps each exactly, in one, five or nine bytes. */
export class NumberQueue {
  private readonly chunks = new Ring<DataView>();
  private writeAt = CHUNK_BYTES;
  private readAt = 0;

  push(value: number): void {
    if (this.writeAt + LONGEST > CHUNK_BYTES) {
      this.chunks.push(new DataView(new ArrayBuffer(CHUNK_BYTES)));
      this.writeAt = 0;
    }
    const chunk = this.chunks.at(this.chunks.length - 1);
    const tag = Object.is(value >>> 0, value) ? Math.min(value, UINT32) : FLOAT64;
    chunk.setUint8(this.writeAt, tag);
    if (tag === UINT32) chunk.setUint32(this.writeAt + 1, value);
    if (tag === FLOAT64) chunk.setFloat64(this.writeAt + 1, value);
    this.writeAt += bytesOf(tag);
  }

  /** The caller makes sure that there is one. */
  shift(): number {
    if (this.readAt + LONGEST > CHUNK_BYTES) {
      this.chunks.shift();
      this.readAt = 0;
    }
    const chunk = this.chunks.at(0);
    const tag = chunk.getUint8(this.readAt);
    const at = this.readAt + 1;
    this.readAt += bytesOf(tag);
    return tag === FLOAT64 ? chunk.getFloat64(at) : tag === UINT32 ? chunk.getUint32(at) : tag;
  }
}

function bytesOf(tag: number): number {
  return tag === FLOAT64 ? LONGEST : tag === UINT32 ? 5 : 1;
}
