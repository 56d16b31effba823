import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { afterAll } from 'vitest';
import { readArcs } from '../../../src/graph/read.js';

export const folder = mkdtempSync(join(tmpdir(), 'waddle-read-'));
afterAll(() => rmSync(folder, { recursive: true }));

export function save(content) {
  const path = join(folder, 'graph');
  writeFileSync(path, content);
  return path;
}

export function read(content, options = {}) {
  return readArcs(save(content), undefined, options);
}

export function linksOf({ labels, ends }) {
  return Array.from(
    { length: ends.length / 2 },
    (_, i) => `${labels[ends[2 * i]]}>${labels[ends[2 * i + 1]]}`,
  );
}

export async function linksIn(content, options = {}) {
  return linksOf(await read(content, options));
}

export async function noticesOf(content) {
  const said = [];
  await readArcs(save(content), (message) => said.push(message));
  return said;
}

/** A zip archive of the given files, by name. */
export function zip(files) {
  const [entries, directory] = [[], []];
  let offset = 0;
  for (const [name, content] of Object.entries(files)) {
    const packed = deflateRawSync(content);
    const shared = Buffer.concat([
      numbers(2, 20, 0, 8, 0, 33),
      numbers(4, crc32(content), packed.length, Buffer.byteLength(content)),
      numbers(2, name.length, 0),
    ]);
    const entry = Buffer.concat([numbers(4, 0x04034b50), shared, Buffer.from(name), packed]);
    entries.push(entry);
    directory.push(
      numbers(4, 0x02014b50),
      numbers(2, 20),
      shared,
      numbers(2, 0, 0, 0),
      numbers(4, 0, offset),
      Buffer.from(name),
    );
    offset += entry.length;
  }
  const listing = Buffer.concat(directory);
  const end = [
    numbers(4, 0x06054b50),
    numbers(2, 0, 0, entries.length, entries.length),
    numbers(4, listing.length, offset),
    numbers(2, 0),
  ];
  return Buffer.concat([...entries, listing, ...end]);
}

function numbers(size, ...values) {
  const bytes = Buffer.alloc(size * values.length);
  for (const [at, value] of values.entries()) bytes.writeUIntLE(value, size * at, size);
  return bytes;
}
