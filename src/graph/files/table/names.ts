import { excerpt, fail } from '../errors.js';
import { isNumber, SPACED_THOUSANDS } from './fields.js';

/** The apostrophe that keeps a spreadsheet from running a cell. */
export const FORMULA_GUARD = /^'(?='*[-=+@\t\r\uff1d\uff0b\uff0d\uff20])/;
/** The second kind of node in a two-mode network is named apart, since each kind may be numbered from 1. */
export const SECOND_MODE = 'right-';
const BEYOND_ASCII = /[^ -~]/;
const MISSING = /^(NA|N\/A|<NA>|NaN|null|None|\\N|-)$/i;
export const SPREADSHEET_ERROR = /^#(N\/A|REF!|VALUE!|NAME\?|NUM!|DIV\/0!)/;
/** How pandas, R and numpy write a whole number that was kept as a float. */
const WHOLE_FLOAT = /^(\d+[.,]0+|\d(\.\d+)?e\+\d+)$/i;
/** How a spreadsheet writes a long number, whose last digits it has lost. */
const ROUNDED = /^\d([.,]\d{1,9})?E\+(1[1-9]|[2-9]\d)$/;
/** The words that stand before a number in a title or a footer. */
const CAPTION =
  /^([nmev]|table|fig(ure)?|sheet|page|graph|network|version|wave|nodes|vertices|edges|links|rows|size|count|sum|total)[.:]?$/i;
const DATE =
  /^(\d{4}[-/.]\d\d?[-/.]\d\d?(?!\.\d+$)\b|\d{4}-\d\d-\d\dT|\d\d?[-/.]\d\d?[-/.]\d{4}\b|\d\d?\/\d\d?\/\d\d\b|\d\d?:\d\d(:\d\d\S*)?$|\w{3},? \w{2,3} \w{2,3} \d\d)/;

/** What a field holds. A `measure` is a number with a fraction or a sign, and `data` is networkx's attributes. */
export type Kind = 'empty' | 'number' | 'measure' | 'date' | 'data' | 'name';

export function kindOf(field: string | undefined): Kind {
  if (!field) return 'empty';
  if (/^\d+$/.test(field)) return 'number';
  if (isNumber(field)) return /^\d+$/.test(wholeOf(field)) ? 'number' : 'measure';
  if (DATE.test(field)) return 'date';
  return /^\{(\}|['"])/.test(field) ? 'data' : 'name';
}

/** One spelling of a whole number, however it is written. Any other text stays as it is. */
export function wholeOf(field: string): string {
  if (SPACED_THOUSANDS.test(field)) return field.replace(/\s/g, '');
  // `1.000` is a thousand in much of the world.
  const isFloat = WHOLE_FLOAT.test(field) && !/^[1-9]\d{0,2}[.,]000$/.test(field);
  const value = isFloat ? Number(field.replace(',', '.')) : Number.NaN;
  return Number.isSafeInteger(value) ? String(value) : field;
}

/** The name of the node that a field stands for. `isNumbered` says whether the table's nodes are numbers. */
export function nameOf(field: string, isNumbered: boolean, line: number): string {
  if (SPREADSHEET_ERROR.test(field) || (isNumbered && MISSING.test(field)))
    fail(`A node is missing: it is given as ${excerpt(field)}. Remove the line.`, line);
  // An accent or a space can be written in ways that look the same, and that programs swap unasked.
  if (!isNumbered) return BEYOND_ASCII.test(field) ? field.normalize().replaceAll('\u00a0', ' ') : field;
  if (ROUNDED.test(field)) {
    fail(
      `The id ${field} has been rounded, as by a spreadsheet. Export the file again with its ids as text.`,
      line,
    );
  }
  return wholeOf(field);
}

/** Whether an id, written bare in a table, could be read as anything but itself. An export quotes or escapes it. */
export function isFragile(id: string): boolean {
  const isSpecial =
    MISSING.test(id) ||
    CAPTION.test(id) ||
    SPREADSHEET_ERROR.test(id) ||
    ROUNDED.test(id) ||
    /^(\/\/|['\s])|\s$/.test(id);
  return isSpecial || wholeOf(id) !== id || nameOf(id, false, 0) !== id;
}

/** Whether a row is two words as an exported edge list has them, and so no title or footer. */
export function isExportedEdge(text: string): boolean {
  return (
    /^[\w.:@/~%-]+ [\w.:@/~%-]+$/.test(text) &&
    !text.split(' ').some((word) => CAPTION.test(word) || word.endsWith(':'))
  );
}
