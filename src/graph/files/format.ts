import type { Collector } from './collector.js';
import { FormatError } from './errors.js';
import { refuseForeignText } from './foreign.js';
import { GML_TOKEN, GmlParser } from './gml.js';
import { JSON_TOKEN, JsonParser } from './json.js';
import { MatrixMarketParser } from './matrix-market.js';
import type { GraphFormat, ReadOptions } from './options.js';
import { PajekParser } from './pajek.js';
import { byLine, byToken, type Notify, type Parser } from './parser.js';
import { isSampleExport } from './sample-mark.js';
import { TableParser } from './table/table.js';
import { XmlParser } from './xml.js';

const SNIFFED_CHARACTERS = 1 << 16;
const SAMPLE_CAUTION =
  "Caution: this file looks like the export of a crawl. Unless that crawl was whole, it is a sample, not the network: its shares, counts and ratios can be far from the network's. Use the job's own estimates, or its bundle.";

/** A parser for whichever format the text turns out to have. File names are too often wrong to be asked. */
export function anyFormat(collector: Collector, notify: Notify, options: ReadOptions): Parser {
  let head = '';
  let parser: Parser | undefined;
  const begin = (): Parser => {
    if (isSampleExport(head)) notify(SAMPLE_CAUTION);
    parser = parserFor(options.format ?? formatOf(head), collector, notify, options);
    parser.write(head);
    return parser;
  };
  return {
    write(text) {
      if (parser) {
        parser.write(text);
        return;
      }
      head += text;
      if (head.length >= SNIFFED_CHARACTERS) begin();
    },
    end: () => (parser ?? begin()).end(),
  };
}

/** Undefined for a table, whose rows have yet to show what kind it is. */
function formatOf(head: string): GraphFormat | undefined {
  if (/^[ \t]*%+[ \t]*MatrixMarket/im.test(head)) return 'mtx';
  const content = head.replace(/^[ \t]*([#%]|\/\/).*/gm, '').trimStart();
  // The ids in an export may hold anything, even lines of another format.
  if (content.startsWith('Source,Target,')) return undefined;
  if (/^<(\?xml|!|[\w:]*graphml|gexf|html)/i.test(content)) return 'graphml';
  if (/^[ \t]*\*(vertices|arcs|edges)\b/im.test(content)) return 'pajek';
  if (/^(\w+[ \t]+("[^"]*"|[\d.]+)\s+){0,9}graph\s*\[/i.test(content)) return 'gml';
  if (/^(\{\s*"|\[\s*(\{|\[\s*("|[\d.]+\s*,)))/.test(content)) return 'json';
  refuseForeignText(content);
  return undefined;
}

function parserFor(
  format: GraphFormat | undefined,
  collector: Collector,
  notify: Notify,
  options: ReadOptions,
): Parser {
  const parser = structuredParser(format, collector, notify);
  if (!parser) return byLine(new TableParser(collector, notify, options));
  if (options.columns || options.twoMode)
    throw new FormatError(`The format is ${format}, and only a table takes --columns or --two-mode.`);
  return parser;
}

function structuredParser(
  format: GraphFormat | undefined,
  collector: Collector,
  notify: Notify,
): Parser | undefined {
  switch (format) {
    case 'mtx':
      return byLine(new MatrixMarketParser(collector, notify));
    case 'pajek':
      return byLine(new PajekParser(collector));
    case 'graphml':
    case 'gexf':
      return new XmlParser(collector);
    case 'gml':
      return byToken(GML_TOKEN, new GmlParser(collector));
    case 'json':
      return byToken(JSON_TOKEN, new JsonParser(collector));
    default:
      return undefined;
  }
}
