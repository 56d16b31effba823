/** Prints a figure. One that misses its target makes the command fail. */
export function report(name: string, figure: string, target?: { text: string; isMet: boolean }): void {
  const verdict = target ? `${target.isMet ? 'ok    ' : 'MISSED'} ${target.text}` : '';
  console.log(`  ${name.padEnd(44)} ${figure.padEnd(18)} ${verdict}`.trimEnd());
  if (target && !target.isMet) process.exitCode = 1;
}

export const atLeast = (value: number, least: number, text = String(least)) => ({
  text: `at least ${text}`,
  isMet: value >= least,
});

export const atMost = (value: number, most: number, text = String(most)) => ({
  text: `at most ${text}`,
  isMet: value <= most,
});

export function milliseconds(ms: number): string {
  return `${ms.toFixed(1)} ms`;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}
