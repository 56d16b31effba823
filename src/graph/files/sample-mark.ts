import { crc32 } from 'node:zlib';

/**
 * A table of edges that a crawl exports is marked by the order of its first rows, since a comment would break other
 * programs' readers. The rows ascend by their CRC-32, which happens by chance in one file of 16! = 2 · 10¹³.
 */
export const MARKED_ROWS = 16;

export function markedOrder(rows: readonly string[]): string[] {
  return rows.toSorted((a, b) => crc32(a) - crc32(b));
}

/** Whether a file that begins with this text is a crawl's export of edges, in any of its formats. */
export function isSampleExport(text: string): boolean {
  if (/^\{"directed":\w+,"edges":\[\["|<key id="looked_up" for="node"/.test(text)) return true;
  const rows = text
    .replace(/^Source,Target,Type\r?\n/, '')
    .split(/\r?\n/, MARKED_ROWS + 1)
    .slice(0, -1);
  return rows.length === MARKED_ROWS && rows.every((row, i) => i === 0 || crc32(rows[i - 1]) < crc32(row));
}
