import type { Collector } from './collector.js';
import { chooseDelimiter } from './delimiter.js';
import { EdgeRows, SPREADSHEET_ERROR } from './edge-rows.js';
import { type Delimiter, splitFields } from './fields.js';
import { detectLayout, type Layout, type Row } from './layout.js';
import { excerpt, FormatError, type LineParser, type Notify } from './parser.js';

const SAMPLED_LINES = 1000;
const MAX_LINES_IN_QUOTES = 200;
const COMMENT = /^\s*([#%]|\/\/)/;
/** A comment that might instead be an edge from a hashtag. */
const TIGHT_COMMENT = /^\s*[#%][^\s#%]/;
const BLANK = /^[\s,;|"\p{Cc}]*$/u;
/** What KONECT and SNAP put at the top of an undirected graph. */
const UNDIRECTED = /^(%\s*(sym|bip)\b|#\s*undirected graph)/i;
/** KONECT numbers each side of a bipartite graph from 1. */
const BIPARTITE = /^%\s*bip\b/i;

/** Reads a table with one edge a row. Its first lines are held back until they have shown the layout. */
export class EdgeListParser implements LineParser {
  private readonly sample: { text: string; line: number }[] = [];
  private readonly sampledRows: Row[] = [];
  private delimiter: Delimiter | undefined;
  private edges: EdgeRows | undefined;
  private openRow: { text: string; line: number } | undefined;
  private directed = true;
  private isBipartite = false;
  private tightCommentLine = 0;

  constructor(
    private readonly collector: Collector,
    private readonly notify: Notify,
  ) {}

  line(text: string, line: number): void {
    if (this.delimiter) {
      this.take(text, line, this.delimiter);
      return;
    }
    if (this.sample.length === 0) this.readBanner(text, line);
    if (this.sample.length > 0 || !this.skips(text, line)) this.sample.push({ text, line });
    if (this.sample.length === SAMPLED_LINES) this.begin();
  }

  end(): void {
    const edges = this.edges ?? this.begin();
    if (this.openRow) throw unclosedQuote(this.openRow.line);
    if (edges.hasMarkedName && this.tightCommentLine > 0) {
      throw new FormatError(
        'This could be a comment or an edge, since some names start with # or %. Put such names in double quotes, and a space after the mark of a comment.',
        this.tightCommentLine,
      );
    }
    if (this.tightCommentLine > this.sampledRows[0]?.line) {
      this.notify(
        `Line ${this.tightCommentLine} is taken for a comment, as is any line that starts with # or %.`,
      );
    }
    edges.end(this.notify);
  }

  private readBanner(text: string, line: number): void {
    if (UNDIRECTED.test(text)) this.directed = false;
    if (!BIPARTITE.test(text)) return;
    this.isBipartite = true;
    this.notify(
      `Line ${line} declares a bipartite graph, so node 1 of the second column is read as "right-1".`,
    );
  }

  private begin(): EdgeRows {
    const texts = this.sample.map(({ text }) => text);
    const delimiter = chooseDelimiter(texts.filter((text) => !COMMENT.test(text) && !BLANK.test(text)));
    this.delimiter = delimiter;
    for (const { text, line } of this.sample) this.take(text, line, delimiter);

    const layout = detectLayout(this.sampledRows);
    const body = this.sampledRows.slice(layout.preamble);
    if (delimiter === ' ') refuseSpacedNames(body, layout);
    for (const row of this.sampledRows.slice(0, layout.preamble)) this.notify(describeSkipped(row, layout));
    this.edges = new EdgeRows(layout, (from, to) =>
      this.collector.addLink(from, this.isBipartite ? `right-${to}` : to, this.directed),
    );
    for (const row of body) this.edges.add(row);
    return this.edges;
  }

  private skips(text: string, line: number): boolean {
    if (!COMMENT.test(text) || SPREADSHEET_ERROR.test(text)) return BLANK.test(text);
    if (this.tightCommentLine === 0 && TIGHT_COMMENT.test(text)) this.tightCommentLine = line;
    return true;
  }

  private take(lineText: string, lineNumber: number, delimiter: Delimiter): void {
    const { openRow } = this;
    if (!openRow && this.skips(lineText, lineNumber)) return;
    const text = openRow ? `${openRow.text}\n${lineText}` : lineText;
    const line = openRow?.line ?? lineNumber;
    // An editor may have put spaces for the tab of some line.
    const isRespaced = delimiter === '\t' && !text.includes('\t');
    const fields = splitFields(text, isRespaced && /^\s*\d+ +\d/.test(text) ? ' ' : delimiter);
    this.openRow = fields ? undefined : { text, line };
    if (!fields) {
      if (lineNumber - line > MAX_LINES_IN_QUOTES) throw unclosedQuote(line);
    } else if (this.edges) {
      this.edges.add({ fields, text, line });
    } else {
      this.sampledRows.push({ fields, text, line });
    }
  }
}

/** `Ann Lee Bob Ray` is one edge or another, and only names that recur across the first two columns tell. */
function refuseSpacedNames(rows: readonly Row[], { header, isNumbered }: Layout): void {
  if (header || isNumbered) return;
  const sources = new Set(rows.map(({ fields }) => fields[0]));
  if (rows.some(({ fields }) => sources.has(fields[1]))) return;
  const row = rows.find(({ fields, text }) => /^\p{L}/u.test(fields[2] ?? '') && !text.includes('"'));
  if (!row) return;
  throw new FormatError(
    `In ${excerpt(row.text)} it is not clear where each name ends. Put the names in double quotes, or commas or tabs between them.`,
    row.line,
  );
}

function describeSkipped(row: Row, { header, columns }: Layout): string {
  if (row !== header) return `Line ${row.line} is taken for a title: ${excerpt(row.text)}.`;
  const [from, to] = columns.map((column) => column + 1);
  return `Line ${row.line} is taken for a header: ${excerpt(row.text)}. The edges are in columns ${from} and ${to}.`;
}

function unclosedQuote(line: number): FormatError {
  return new FormatError('A double quote opens here and is never closed.', line);
}
