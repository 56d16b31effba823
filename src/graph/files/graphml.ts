import { SaxesParser, type SaxesTagPlain } from 'saxes';
import type { Collector } from './collector.js';
import { excerpt, FormatError, type Parser } from './parser.js';

/** Reads GraphML. Nodes go by `id`, and nested graphs are flattened. No external entity is ever loaded. */
export class GraphMlParser implements Parser {
  private readonly xml = new SaxesParser();
  private readonly open: string[] = [];
  private hasStarted = false;
  private linesBeforeStart = 0;
  private hasGraph = false;
  private directed = false;

  constructor(private readonly collector: Collector) {
    this.xml.on('opentag', (tag) => this.enter(tag));
    this.xml.on('closetag', () => this.open.pop());
    this.xml.on('error', ({ message }) => {
      throw this.fault(
        `The XML is not well formed: ${message.replace(/^\d+:\d+: /, '').replace(/\.?$/, '.')}`,
      );
    });
  }

  write(text: string): void {
    // XML allows nothing before its declaration, but editors leave blank lines there.
    const start = this.hasStarted ? 0 : text.search(/\S|$/);
    this.linesBeforeStart += text.slice(0, start).split('\n').length - 1;
    this.hasStarted ||= start < text.length;
    this.xml.write(text.slice(start));
  }

  end(): void {
    this.xml.close();
  }

  private enter({ name: prefixedName, attributes }: SaxesTagPlain): void {
    const name = prefixedName.slice(prefixedName.indexOf(':') + 1);
    const parent = this.open.at(-1);
    this.open.push(name);
    if (parent === undefined && name !== 'graphml') {
      throw this.fault(`This is XML with the root ${excerpt(name)}, not GraphML.`);
    }
    if (parent === 'graphml' && name === 'graph') {
      if (this.hasGraph) throw this.fault('A second graph starts here. Keep one in a file.');
      this.hasGraph = true;
      this.directed = attributes.edgedefault?.trim() === 'directed';
    }
    if (parent !== 'graph') return;
    const required = (attribute: string): string => {
      const value = attributes[attribute]?.trim();
      if (!value) throw this.fault(`This ${name} has no ${attribute}.`);
      return value;
    };
    if (name === 'hyperedge')
      throw this.fault('This is a hyperedge, and motifs are defined for plain edges only.');
    if (name === 'node') this.collector.addNode(required('id'));
    if (name === 'edge') {
      const directed = attributes.directed === undefined ? this.directed : /true|1/.test(attributes.directed);
      this.collector.addLink(required('source'), required('target'), directed);
    }
  }

  private fault(message: string): FormatError {
    return new FormatError(message, this.xml.line + this.linesBeforeStart);
  }
}
