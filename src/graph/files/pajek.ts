import type { Collector } from './collector.js';
import { excerpt, fail, SECOND_GRAPH } from './errors.js';
import { byLine, type Notify, type Parser } from './parser.js';

/** What follows the network in a project file, and declares its nodes again. */
const NODE_DATA = new Set(['partition', 'vector', 'permutation', 'cluster', 'hierarchy']);
const LINKS = new Set(['arcs', 'edges', 'arcslist', 'edgeslist', 'matrix']);

/** Reads a Pajek network. Nodes go by their numbers, since labels are optional and may repeat. */
export function pajekParser(collector: Collector, notify: Notify): Parser {
  const relations = new Set<string>();
  let section = 'network';
  let nodeCount: number | undefined;
  let isTwoMode = false;
  let isInDescription = false;
  let matrix = { cells: 0, line: 0 };

  function line(rawText: string, line: number): void {
    const text = rawText.trim();
    if (text === '' || text[0] === '%' || text[0] === '#') return;
    const fields = text.split(/\s+/);
    if (text[0] === '*') open(text.replace(/^\*\s*([a-z]*):?/i, '$1 ').split(/\s+/), line);
    else if (!nodeCount || (isInDescription && !/^\d+:?$/.test(fields[0]))) return;
    else if (section === 'matrix') readCells(fields, nodeCount, line);
    else if (section === 'vertices' && /^[1-9]\d*$/.test(fields[0]) && Number(fields[0]) <= nodeCount)
      collector.addNode(fields[0]);
    else if (LINKS.has(section)) {
      // A network of several relations may start a line with the relation's number and a colon.
      if (fields[0].endsWith(':')) meetRelation(fields.shift());
      const isList = section.endsWith('list');
      if (!isList && fields.length < 2) fail(`A link needs two nodes, not ${excerpt(text)}.`, line);
      for (const to of fields.slice(1, isList ? undefined : 2))
        collector.addDeclaredLink(fields[0], to, section.startsWith('arcs'), { text, line });
    }
  }

  /** Any line with a star that opens no known section is a description. */
  function open([keyword, count, firstMode]: string[], line: number): void {
    const next = keyword.toLowerCase();
    if (!LINKS.has(next) && /^(arc|edge|matri|event)/.test(next))
      fail(`${excerpt(`*${keyword}`)} is not a section of links that can be read.`, line);
    isInDescription = !LINKS.has(next) && !NODE_DATA.has(next) && !/^(network|vertices)$/.test(next);
    if (isInDescription || (next === 'vertices' && NODE_DATA.has(section))) return;
    end();
    if (next === 'vertices') {
      if (nodeCount !== undefined) fail(SECOND_GRAPH, line);
      nodeCount = /^\d+$/.test(count) ? Number(count) : fail('*Vertices needs the number of nodes.', line);
      collector.declareNodes(nodeCount, line);
      isTwoMode = Number(firstMode) > 0;
    } else if (LINKS.has(next)) {
      if (nodeCount === undefined) fail(`*${keyword} comes before *Vertices.`, line);
      if (next === 'matrix' && isTwoMode) fail('This is a two-mode matrix. Save it with *Edges.', line);
      if (/^:?\d+$/.test(count)) meetRelation(count);
      collector.isMatrix = next === 'matrix' && matrix.line === 0;
      matrix = { cells: 0, line };
    }
    section = next;
  }

  function meetRelation(mark = ''): void {
    if (relations.size < 2 && relations.add(mark.replace(':', '')).size === 2)
      notify('The file has several relations. They are merged into one network.');
  }

  function readCells(cells: string[], width: number, line: number): void {
    for (const cell of cells) {
      if (Number.isNaN(Number(cell))) fail(`${excerpt(cell)} is not a number.`, line);
      const [row, column] = [Math.floor(matrix.cells / width), matrix.cells++ % width];
      if (Number(cell) !== 0) collector.addLink(String(row + 1), String(column + 1), true, { line });
    }
  }

  function end(): void {
    const expected = (nodeCount ?? 0) ** 2;
    if (section === 'matrix' && matrix.cells !== expected)
      fail(`The matrix has ${matrix.cells} cells, not ${expected}.`, matrix.line);
  }

  return byLine({ line, end });
}
