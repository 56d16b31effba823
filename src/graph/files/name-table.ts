import { Buffer } from 'node:buffer';

const EMPTY = -1;

/**
 * Numbers the names of nodes as they are first met. It is a hash table over one pool of bytes, since a `Map`
 * takes several times the memory, stops at 16 million entries, and keeps alive the text that its keys came from.
 */
export class NameTable {
  size = 0;
  private pool = Buffer.alloc(1 << 16);
  /** Name i is the UTF-8 in `pool` from `starts[i]` up to `starts[i + 1]`. */
  private starts = new Uint32Array(1 << 10);
  private slots = new Int32Array(1 << 11).fill(EMPTY);

  numberOf(name: string): number {
    const slot = this.slotOf(name);
    if (this.slots[slot] !== EMPTY) return this.slots[slot];
    this.slots[slot] = this.size++;
    if (this.size + 1 === this.starts.length) this.grow();
    return this.size - 1;
  }

  has(name: string): boolean {
    return this.slots[this.slotOf(name)] !== EMPTY;
  }

  nameOf(number: number): string {
    return this.pool.toString('utf8', this.starts[number], this.starts[number + 1]);
  }

  /** The numbers in the order of their names: shorter first, so that whole numbers ascend. */
  sorted(): Int32Array {
    const { size } = this;
    const numbers = new Int32Array(size).map((_, number) => number);
    // Whole numbers sort several times faster as keys that carry their name's number along.
    const keys = new Float64Array(size);
    for (let number = 0; number < size; number++) {
      keys[number] = this.wholeValueOf(number) * size + number;
      if (!Number.isSafeInteger(keys[number])) return numbers.sort((a, b) => this.compare(a, b));
    }
    keys.sort();
    return numbers.map((place) => keys[place] % size);
  }

  /** NaN unless the name is a whole number with no leading zero. */
  private wholeValueOf(number: number): number {
    const { pool, starts } = this;
    let value = 0;
    for (let i = starts[number]; i < starts[number + 1]; i++) {
      const digit = pool[i] - 0x30;
      if (digit < 0 || digit > 9 || (value === 0 && i > starts[number])) return Number.NaN;
      value = 10 * value + digit;
    }
    return value;
  }

  /** The slot that holds a name, or the empty one that would. */
  private slotOf(name: string): number {
    // The name is written where it would be kept, and left there to be overwritten if it is not.
    this.append(name);
    const { slots, size } = this;
    let slot = this.firstSlot(size);
    while (slots[slot] !== EMPTY && this.compare(slots[slot], size) !== 0)
      slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private append(name: string): void {
    const start = this.starts[this.size];
    const needed = start + 3 * name.length;
    if (needed > this.pool.length) this.pool = Buffer.concat([this.pool], Math.ceil(1.5 * needed));
    const { pool } = this;
    let ascii = 0;
    for (; ascii < name.length && name.charCodeAt(ascii) < 0x80; ascii++) {
      pool[start + ascii] = name.charCodeAt(ascii);
    }
    this.starts[this.size + 1] = start + (ascii === name.length ? ascii : pool.write(name, start));
  }

  private compare(a: number, b: number): number {
    const { pool, starts } = this;
    const length = starts[a + 1] - starts[a];
    let order = length - (starts[b + 1] - starts[b]);
    for (let i = 0; order === 0 && i < length; i++) order = pool[starts[a] + i] - pool[starts[b] + i];
    return order;
  }

  /** FNV-1a, with its high bits folded down. */
  private firstSlot(number: number): number {
    const { pool, starts } = this;
    let hash = 0x811c9dc5 | 0;
    for (let i = starts[number]; i < starts[number + 1]; i++) hash = Math.imul(hash ^ pool[i], 0x01000193);
    return (hash ^ (hash >>> 15)) & (this.slots.length - 1);
  }

  private grow(): void {
    const starts = new Uint32Array(2 * this.starts.length);
    starts.set(this.starts);
    this.starts = starts;
    const slots = new Int32Array(2 * starts.length).fill(EMPTY);
    this.slots = slots;
    for (let number = 0; number < this.size; number++) {
      let slot = this.firstSlot(number);
      while (slots[slot] !== EMPTY) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = number;
    }
  }
}
