import type { Collector } from '../collector.js';
import { ask, type Line } from '../errors.js';
import type { ReadOptions } from '../options.js';
import type { LineParser, Notify } from '../parser.js';
import { chooseDelimiter, headMarkOf } from './delimiter.js';
import { edgeReader } from './edge-rows.js';
import { isNumber, type Row, RowSplitter, splitFields } from './fields.js';
import { refuseForeignRows, refuseSections } from './foreign-rows.js';
import { EXPORT_HEADER } from './headings.js';
import { adjacencyReader, sifReader } from './lists.js';
import { matrixReader } from './matrix.js';
import { SPREADSHEET_ERROR } from './names.js';
import type { RowReader, Sample } from './rows.js';

const SAMPLED_LINES = 1000;
const SAMPLED_CHARACTERS = 2_000_000;
const BLANK = /^[\s,;|"\p{Cc}]*$/u;
const COMMENT = /^\s*([#%]|\/\/)/;
/** A comment that might instead be an edge from a hashtag. */
const TIGHT_COMMENT = /^\s*[#%][^\s#%]/;
/** An edge whose first name starts with a percent escape, as in an exported edge list. */
const ESCAPED_EDGE = /^%[0-7C-F][\dA-F][\w.:@/~%-]* [\w.:@/~%-]+$/;
const HASHTAG_ROW = /^#[^\s#,;]+[\s,;]+\S/;

/** Reads a table of any kind. Its first lines are held back until they have shown which. */
export function tableParser(collector: Collector, notify: Notify, options: ReadOptions): LineParser {
  const held: Line[] = [];
  const banner: Line[] = [];
  const tightComments: Line[] = [];
  const rows: Row[] = [];
  let heldCharacters = 0;
  let splitter: RowSplitter | undefined;
  let headMark: RegExp | undefined;
  /** What a line with a comment's mark looks like if it is a row all the same. */
  let markedRow: RegExp | undefined;
  /** Most rows of the largest files are two numbers, and need none of the care that others do. */
  let numberPair: RegExp | undefined;
  let reader: RowReader = { add: (row) => rows.push(row) };

  function line(text: string, line: number): void {
    if (!splitter) {
      heldCharacters += text.length;
      if (
        held.push({ text, line }) >= SAMPLED_LINES ||
        (heldCharacters > SAMPLED_CHARACTERS && held.length > 3)
      )
        begin(false);
      return;
    }
    const numbers = splitter.open ? null : numberPair?.exec(text);
    if (numbers) reader.add({ fields: [numbers[1], numbers[2]], text, line });
    else if (splitter.open || !skips(text, line)) {
      // An editor may have put spaces for the tab of some line.
      const isRespaced = splitter.delimiter === '\t' && !headMark && /^\s*\d+ +\d[^\t]*$/.test(text);
      const parted = isRespaced
        ? text.trim().replace(/ +/g, '\t')
        : headMark
          ? text.replace(headMark, '$1\t')
          : text;
      const row = splitter.take(parted, line);
      if (row) reader.add(parted === text ? row : { ...row, text });
    }
  }

  function isComment(text: string): boolean {
    const marks = options.comments;
    if (marks !== undefined) return marks !== 'none' && marks.includes(text.trimStart()[0]);
    return (
      COMMENT.test(text) &&
      !SPREADSHEET_ERROR.test(text) &&
      !ESCAPED_EDGE.test(text) &&
      !markedRow?.test(text)
    );
  }

  function skips(text: string, line: number): boolean {
    if (!isComment(text)) return BLANK.test(text);
    if (tightComments.length < 1000 && TIGHT_COMMENT.test(text))
      tightComments.push({ text: text.slice(0, 1000), line });
    return true;
  }

  function begin(isWhole: boolean): void {
    const lines = held.map(({ text }) => text).filter((text) => !BLANK.test(text));
    if (!options.format && !options.comments) refuseSections(lines);
    if (EXPORT_HEADER.test(lines[0])) markedRow = /,(un)?directed\b/i;
    else if (lines.length > 2 && lines.slice(1).every((text) => HASHTAG_ROW.test(text)))
      markedRow = HASHTAG_ROW;
    const texts = lines.filter((text) => !isComment(text));

    // A long opening of comments must not crowd the rows out of the sample.
    const start = held.findIndex(({ text }) => text === texts[0]);
    for (const { text, line } of held.splice(0, start < 0 ? held.length : start))
      if (skips(text, line) && !BLANK.test(text))
        banner[Math.min(banner.length, 100)] = { text: text.slice(0, 1000), line };
    heldCharacters = held.reduce((sum, { text }) => sum + text.length, 0);
    if (start < 0 || (start > 0 && !isWhole)) return;

    headMark = headMarkOf(texts);
    const delimiter = headMark ? '\t' : EXPORT_HEADER.test(texts[0]) ? ',' : chooseDelimiter(texts);
    splitter = new RowSplitter(delimiter);
    numberPair = new RegExp(`^(\\d+)[${delimiter}](\\d+)$`);
    for (const row of held) line(row.text, row.line);
    if (isWhole || rows.length === 0) splitter.end();
    reader = readerFor({ rows, isWhole, delimiter, banner, collector, notify, options });
  }

  /** Asks about comments that name a node, or that are as wide as the rows and too many to be remarks. */
  function checkComments(): void {
    const top: Row | undefined = rows[0];
    const split = tightComments.map((comment) => ({
      ...comment,
      fields: splitFields(comment.text, splitter?.delimiter ?? ' ') ?? [],
    }));
    const alike = split.filter(
      ({ fields }) => fields.length === top?.fields.length && !isNumber(fields[0].slice(1)),
    );
    const doubted = split.filter((row) => {
      const [first, ...rest] = row.fields.filter(Boolean);
      if (!top) return /[\s,;|]\S/.test(row.text.trim());
      if (collector.has(first)) return rest.length > 0;
      // `#3 4` among numbers is an edge that has been put aside, and `#Nodes 30` above them is a title.
      const isNode = (field: string): boolean =>
        /^#\S/.test(field) || (collector.has(field) && (row.line > top.line || !isNumber(field)));
      return alike.includes(row) && (alike.length > 5 || rest.some(isNode));
    });
    if (doubted.length > 0) {
      const remedy = `Add --comments none if such rows are edges, or --comments '${doubted[0].text.trim()[0]}' if they are comments.`;
      ask('This could be a comment or an edge, since a name may start with # or %:', doubted, remedy);
    }
    const late = tightComments.find(({ line }) => top && line > top.line);
    if (late) notify(`Line ${late.line} is taken for a comment, as is any line that starts with # or %.`);
  }

  function end(): void {
    if (!splitter) begin(true);
    splitter?.end();
    if (options.comments === undefined) checkComments();
    reader.end?.();
  }

  return { line, end };
}

/** An edge list comes last, and has doubts of its own: no table is one for want of being anything else. */
function readerFor(sample: Sample): RowReader {
  const { format, columns } = sample.options;
  if (columns || format === 'edgelist' || (!format && EXPORT_HEADER.test(sample.rows[0].text)))
    return edgeReader(sample);
  const may = (name: string): boolean => (format ?? name) === name;
  const reader = (may('matrix') && matrixReader(sample)) || (may('sif') && sifReader(sample));
  if (!reader && !format) refuseForeignRows(sample);
  return reader || adjacencyReader(sample) || edgeReader(sample);
}
