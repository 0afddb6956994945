import { assert } from './assert.js';
import { Ring } from './ring.js';

const CHUNK_BYTES = 2048;
/** A first byte below these is the number itself. These say what follows. */
const INT32 = 254;
const FLOAT64 = 255;
const LONGEST = 9;

/** A first-in, first-out queue of numbers that keeps each exactly, in one, five or nine bytes. */
export class NumberQueue {
  length = 0;
  private readonly unread = new Ring<DataView>();
  private writing: DataView = new DataView(new ArrayBuffer(CHUNK_BYTES));
  private reading = this.writing;
  private writeAt = 0;
  private readAt = 0;

  push(value: number): void {
    if (this.writeAt + LONGEST > CHUNK_BYTES) this.addChunk();
    const { writing, writeAt } = this;
    const isInteger = Object.is(value | 0, value);
    const tag = isInteger ? Math.min(value >>> 0, INT32) : FLOAT64;
    writing.setUint8(writeAt, tag);
    if (tag === INT32) writing.setInt32(writeAt + 1, value, true);
    if (tag === FLOAT64) writing.setFloat64(writeAt + 1, value, true);
    this.writeAt += bytesOf(tag);
    this.length++;
  }

  shift(): number {
    assert(this.length > 0, 'the queue has a number');
    if (this.readAt + LONGEST > CHUNK_BYTES) {
      this.reading = this.unread.shift();
      this.readAt = 0;
    }
    const { reading, readAt } = this;
    const tag = reading.getUint8(readAt);
    this.readAt += bytesOf(tag);
    this.length--;
    if (tag === FLOAT64) return reading.getFloat64(readAt + 1, true);
    return tag === INT32 ? reading.getInt32(readAt + 1, true) : tag;
  }

  private addChunk(): void {
    this.writing = new DataView(new ArrayBuffer(CHUNK_BYTES));
    this.writeAt = 0;
    this.unread.push(this.writing);
  }
}

function bytesOf(tag: number): number {
  return tag === FLOAT64 ? LONGEST : tag === INT32 ? 5 : 1;
}
