/**
 * One direction between two threads that take turns. A letter is a row of numbers in shared memory. What is not
 * a number, and numbers that do not fit, go as a parcel through a MessagePort.
 */
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { yieldWhile } from './yielding.js';

const CAPACITY = 32_768;
const HEADER_BYTES = 64;
// Positions in the header.
const LETTERS_POSTED = 0;
const READER_SLEEPS = 1;
const HAS_PARCEL = 2;

interface Parcel {
  objects: unknown[];
  numbers: Float64Array | null;
}

export function mailboxMemory(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + 8 * CAPACITY);
}

export class Sender {
  bytes = 0;
  private readonly header: Int32Array;
  private readonly shared: Float64Array;
  private draft = new Float64Array(1024);
  private length = 0;
  private objects: unknown[] = [];

  constructor(
    memory: SharedArrayBuffer,
    private readonly port: MessagePort,
  ) {
    this.header = new Int32Array(memory, 0, HEADER_BYTES / 4);
    this.shared = new Float64Array(memory, HEADER_BYTES);
  }

  push(value: number): void {
    if (this.length === this.draft.length) this.grow();
    this.draft[this.length++] = value;
  }

  enclose(object: unknown): void {
    this.objects.push(object);
  }

  /** The reader must be done with the letter before. */
  post(): void {
    const { header, shared, draft, length, objects } = this;
    const fits = length <= CAPACITY;
    const hasParcel = !fits || objects.length > 0;
    if (fits) for (let index = 0; index < length; index++) shared[index] = draft[index];
    if (hasParcel) {
      this.port.postMessage({ objects, numbers: fits ? null : draft.slice(0, length) } satisfies Parcel);
      this.bytes += JSON.stringify(objects).length;
      this.objects = [];
    }
    this.bytes += 8 * length;
    this.length = 0;
    header[HAS_PARCEL] = hasParcel ? 1 : 0;
    Atomics.add(header, LETTERS_POSTED, 1);
    if (Atomics.load(header, READER_SLEEPS) === 1) Atomics.notify(header, LETTERS_POSTED);
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.length);
    larger.set(this.draft);
    this.draft = larger;
  }
}

export class Receiver {
  millisecondsWaited = 0;
  private readonly header: Int32Array;
  private readonly shared: Float64Array;
  private numbers: Float64Array;
  private position = 0;
  private objects: unknown[] = [];
  private objectsTaken = 0;
  private lettersOpened = 0;

  /** With `yields`, it stays awake for a while when it waits. */
  constructor(
    memory: SharedArrayBuffer,
    private readonly port: MessagePort,
    private readonly yields: boolean,
  ) {
    this.header = new Int32Array(memory, 0, HEADER_BYTES / 4);
    this.shared = new Float64Array(memory, HEADER_BYTES);
    this.numbers = this.shared;
  }

  /** Opens the next letter. False if none came in time. */
  open(milliseconds: number): boolean {
    if (!this.arrives(milliseconds)) return false;
    this.lettersOpened = (this.lettersOpened + 1) | 0;
    this.position = 0;
    this.numbers = this.shared;
    if (this.header[HAS_PARCEL] === 1) {
      const parcel: Parcel = receiveMessageOnPort(this.port)?.message;
      this.numbers = parcel.numbers ?? this.shared;
      this.objects = parcel.objects;
      this.objectsTaken = 0;
    }
    return true;
  }

  /** The next number. V8 keeps a whole one as an integer only if it is told that it is one. */
  shift(): number {
    const value = this.shiftReal();
    return (value | 0) === value ? value | 0 : value;
  }

  /** The same for a time or an amount of work, which is seldom a small whole number. */
  shiftReal(): number {
    return this.numbers[this.position++];
  }

  takeEnclosed(): unknown {
    return this.objects[this.objectsTaken++];
  }

  private arrives(milliseconds: number): boolean {
    if (Atomics.load(this.header, LETTERS_POSTED) !== this.lettersOpened) return true;
    const startedAt = performance.now();
    const hasArrived = this.wait(milliseconds);
    this.millisecondsWaited += performance.now() - startedAt;
    return hasArrived;
  }

  private wait(milliseconds: number): boolean {
    const { header, lettersOpened } = this;
    if (this.yields && yieldWhile(header, LETTERS_POSTED, lettersOpened)) return true;
    Atomics.store(header, READER_SLEEPS, 1);
    Atomics.wait(header, LETTERS_POSTED, lettersOpened, milliseconds);
    Atomics.store(header, READER_SLEEPS, 0);
    return Atomics.load(header, LETTERS_POSTED) !== lettersOpened;
  }
}
