import { isNumber, SPACED_THOUSANDS } from './fields.js';
import type { Layout, Row } from './layout.js';
import { excerpt, FormatError, type Notify } from './parser.js';

const BEYOND_ASCII = /[^ -~]/;
const DIGITS = /^\d+$/;
const MISSING = /^(NA|N\/A|<NA>|NaN|null|None|\\N|-)$/i;
export const SPREADSHEET_ERROR = /^#(N\/A|REF!|VALUE!|NAME\?|NUM!|DIV\/0!)/;
/** How pandas, R and numpy write a whole number that was kept as a float. */
const WHOLE_FLOAT = /^(\d+[.,]00?|\d(\.\d+)?e\+\d+)$/i;
/** How a spreadsheet writes a long number, whose last digits it has lost. */
const ROUNDED = /^\d([.,]\d{1,9})?E\+(1[1-9]|[2-9]\d)$/;
/** A weight, a date, networkx's attributes or a remark. */
const NOT_A_NAME = /^([-+.\d{#%]|$)/;

/** Takes the rows of a table whose layout is known, and refuses those that could be misread. */
export class EdgeRows {
  /** Whether some name starts as a comment does. */
  hasMarkedName = false;
  private firstNamedRow: Row | undefined;
  private lastLine = 0;

  constructor(
    private readonly layout: Layout,
    private readonly addLink: (from: string, to: string) => void,
  ) {}

  add(row: Row): void {
    const { columns, header, isNumbered } = this.layout;
    const from = row.fields[columns[0]];
    const to = row.fields[columns[1]];
    // Files that were joined repeat their header.
    if (row.text === header?.text) return;
    if (!from || !to)
      throw new FormatError(`An edge needs two nodes, but the line is ${excerpt(row.text)}.`, row.line);
    this.lastLine = row.line;
    if (isNumbered && DIGITS.test(from) && DIGITS.test(to)) {
      this.addLink(from, to);
      return;
    }
    this.refuseSplitName(row);
    this.addLink(this.spell(from, row), this.spell(to, row));
  }

  end(notify: Notify): void {
    const row = this.firstNamedRow;
    if (!row) return;
    if (row.line === this.lastLine && !isNumber(row.fields[this.layout.columns[0]])) {
      throw new FormatError(
        `${excerpt(row.text)} could be a footer or an edge, since every other node is a number. Put # before a footer, or move an edge up.`,
        row.line,
      );
    }
    notify(
      `Most nodes are numbers, but line ${row.line} has a name: ${excerpt(row.text)}. It is read as an edge.`,
    );
  }

  private refuseSplitName({ fields, text, line }: Row): void {
    const { width, columns, isNumbered } = this.layout;
    if (isNumbered || fields.length <= width) return;
    const after = fields[Math.max(...columns) + 1];
    if (NOT_A_NAME.test(after) || /^\s*"[^"]*"\W+"/.test(text)) return;
    throw new FormatError(
      `${excerpt(text)} has ${fields.length} fields where ${width} were expected, so it is not clear where each name ends. Put the names in double quotes.`,
      line,
    );
  }

  private spell(node: string, row: Row): string {
    if (node[0] === '#' || node[0] === '%') this.hasMarkedName = true;
    const { isNumbered } = this.layout;
    if (SPREADSHEET_ERROR.test(node) || (isNumbered && MISSING.test(node))) {
      throw new FormatError(`A node is missing: it is given as ${excerpt(node)}. Remove the line.`, row.line);
    }
    // An accent or a space can be written in ways that look the same, and that programs swap unasked.
    if (!isNumbered) return BEYOND_ASCII.test(node) ? node.normalize().replaceAll('\u00a0', ' ') : node;
    if (ROUNDED.test(node)) {
      throw new FormatError(
        `The id ${node} has been rounded, as by a spreadsheet. Export the file again with its ids as text.`,
        row.line,
      );
    }
    if (SPACED_THOUSANDS.test(node)) return node.replace(/\s/g, '');
    if (!isNumber(node)) this.firstNamedRow ??= row;
    const value = WHOLE_FLOAT.test(node) ? Number(node.replace(',', '.')) : Number.NaN;
    return Number.isSafeInteger(value) ? String(value) : node;
  }
}
