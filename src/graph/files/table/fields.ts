import { fail, type Line, UNCLOSED_QUOTE } from '../errors.js';
import { enforce } from '../limits.js';

export interface Row extends Line {
  readonly fields: readonly string[];
}

/** Rarest inside a name first, which settles ties. A space stands for any run of spaces and tabs. */
export const DELIMITERS = ['\t', ';', ',', '|', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** A no-break space between thousands separates nothing. */
const SPACES = /(?!(?<=\d)[\u00a0\u202f]\d{3}\b)\s+/;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** How a spreadsheet in many European languages writes a large number: with no-break spaces. */
export const SPACED_THOUSANDS = /^\d{1,3}([\u00a0\u202f]\d{3})+$/;

export function isNumber(field: string): boolean {
  return NUMBER.test(field) || SPACED_THOUSANDS.test(field);
}

/**
 * Splits a row into trimmed fields. A field may stand in double quotes, as in CSV, or in single quotes.
 * Gives null if a double quote is still open at the end, since the row then goes on in the next line.
 */
export function splitFields(row: string, delimiter: Delimiter): string[] | null {
  if (row.includes('"') || row.includes("'")) return splitQuoted(row, delimiter);
  if (delimiter === ' ') return row.trim().split(SPACES);
  const fields = row.split(delimiter);
  for (let i = 0; i < fields.length; i++) fields[i] = fields[i].trim();
  return fields;
}

/** Captures a field in double quotes, in single quotes or bare, and then the delimiter after it, if any. */
function fieldPattern(delimiter: Delimiter): RegExp {
  const [bare, padding, next] =
    delimiter === ' ' ? ['\\S', '', '\\s+'] : [`[^${delimiter}]`, `[^\\S${delimiter}]*`, `[${delimiter}]`];
  const doubleQuoted = '"([^"]*(?:""[^"]*)*|[^"\\\\]*(?:\\\\.[^"\\\\]*)*)"';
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
    if (bare?.includes('"') && /^\s*"[^"]*(?:""[^"]*)*$/.test(text.slice(start))) return null;
    fields.push((doubleQuoted?.replaceAll('""', '"') ?? singleQuoted ?? bare).trim());
    if (next === undefined) return fields;
  }
}

const MAX_LINES_IN_QUOTES = 600;

/** Turns lines into rows. A row goes on over several lines while a double quote is open. */
export class RowSplitter {
  open: Line | undefined;

  constructor(readonly delimiter: Delimiter) {}

  take(lineText: string, lineNumber: number): Row | undefined {
    const { open } = this;
    const text = open ? `${open.text}\n${lineText}` : lineText;
    const line = open?.line ?? lineNumber;
    const fields = open && !lineText.includes('"') ? null : splitFields(text, this.delimiter);
    this.open = fields ? undefined : { text, line };
    enforce(fields ? 'fields' : 'token', (fields ?? text).length, line);
    if (lineNumber - line > MAX_LINES_IN_QUOTES) fail(UNCLOSED_QUOTE, line);
    return fields ? { fields, text, line } : undefined;
  }

  end(): void {
    if (this.open) fail(UNCLOSED_QUOTE, this.open.line);
  }
}
