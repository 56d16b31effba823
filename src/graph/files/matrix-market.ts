import type { Collector } from './collector.js';
import { excerpt, fail } from './errors.js';
import { byLine, type Notify, type Parser } from './parser.js';

/** Reads a sparse square matrix. Every stored entry is a link, whatever its value. */
export function matrixMarketParser(collector: Collector, notify: Notify): Parser {
  let size: { entries: number; line: number } | undefined;
  let entries = 0;
  let zeros = 0;

  function line(rawText: string, line: number): void {
    const text = rawText.trim();
    if (!size && /^%+\s*MatrixMarket/i.test(text)) {
      if (/\barray\b/i.test(text)) fail('This is a dense matrix. Save it in coordinate form.', line);
      collector.isDirected = !/symmetric|hermitian/i.test(text);
    }
    if (text === '' || text[0] === '%' || text[0] === '#') return;
    const fields = text.split(/[\s,]+/);
    if (size) {
      if (fields.length < 2) fail(`An entry needs a row and a column, not ${excerpt(text)}.`, line);
      collector.addDeclaredLink(fields[0], fields[1], undefined, { text, line });
      entries++;
      if (fields.length === 3 && Number(fields[2]) === 0) zeros++;
      return;
    }
    if (fields.length !== 3 || !fields.every((field) => /^\d+$/.test(field)))
      fail(`The numbers of rows, columns and entries should be here, not ${excerpt(text)}.`, line);
    const [rows, columns, declared] = fields.map(Number);
    if (rows !== columns) fail(`The matrix is ${rows} by ${columns}, and that of a graph is square.`, line);
    collector.declareNodes(rows, line);
    size = { entries: declared, line };
  }

  function end(): void {
    if (zeros > 0) notify(`Entries that are stored as zero count as links too. The file has ${zeros}.`);
    if (!size || entries === size.entries) return;
    const mismatch = `The file declares ${size.entries} entries and has ${entries}.`;
    if (entries < size.entries) fail(`${mismatch} Was it cut short?`, size.line);
    notify(`${mismatch} All of them are read.`);
  }

  return byLine({ line, end });
}
