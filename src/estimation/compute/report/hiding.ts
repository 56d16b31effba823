import type { Allowance } from './findings.js';

const NOTE = {
  code: 'unreadable-accounts',
  text: "Unreadable accounts were assumed to be hidden at random, and counts were scaled up for them. A relative variance of p · Σ s² was added for which ones are hidden, where p is the share of links that lead to them and s is a looked-up account's share of the stars.",
};

/**
 * The standard error of the log of a count of k-node motifs that comes from which accounts happen to be
 * unreadable. All walkers miss the same accounts, so their spread does not show it.
 *
 * If each account is hidden with probability p, the scaled-up count has a relative variance of about p · Σ s²,
 * where s is a readable account's share of the motifs. Its share of the stars, d^(k − 1), stands in for that.
 */
export function hidingAllowances(degrees: Int32Array, k: number, unreadableShare: number): Allowance[] {
  if (!(unreadableShare > 0)) return [];
  let sum = 0;
  let squares = 0;
  for (const degree of degrees) {
    const stars = Math.max(0, degree) ** (k - 1);
    sum += stars;
    squares += stars ** 2;
  }
  return [hidingAllowance(Math.sqrt(unreadableShare * squares) / sum)];
}

export function hidingAllowance(error: number): Allowance {
  return { note: NOTE, below: error, above: error };
}
