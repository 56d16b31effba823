/** A space stands for any run of spaces and tabs. */
export type Delimiter = '\t' | ';' | ',' | '|' | ' ';

const NUMBER = /^[+-]?(\d+([.,]\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function isNumber(field: string): boolean {
  return NUMBER.test(field);
}

/**
 * Splits a row into trimmed fields. A field may stand in double quotes, as in CSV, or in single quotes.
 * Gives null if a double quote is still open at the end, since the row then goes on in the next line.
 */
export function splitFields(row: string, delimiter: Delimiter): string[] | null {
  if (row.includes('"') || row.includes("'")) return splitQuoted(row, delimiter);
  if (delimiter === ' ') return row.trim().split(/\s+/);
  const fields = row.split(delimiter);
  for (let i = 0; i < fields.length; i++) fields[i] = fields[i].trim();
  return fields;
}

/** Captures a field in double quotes, in single quotes or bare, and then the delimiter after it, if any. */
function fieldPattern(delimiter: Delimiter): RegExp {
  const [bare, padding, next] =
    delimiter === ' ' ? ['\\S', '', '\\s+'] : [`[^${delimiter}]`, `[^\\S${delimiter}]*`, `[${delimiter}]`];
  const doubleQuoted = '"((?:[^"]|"")*|(?:[^"\\\\]|\\\\.)*)"';
  return new RegExp(`(?:${padding}(?:${doubleQuoted}|'([^']*)')${padding}|(${bare}*))(?:(${next})|$)`, 'y');
}

const patterns = new Map<Delimiter, RegExp>();

function splitQuoted(row: string, delimiter: Delimiter): string[] | null {
  const pattern = patterns.get(delimiter) ?? fieldPattern(delimiter);
  patterns.set(delimiter, pattern);
  const text = delimiter === ' ' ? row.trim() : row;
  const fields: string[] = [];
  pattern.lastIndex = 0;
  for (;;) {
    const start = pattern.lastIndex;
    // A bare field may be empty, so the pattern always matches.
    const [, doubleQuoted, singleQuoted, bare, next] = pattern.exec(text) as RegExpExecArray;
    if (bare?.includes('"') && /^\s*"(?:[^"]|"")*$/.test(text.slice(start))) return null;
    fields.push((doubleQuoted?.replaceAll('""', '"') ?? singleQuoted ?? bare).trim());
    if (next === undefined) return fields;
  }
}
