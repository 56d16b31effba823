import type { Collector } from './collector.js';
import { fail } from './errors.js';
import { refuseForeignText } from './foreign.js';
import { gmlParser } from './gml.js';
import { jsonParser } from './json.js';
import { matrixMarketParser } from './matrix-market.js';
import type { GraphFormat, ReadOptions } from './options.js';
import { pajekParser } from './pajek.js';
import { byLine, type Notify, type Parser } from './parser.js';
import { isSampleExport } from './sample-mark.js';
import { tableParser } from './table/table.js';
import { xmlParser } from './xml.js';

const SNIFFED_CHARACTERS = 1 << 16;
const SAMPLE_CAUTION =
  "Caution: this file looks like the export of a crawl. Unless that crawl was whole, it is a sample, not the network: its shares, counts and ratios can be far from the network's. Use the job's own estimates, or its bundle.";

/** The formats that are no table, each with its name in words. */
const STRUCTURED: Partial<Record<GraphFormat, [string, (collector: Collector, notify: Notify) => Parser]>> = {
  mtx: ['Matrix Market', matrixMarketParser],
  pajek: ['Pajek', pajekParser],
  graphml: ['GraphML', xmlParser],
  gexf: ['GEXF', xmlParser],
  gml: ['GML', gmlParser],
  json: ['node-link JSON', jsonParser],
};

/** A parser for whichever format the text turns out to have. File names are too often wrong to be asked. */
export function anyFormat(collector: Collector, notify: Notify, options: ReadOptions): Parser {
  let head = '';
  let parser: Parser | undefined;
  const begin = (): Parser => {
    if (isSampleExport(head)) notify(SAMPLE_CAUTION);
    const [form, create] = STRUCTURED[options.format ?? formatOf(head)] ?? [];
    if (form && (options.columns || options.twoMode))
      fail(`This is ${form}, and only a table takes --columns or --two-mode.`);
    if (form) collector.form = form;
    parser = create?.(collector, notify) ?? byLine(tableParser(collector, notify, options));
    parser.write(head);
    return parser;
  };
  return {
    write(text) {
      if (parser) return parser.write(text);
      head += text;
      if (head.length >= SNIFFED_CHARACTERS) begin();
    },
    end: () => (parser ?? begin()).end(),
  };
}

/** Any table passes for an edge list here, since its rows have yet to show what kind it is. */
function formatOf(head: string): GraphFormat {
  if (/^[ \t]*%+[ \t]*MatrixMarket/im.test(head)) return 'mtx';
  const content = head.replace(/^[ \t]*([#%]|\/\/).*/gm, '').trimStart();
  // The ids in an export may hold anything, even lines of another format.
  if (content.startsWith('Source,Target,')) return 'edgelist';
  if (/^<(\?xml|!|[\w:]*graphml|gexf|html)/i.test(content)) return /<gexf/.test(content) ? 'gexf' : 'graphml';
  if (/^[ \t]*\*(vertices|arcs|edges)\b/im.test(content)) return 'pajek';
  if (/^(\w+[ \t]+("[^"]*"|[\d.]+)\s+){0,9}graph\s*\[/i.test(content)) return 'gml';
  if (/^(\{\s*"|\[\s*(\{|\[\s*("|[\d.]+\s*,)))/.test(content)) return 'json';
  refuseForeignText(content);
  return 'edgelist';
}
