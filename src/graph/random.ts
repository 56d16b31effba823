export type RandomState = readonly [number, number, number, number];

const TWO_TO_32 = 2 ** 32;

/**
 * A seeded generator, xoshiro128** (Blackman and Vigna). Saved jobs and published seeds depend on its exact
 * output, so neither the generator nor its seeding may ever change.
 */
export class Random {
  // A typed array keeps the words unboxed, which plain fields do not on every build of V8.
  private readonly words = new Int32Array(4);

  /** Every pair of safe integers gives a stream of its own. */
  constructor(seed: number, stream = 0) {
    if (!Number.isSafeInteger(seed) || !Number.isSafeInteger(stream)) {
      throw new RangeError(`A seed and its stream must be safe integers, not ${seed} and ${stream}.`);
    }
    const { words } = this;
    words.set([seed, Math.floor(seed / TWO_TO_32), stream, Math.floor(stream / TWO_TO_32)]);
    // Each round can be undone, so different seeds never share a state.
    for (let round = 0; round < 12; round++) {
      words[round & 3] ^= scramble(words[(round + 3) & 3] + Math.imul(round + 1, 0x9e3779b9));
    }
  }

  static restore(state: ArrayLike<number>): Random {
    const random = new Random(0);
    random.words.set(state);
    return random;
  }

  /** Four signed 32-bit words, from which `restore` goes on. */
  save(): RandomState {
    const { words } = this;
    return [words[0], words[1], words[2], words[3]];
  }

  clone(): Random {
    return Random.restore(this.words);
  }

  /** Takes over another generator's state without allocating. */
  copyFrom(other: Random): void {
    for (let i = 0; i < 4; i++) this.words[i] = other.words[i];
  }

  /** Uniform on the integers from 0 to 2³² − 1. */
  uint32(): number {
    const { words } = this;
    const a = words[0];
    const b = words[1];
    const c = words[2] ^ a;
    const d = words[3] ^ b;
    words[0] = a ^ d;
    words[1] = b ^ c;
    words[2] = c ^ (b << 9);
    words[3] = rotateLeft(d, 11);
    return Math.imul(rotateLeft(Math.imul(b, 5), 7), 9) >>> 0;
  }

  /** Uniform on [0, 1), in steps of 2⁻³². */
  next(): number {
    return this.uint32() / TWO_TO_32;
  }

  /** An integer from 0 to `bound` − 1. It takes exactly one draw, and each chance is within 2⁻³² of even. */
  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }
}

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** MurmurHash3's finaliser: every bit of the input moves every bit of the output. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
