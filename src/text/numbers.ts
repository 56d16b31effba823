/** A whole number with its thousands marked, the same in every locale. */
export function grouped(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

/** As in "1 edge" and "2,500 edges". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}
