import type { AccountId } from '../../../graph/lookup.js';
import { ByteColumn, Column } from './column.js';

/** Some ids in the order of their keys: their UTF-8 bytes end to end, and the length of each. */
export interface PackedIds {
  readonly bytes: Uint8Array;
  readonly lengths: Int32Array;
}

const MAX_BYTES_PER_CHARACTER = 3;
const MAX_ASCII = 0x7f;

/**
 * Gives each account id a key, counting from 0. A `Map` would hold at most 2²⁴ ids, in several times the
 * memory, and a long crawl sees more.
 */
export class IdTable {
  private readonly store = new ByteColumn();
  /** All of the store's room. */
  private bytes: Buffer = Buffer.alloc(0);
  /** Id number i is the bytes from `bounds[i]` up to `bounds[i + 1]`. */
  private readonly bounds = new Column();
  private readonly hashes = new Column();
  /** Open addressing, at most half full. A bucket holds a key plus one. */
  private buckets = new Int32Array(256);

  constructor() {
    this.bounds.push(0);
  }

  get size(): number {
    return this.hashes.length;
  }

  keyOf(id: AccountId): number {
    const start = this.reserve(id.length * MAX_BYTES_PER_CHARACTER);
    const { bytes } = this;
    // Most ids are short and ASCII, and for those a loop is quicker than a call to the encoder.
    for (let i = 0; i < id.length; i++) {
      const code = id.charCodeAt(i);
      if (code > MAX_ASCII) return this.intern(start, start + bytes.write(id, start));
      bytes[start + i] = code;
    }
    return this.intern(start, start + id.length);
  }

  keysOf(ids: readonly AccountId[]): number[] {
    return ids.map((id) => this.keyOf(id));
  }

  idOf(key: number): AccountId {
    return this.bytes.toString('utf8', this.bounds.values[key], this.bounds.values[key + 1]);
  }

  pack(firstKey: number): PackedIds {
    const bounds = this.bounds.view(firstKey);
    return {
      bytes: this.bytes.subarray(bounds[0], bounds[bounds.length - 1]),
      lengths: bounds.subarray(1).map((end, i) => end - bounds[i]),
    };
  }

  /** Adds ids that are not in the table yet. */
  unpack({ bytes, lengths }: PackedIds): void {
    let start = this.reserve(bytes.length);
    this.bytes.set(bytes, start);
    for (const length of lengths) {
      this.intern(start, start + length);
      start += length;
    }
  }

  /** Makes room after the last id, and says where that is. */
  private reserve(byteCount: number): number {
    const end = this.bounds.values[this.size];
    if (end + byteCount > this.bytes.length) {
      this.store.growTo(end + byteCount);
      const { buffer, length } = this.store.values;
      this.store.growTo(length);
      this.bytes = Buffer.from(buffer, 0, length);
    }
    return end;
  }

  /** The key of the id that has been written after the last one. It is kept there only if it is new. */
  private intern(start: number, end: number): number {
    const hash = hashOf(this.bytes, start, end);
    const { buckets } = this;
    let bucket = hash & (buckets.length - 1);
    for (; buckets[bucket] !== 0; bucket = (bucket + 1) & (buckets.length - 1)) {
      const key = buckets[bucket] - 1;
      if (this.hashes.values[key] === hash && this.spells(key, start, end)) return key;
    }
    this.hashes.push(hash);
    this.bounds.push(end);
    buckets[bucket] = this.size;
    if (2 * this.size > buckets.length) this.rehash();
    return this.size - 1;
  }

  private spells(key: number, start: number, end: number): boolean {
    const offset = this.bounds.values[key] - start;
    if (this.bounds.values[key + 1] !== end + offset) return false;
    for (let i = start; i < end; i++) if (this.bytes[i] !== this.bytes[i + offset]) return false;
    return true;
  }

  private rehash(): void {
    const buckets = new Int32Array(2 * this.buckets.length);
    for (let key = 0; key < this.size; key++) {
      let bucket = this.hashes.values[key] & (buckets.length - 1);
      while (buckets[bucket] !== 0) bucket = (bucket + 1) & (buckets.length - 1);
      buckets[bucket] = key + 1;
    }
    this.buckets = buckets;
  }
}

/** FNV-1a, with its high bits folded into the low ones that choose the bucket. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash ^ (hash >>> 15);
}
