import { type Delimiter, isNumber, splitFields } from './fields.js';
import { namedColumns } from './header.js';

/** Rarest inside a name first, which settles ties. */
const DELIMITERS: readonly Delimiter[] = ['\t', ';', ',', '|', ' '];

/** Titles and a header are looked for in this many rows. */
export const PREAMBLE_ROWS = 20;

/**
 * Chooses the delimiter under which the first lines look most like edges. Counting marks is not enough, as
 * `1 2 0,5` and `Lee, Ann;Ray, Bob` show.
 */
export function chooseDelimiter(lines: readonly string[]): Delimiter {
  const scored = DELIMITERS.map((delimiter) => {
    const rows = lines.map((line) => splitFields(line, delimiter) ?? []);
    return { delimiter, merits: meritsOf(rows) };
  });
  const order = (a: number[], b: number[]): number => b.map((merit, i) => merit - a[i]).find(Boolean) ?? 0;
  return scored.sort((a, b) => order(a.merits, b.merits))[0].delimiter;
}

/** The weightiest first. */
function meritsOf(rows: readonly string[][]): number[] {
  const edges = rows.filter((fields) => fields.filter(Boolean).length >= 2);
  const body = Math.max(1, rows.length - PREAMBLE_ROWS) / 2;
  if (edges.length < body) return [0, 0, 0, 0];

  const hasHeader = rows.slice(0, PREAMBLE_ROWS).some((fields) => namedColumns(fields));
  const numbered = edges.filter(([from, to]) => isNumber(from) && isNumber(to)).length;
  const sources = new Set(edges.map(([from]) => from));
  const namesRecur = edges.some(([, to]) => to !== '' && sources.has(to));
  return [1, Number(numbered >= rows.length / 2), Number(hasHeader), Number(namesRecur)];
}
