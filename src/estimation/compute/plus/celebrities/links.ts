import { type EdgeRule, MUTUAL, OUT, reversed } from '../../../../graph/lookup.js';
import type { CelebrityEvidence } from '../../../evidence/celebrities.js';
import type { Adjacency } from '../ranked-graph.js';

/** A set of celebrities, as a bit for each one's index in the evidence. */
export type Bits = Int32Array;

/** The links among the celebrities, from their own follows and from pair tests. */
export class CelebrityLinks implements Adjacency {
  readonly count: number;
  readonly offsets: Uint32Array;
  readonly targets: Int32Array;
  readonly directions: Uint8Array;
  /** Each celebrity's neighbours among the others. */
  readonly sets: readonly Bits[];
  private readonly matrix: Uint8Array;
  private readonly tested: Uint8Array;

  constructor({ accounts, links }: CelebrityEvidence, rule: EdgeRule | undefined) {
    const count = accounts.length;
    const indexOf = new Map(accounts.map(({ lookup }, celebrity) => [lookup, celebrity]));
    const matrix = new Uint8Array(count * count);
    this.tested = matrix.map((_, cell) =>
      Number(
        accounts[cell % count].following !== undefined &&
          accounts[Math.floor(cell / count)].following !== undefined,
      ),
    );
    const link = (from: number, to: number, direction: number): void => {
      const [a = 0, b = 0] = [indexOf.get(from), indexOf.get(to)];
      if (a === b) return;
      matrix[a * count + b] |= direction;
      matrix[b * count + a] |= reversed(direction);
    };
    for (const { lookup, following } of accounts)
      for (const other of following?.celebrities ?? []) link(lookup, other, OUT);
    for (const [from, to, direction] of links) {
      link(from, to, direction);
      const [a = 0, b = 0] = [indexOf.get(from), indexOf.get(to)];
      this.tested[a * count + b] = this.tested[b * count + a] = 1;
    }
    this.count = count;
    this.matrix = rule === 'mutual' ? matrix.map((direction) => (direction === MUTUAL ? MUTUAL : 0)) : matrix;

    const celebrities = [...accounts.keys()];
    const rows = celebrities.map((a) => celebrities.filter((b) => this.direction(a, b) !== 0));
    this.offsets = new Uint32Array(count + 1);
    for (const a of celebrities) this.offsets[a + 1] = this.offsets[a] + rows[a].length;
    this.targets = Int32Array.from(rows.flat());
    this.directions = Uint8Array.from(rows.flatMap((row, a) => row.map((b) => this.direction(a, b))));
    this.sets = rows.map((row) => this.setOf(row));
  }

  direction(from: number, to: number): number {
    return this.matrix[from * this.count + to];
  }

  setOf(celebrities: Iterable<number>): Bits {
    const bits = new Int32Array(Math.ceil(this.count / 32));
    for (const celebrity of celebrities) bits[celebrity >> 5] |= 1 << (celebrity & 31);
    return bits;
  }

  /** The share of the pairs whose link is not known, with each pair weighed by the product of its degrees. */
  untestedShare(degrees: Float64Array): number {
    let all = 0;
    let untested = 0;
    for (let a = 0; a < this.count; a++) {
      for (let b = 0; b < a; b++) {
        all += degrees[a] * degrees[b];
        if (!this.tested[a * this.count + b]) untested += degrees[a] * degrees[b];
      }
    }
    return untested && untested / all;
  }
}

export function has(bits: Bits, celebrity: number): boolean {
  return (bits[celebrity >> 5] & (1 << (celebrity & 31))) !== 0;
}

/** How many celebrities are in all of two or three sets. */
export function countCommon(a: Bits, b: Bits, c: Bits = b): number {
  let count = 0;
  for (let i = 0; i < a.length; i++) {
    let word = a[i] & b[i] & c[i];
    if (word === 0) continue;
    word -= (word >>> 1) & 0x55555555;
    word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
    count += Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}
