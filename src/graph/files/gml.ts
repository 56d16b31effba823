import type { Collector } from './collector.js';
import { excerpt, fail, SECOND_GRAPH, UNCLOSED_QUOTE } from './errors.js';
import { enforce } from './limits.js';
import { byToken, type Parser } from './parser.js';

/**
 * A line end, a comment, a string, a bracket or a word. Some writers escape a quote with a backslash, and others
 * end a string with one.
 */
const TOKEN = /\n|#[^\n]*|"[^"\\]*(?:\\(?:"(?!\s*[\n\]]))?[^"\\]*)*"?|[[\]]|[^\s[\]"]+/g;
const KEPT_KEYS = new Set(['id', 'source', 'target', 'directed']);
const FALSE = /^(0|false)$/i;

/** Reads GML: keys with values, where a value may be a list of further keys in brackets. Nodes go by `id`. */
export function gmlParser(collector: Collector): Parser {
  const open: { key: string; line: number; values: Record<string, string | undefined> }[] = [];
  let waitingKey: string | undefined;
  let graphs = 0;
  collector.isDirected = false;

  function token(text: string, line: number): void {
    if (text[0] === '#') return;
    const key = waitingKey;
    waitingKey = undefined;
    if (key !== undefined) takeValue(key, text, line);
    else if (text === ']') close(line);
    else if (/^[\p{L}_]/u.test(text)) waitingKey = text.toLowerCase();
    else fail(`A key should be here, not ${excerpt(text)}.`, line);
  }

  function takeValue(key: string, text: string, line: number): void {
    if (text === ']') fail(`The key ${excerpt(key)} has no value.`, line);
    if (text[0] === '"' && !text.endsWith('"')) fail(UNCLOSED_QUOTE, line);
    if (text === '[') {
      if (key === 'graph' && open.length === 0 && ++graphs > 1) fail(SECOND_GRAPH, line);
      enforce('nesting', open.push({ key, line, values: {} }), line);
    } else if (KEPT_KEYS.has(key)) {
      const value = text[0] === '"' ? text.slice(1, -1) : text;
      if (open.length === 1 && key === 'directed') collector.isDirected = !FALSE.test(value);
      if (open.length === 2) open[1].values[key] = value;
    }
  }

  function close(closingLine: number): void {
    const { key, line, values } = open.pop() ?? fail('This bracket closes nothing.', closingLine);
    if (open.length !== 1 || open[0].key !== 'graph') return;
    if (key === 'node') collector.addNode(values.id || fail('This node has no id.', line));
    if (key !== 'edge') return;
    const { source, target, directed } = values;
    if (!source || !target) fail('This edge lacks its source or target.', line);
    collector.addLink(source, target, directed ? !FALSE.test(directed) : undefined, { line });
  }

  function end(): void {
    const list = open.at(-1);
    if (list) fail(`The list ${excerpt(list.key)} is never closed. Was the file cut short?`, list.line);
  }

  return byToken(TOKEN, { token, end });
}
