import type { Collector } from './collector.js';
import { EdgeListParser } from './edge-list.js';
import { GmlParser } from './gml.js';
import { GraphMlParser } from './graphml.js';
import { MatrixMarketParser } from './matrix-market.js';
import { PajekParser } from './pajek.js';
import { byLine, FormatError, type Notify, type Parser } from './parser.js';

const SNIFFED_CHARACTERS = 1 << 16;
const SAVE_AS = 'Save the graph as an edge list, GraphML, GML, Pajek or Matrix Market.';

/** A parser for whichever format the text turns out to have. File names are too often wrong to be asked. */
export function anyFormat(collector: Collector, notify: Notify): Parser {
  let head = '';
  let parser: Parser | undefined;
  const begin = (): Parser => {
    parser = parserFor(head, collector, notify);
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

function parserFor(head: string, collector: Collector, notify: Notify): Parser {
  if (/^[ \t]*%+[ \t]*MatrixMarket/im.test(head)) return byLine(new MatrixMarketParser(collector, notify));
  const content = head.replace(/^[ \t]*[#%].*/gm, '').trimStart();
  if (/^<(\?xml|!|[\w:]*graphml|gexf|html)/i.test(content)) return new GraphMlParser(collector);
  if (/^[ \t]*\*(vertices|arcs|edges)\b/im.test(content)) return byLine(new PajekParser(collector));
  if (/^(\w+[ \t]+("[^"]*"|[\d.]+)\s+){0,9}graph\s*\[/i.test(content)) return new GmlParser(collector);
  if (/^(\{\s*"|\[\s*[[{])/.test(content)) throw new FormatError(`This is JSON. ${SAVE_AS}`);
  if (/^(strict )?(di)?graph\b[^\n{]*\n?\{/.test(content)) throw new FormatError(`This is DOT. ${SAVE_AS}`);
  if (/^(nodedef>|dl\s+n\s*=)/i.test(content)) throw new FormatError(`This is GDF or UCINET DL. ${SAVE_AS}`);
  return byLine(new EdgeListParser(collector, notify));
}
