const FIRST_CAPACITY = 256;

/** To copy more than this would hold up the event loop. */
const MOST_COPIED_BYTES = 2 ** 23;
/** The most that Node 20 can reserve for one buffer. Only addresses are reserved, which cost no memory. */
const RESERVED_BYTES = 2 ** 32;

/** Node 20 has growable buffers, but the types of ES2023 do not. */
type GrowableBuffer = SharedArrayBuffer & { maxByteLength: number; grow(bytes: number): void };
const GrowableBuffer = SharedArrayBuffer as unknown as new (
  bytes: number,
  options?: object,
) => GrowableBuffer;

interface ArrayType<Values> {
  new (buffer: SharedArrayBuffer, offset: number, length: number): Values;
  readonly BYTES_PER_ELEMENT: number;
}

/**
 * A growing typed array, zero until written. Its memory is shared, so a worker thread can read the part that
 * no longer changes without a copy being made.
 */
class GrowingArray<Values extends Int32Array | Uint8Array | Float64Array> {
  values: Values;
  length = 0;

  constructor(private readonly type: ArrayType<Values>) {
    this.values = this.allocate(FIRST_CAPACITY);
  }

  push(value: number): void {
    this.growTo(this.length + 1);
    this.values[this.length - 1] = value;
  }

  append(values: ArrayLike<number>): void {
    this.growTo(this.length + values.length);
    this.values.set(values, this.length - values.length);
  }

  growTo(length: number): void {
    if (length > this.values.length) this.enlarge(Math.max(length, 2 * this.values.length));
    if (length > this.length) this.length = length;
  }

  view(from = 0): Values {
    return this.values.subarray(from, this.length) as Values;
  }

  private enlarge(capacity: number): void {
    const buffer = this.values.buffer as GrowableBuffer;
    const bytes = capacity * this.type.BYTES_PER_ELEMENT;
    if (bytes <= buffer.maxByteLength) {
      buffer.grow(bytes);
      this.values = new this.type(buffer, 0, capacity);
      return;
    }
    const larger = this.allocate(capacity);
    larger.set(this.view());
    this.values = larger;
  }

  private allocate(capacity: number): Values {
    return new this.type(bufferOf(capacity * this.type.BYTES_PER_ELEMENT), 0, capacity);
  }
}

/** A large buffer can grow in place, unless the system will not reserve the addresses. */
function bufferOf(bytes: number): SharedArrayBuffer {
  try {
    if (bytes > MOST_COPIED_BYTES) return new GrowableBuffer(bytes, { maxByteLength: RESERVED_BYTES });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return new SharedArrayBuffer(bytes);
}

export class Column extends GrowingArray<Int32Array> {
  constructor() {
    super(Int32Array);
  }
}

export class ByteColumn extends GrowingArray<Uint8Array> {
  constructor() {
    super(Uint8Array);
  }
}

export class FloatColumn extends GrowingArray<Float64Array> {
  constructor() {
    super(Float64Array);
  }
}
