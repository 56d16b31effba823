/** A sum of whole numbers that stays exact past 2⁵³, at nearly the speed of a plain number. */
export class Total {
  private small = 0;
  private large = 0n;

  /** Adds the product of two safe integers. */
  add(term: number, factor = 1): void {
    const product = term * factor;
    if (Math.abs(this.small) + Math.abs(product) < Number.MAX_SAFE_INTEGER) {
      this.small += product;
    } else {
      this.large += BigInt(this.small) + BigInt(term) * BigInt(factor);
      this.small = 0;
    }
  }

  /** Adds the number of ways to choose `size` of `items`. */
  addChoices(items: number, size: number): void {
    if (items < size) return;
    if (items ** size < Number.MAX_SAFE_INTEGER) {
      this.add(choose(items, size));
      return;
    }
    let ways = 1n;
    for (let i = 0; i < size; i++) ways = (ways * BigInt(items - i)) / BigInt(i + 1);
    this.large += ways;
  }

  get value(): bigint {
    return this.large + BigInt(this.small);
  }
}

export function choose(items: number, size: number): number {
  let ways = 1;
  for (let i = 0; i < size; i++) ways = (ways * Math.max(0, items - i)) / (i + 1);
  return ways;
}
