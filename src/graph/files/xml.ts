import { SaxesParser } from 'saxes';
import type { Collector } from './collector.js';
import { excerpt, fail, SECOND_GRAPH } from './errors.js';
import { enforce, LIMITS } from './limits.js';
import type { Parser } from './parser.js';

const BARE_AMPERSAND = /&(?![#\w.-]+;|[#\w.-]*$)/g;
const MALFORMED = 'The XML is not well formed:';

/** Reads GraphML and GEXF. Nodes go by `id`, and nested graphs are flattened. No external entity is ever loaded. */
export function xmlParser(collector: Collector): Parser {
  const xml = new SaxesParser();
  /** The open tags, each with whether the edges in it are directed unless they say otherwise. */
  const open: { name: string; directed: boolean }[] = [];
  let hasStarted = false;
  let linesBeforeStart = 0;
  let graphs = 0;
  let lastTagAt = 0;
  /** The parser takes all up to the next semicolon for an entity's name, and so finds fault far from the cause. */
  let ampersandLine: number | undefined;
  const here = (): number => xml.line + linesBeforeStart;
  const refuseAmpersand = (): unknown =>
    ampersandLine && fail(`${MALFORMED} a bare & must be written &amp;.`, ampersandLine);

  xml.on('opentag', ({ name: prefixedName, attributes }) => {
    // An ampersand before a tag that was read stood in a comment or in CDATA, where it may.
    [lastTagAt, ampersandLine] = [xml.position, undefined];
    const name = prefixedName.slice(prefixedName.indexOf(':') + 1);
    const parent = open.at(-1);
    const type = name === 'graph' ? (attributes.edgedefault ?? attributes.defaultedgetype) : undefined;
    const directed = type === undefined ? Boolean(parent?.directed) : type.trim() === 'directed';
    const line = here();
    enforce('nesting', open.push({ name, directed }), line);
    if (!parent && name !== 'graphml' && name !== 'gexf')
      fail(
        `This is XML with the root ${excerpt(name)}, not GraphML or GEXF. Export it as one of those.`,
        line,
      );
    if (name === 'graph' && open.length === 2 && ++graphs > 1) fail(SECOND_GRAPH, line);
    const isGexf = open[0].name === 'gexf';
    if (parent?.name !== (isGexf ? `${name}s` : 'graph')) return;
    if (name === 'hyperedge') fail('This is a hyperedge, and motifs are defined for plain edges only.', line);
    if (name === 'node') collector.addNode(attributes.id || fail('This node has no id.', line));
    if (name !== 'edge') return;
    const { source, target, [isGexf ? 'type' : 'directed']: own } = attributes;
    if (!source || !target) fail('This edge lacks its source or target.', line);
    const isDirected = own === undefined ? directed : /^\s*(true|1|directed)/i.test(own);
    collector.addLink(endOf(source), endOf(target), isDirected, { line });
  });
  xml.on('closetag', () => open.pop());
  xml.on('error', ({ message }) => {
    refuseAmpersand();
    fail(`${MALFORMED} ${message.replace(/^\d+:\d+: /, '').replace(/\.?$/, '.')}`, here());
  });

  /** Spaces around an id are a slip, unless a node was declared with them. */
  function endOf(id: string): string {
    return id.trim() === id || collector.has(id) ? id : id.trim();
  }

  function write(text: string): void {
    // XML allows nothing before its declaration, but editors leave blank lines there.
    let start = hasStarted ? 0 : text.search(/\S|$/);
    linesBeforeStart += text.slice(0, start).split('\n').length - 1;
    hasStarted ||= start < text.length;
    for (const { index } of text.matchAll(BARE_AMPERSAND)) {
      xml.write(text.slice(start, index));
      ampersandLine ??= here();
      start = index;
    }
    xml.write(text.slice(start));
    if (xml.position - lastTagAt > LIMITS.token.most) refuseAmpersand();
    enforce('token', xml.position - lastTagAt, here());
  }

  return { write, end: () => void xml.close() };
}
