import type { Collector } from './collector.js';
import { excerpt, fail, SECOND_GRAPH, UNCLOSED_QUOTE } from './errors.js';
import { enforce } from './limits.js';
import { byToken, type Parser } from './parser.js';

/** A line end, a string, a bracket or a word. Commas and colons say nothing that the order of these does not. */
const TOKEN = /\n|"[^"\\]*(?:\\.?[^"\\]*)*"?|[[\]{}]|[^\s[\]{}",:]+/gs;
/** Python writes NaN and Infinity too. */
const WORD = /^(-?(\d+(\.\d+)?(e[+-]?\d+)?|Infinity)|true|false|null|NaN)$/i;
const KEPT_KEYS = /^(source|target|from|to|id|key|name|directed|undirected|type|\d\d?)$/;
/** What the members of an array are, by its key. */
const LISTS = new Map(
  Object.entries({ links: 'links', edges: 'links', nodes: 'nodes', elements: 'either', '': 'either' }),
);

interface Open {
  /** Its key in its parent, or its place if that is an array. */
  readonly key: string;
  readonly line: number;
  readonly isArray: boolean;
  readonly holds: string | undefined;
  readonly values: Record<string, string | undefined>;
  length: number;
}

/** Reads node-link JSON, as networkx, D3, Cytoscape and graphology write it. Numbers keep every digit. */
export function jsonParser(collector: Collector): Parser {
  const open: Open[] = [];
  let waitingKey: string | undefined;
  let linkLists = 0;
  const isOutsideLists = (): boolean => open.every((outer) => !outer.holds);

  function token(text: string, line: number): void {
    const parent = open.at(-1);
    if (text === ']' || text === '}') {
      if (parent?.isArray !== (text === ']') || waitingKey !== undefined) misplaced(text, line);
      close(parent);
    } else if (parent && !parent.isArray && waitingKey === undefined) {
      waitingKey = text[0] === '"' ? textOf(text, line) : misplaced(text, line);
    } else {
      const key = parent?.isArray ? String(parent.length++) : (waitingKey ?? '');
      waitingKey = undefined;
      if (text === '[' || text === '{') {
        // A node or a link may have an attribute by the name of a list.
        const holds = text === '[' && open.length <= 3 && isOutsideLists() ? LISTS.get(key) : undefined;
        if (holds === 'links' && ++linkLists > 1) fail(SECOND_GRAPH, line);
        enforce(
          'nesting',
          open.push({ key, line, isArray: text === '[', holds, values: {}, length: 0 }),
          line,
        );
      } else if (!parent || (text[0] !== '"' && !WORD.test(text))) misplaced(text, line);
      else if (KEPT_KEYS.test(key) && text !== 'null' && text !== '""')
        parent.values[key] = textOf(text, line);
    }
  }

  function close({ key, line, isArray, values, length }: Open): void {
    open.pop();
    const parent = open.at(-1);
    const from = values.source ?? values.from ?? values[0];
    const to = values.target ?? values.to ?? values[1];
    const isUndirected =
      values.directed === 'false' || values.undirected === 'true' || values.type === 'undirected';
    // A row of a matrix is no link, so a bare array must be a pair.
    const isLink = from !== undefined && to !== undefined && (!isArray || length === 2);
    if (parent?.holds === 'links' || (isLink && (!parent || parent.holds === 'either'))) {
      if (!isLink) fail('This link lacks its source or target.', line);
      collector.addLink(from, to, isUndirected ? false : values.directed === 'true' || undefined, { line });
    } else if (parent?.holds) {
      if (values.id !== undefined) collector.offerNode(values.id);
    } else if (isOutsideLists()) {
      if (isUndirected) collector.isDirected = false;
    } else if (parent && key === 'data') {
      // Cytoscape keeps everything one level down.
      for (const [inner, value] of Object.entries(values)) parent.values[inner] ??= value;
    } else if (parent && /^(source|target|id|\d\d?)$/.test(key)) {
      // D3 puts the whole node in place of its id, and networkx writes a tuple as an array.
      parent.values[key] = isArray
        ? `(${Object.values(values).join(', ')})`
        : (values.id ?? values.key ?? values.name);
    }
  }

  function end(): void {
    if (open.length > 0) fail('This bracket is never closed. Was the file cut short?', open.at(-1)?.line);
    if (collector.linkCount + linkLists === 0)
      fail('This is JSON with no list of "links" or "edges". Write it with networkx\'s node_link_data.');
  }

  return byToken(TOKEN, { token, end });
}

function textOf(token: string, line: number): string {
  if (token[0] !== '"') return token.replace(/\.0$/, '');
  if (token.length === 1 || !token.endsWith('"')) fail(UNCLOSED_QUOTE, line);
  try {
    return token.includes('\\') ? JSON.parse(token) : token.slice(1, -1);
  } catch {
    misplaced(token, line);
  }
}

function misplaced(token: string, line: number): never {
  fail(`The JSON is not well formed: ${excerpt(token)} cannot stand here.`, line);
}
