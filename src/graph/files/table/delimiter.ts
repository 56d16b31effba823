import { DELIMITERS, type Delimiter, splitFields } from './fields.js';
import { namedColumns } from './headings.js';
import { kindOf } from './names.js';
import { shareOf } from './rows.js';

/** Titles and a header are looked for in this many rows. */
export const PREAMBLE_ROWS = 20;

const JUDGED_CHARACTERS = 100_000;

/** What may part a node from its neighbours in place of a delimiter: `a: b c`, `a -> b`, `a -- b` or `a [b, c]`. */
const HEAD_MARKS = [
  /^([^\t,;|]+?)\s*(?:--?>|=>|--)(?:\s+|$)/,
  /^([^\t,;|:{]+?)\s*:(?:\s+|$)/,
  /^\s*(\d+)(?::(?!\d\d[:\s].*[,;\t])|--?>|--)(?=[\d,; ]*$)/,
  /^\s*([^\s,;|]+) +(?=\[.*\]$)/,
];

/** The mark that every line has after its first node, but for a title or a lone node. */
export function headMarkOf(lines: readonly string[]): RegExp | undefined {
  const starts = lines.map((line) => line.slice(0, 1000));
  return HEAD_MARKS.find((mark) => {
    const heads = starts.flatMap((line) => mark.exec(line)?.[1] ?? []);
    // In `1 2 weight: 3` the mark follows the name of an attribute.
    const lastWords = new Set(heads.map((head) => /\S \S+ (\S+)$/.exec(head)?.[1] ?? head));
    const marked = lastWords.size === 1 && heads[0].includes(' ') ? 0 : heads.length;
    return (
      marked > Math.max(1, lines.length / 2) &&
      starts.every((line, at) => at === 0 || mark.test(line) || !/\S[\s,;|]+\S/.test(line))
    );
  });
}

/**
 * Chooses the delimiter under which the first lines look most like edges. Counting marks is not enough, as
 * `1 2 0,5` and `Lee, Ann;Ray, Bob` show.
 */
export function chooseDelimiter(lines: readonly string[]): Delimiter {
  const scored = DELIMITERS.map((delimiter) => {
    const rows = lines.map((line) => splitFields(line.slice(0, JUDGED_CHARACTERS), delimiter) ?? []);
    return { delimiter, merits: meritsOf(rows, delimiter) };
  });
  const order = (a: number[], b: number[]): number => b.map((merit, i) => merit - a[i]).find(Boolean) ?? 0;
  return scored.sort((a, b) => order(a.merits, b.merits))[0].delimiter;
}

/** The weightiest first. */
function meritsOf(rows: readonly string[][], delimiter: Delimiter): number[] {
  const edges = rows.filter((fields) => fields.filter(Boolean).length >= 2);
  const body = Math.max(1, rows.length - PREAMBLE_ROWS) / 2;
  if (edges.length < body && !rows.every((fields) => fields.length >= 2)) return [0, 0, 0, 0, 0, 0];

  const hasHeader = rows.slice(0, PREAMBLE_ROWS).some((fields) => {
    const name = fields[namedColumns(fields)?.[0] ?? -1];
    // `user1` may be a node, and then other rows have it too.
    return name && !(/\d/.test(name) && rows.some((other) => other !== fields && other.includes(name)));
  });
  const isNumbered =
    shareOf(
      rows,
      ([from, to]) => kindOf(from) === 'number' && !from.includes(',') && kindOf(to) === 'number',
    ) >= 0.5;
  const sources = new Set(edges.map(([from]) => from));
  const namesRecur = edges.some(([, to]) => to !== '' && sources.has(to));
  // In `ann,bo;cy;di` the comma parts the columns, since it is the mark that every row has equally often.
  const isEven = delimiter !== ' ' && rows.every((fields) => fields.length === rows[0].length);
  return [1, isNumbered, hasHeader, namesRecur, isEven, delimiter !== ' ' && edges.length].map(Number);
}
