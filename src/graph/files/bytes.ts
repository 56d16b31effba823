import { Buffer } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { FormatError } from './parser.js';

/** A tar archive's mark ends at this byte, and no other mark is later. */
const MARKED_BYTES = 262;

const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^PK.{3}\0/s, 'a zip archive or a spreadsheet. Unpack it, or save it as CSV'],
  [/^\xd0\xcf.\xe0/s, 'a spreadsheet. Save it as CSV'],
  [/^BZh\d1AY/, 'compressed with bzip2. Unpack it, or pipe it in through bzcat'],
  [/^\xfd7zXZ/, 'compressed with xz. Unpack it, or pipe it in through xzcat'],
  [/^\x28\xb5\x2f\xfd/, 'compressed with zstd. Unpack it, or pipe it in through zstdcat'],
  [/^.{256}\0ustar/s, 'a tar archive. Unpack it, and name the graph file inside'],
];

/** The bytes of a file, or of standard input for `-`. Gzip is known by its content, and undone. */
export function openBytes(path: string): AsyncGenerator<Uint8Array> {
  return unpack(path === '-' ? process.stdin : createReadStream(path));
}

async function* unpack(stream: Readable, isInsideGzip = false): AsyncGenerator<Uint8Array> {
  try {
    const chunks = stream[Symbol.asyncIterator]();
    let head = Buffer.alloc(0);
    while (head.length < MARKED_BYTES) {
      const next = await chunks.next();
      if (next.done) break;
      head = Buffer.concat([head, next.value]);
    }
    async function* whole(): AsyncGenerator<Uint8Array> {
      yield head;
      yield* chunks;
    }

    const refusal = REFUSED.find(([mark]) => mark.test(head.toString('latin1', 0, MARKED_BYTES)));
    if (refusal) throw new FormatError(`This is ${refusal[1]}.`);
    if (isInsideGzip || head[0] !== 0x1f || head[1] !== 0x8b) {
      yield* whole();
      return;
    }
    // A failure anywhere in the pipeline destroys its last stream, and so surfaces where that one is read.
    const unzipped = pipeline(Readable.from(whole()), createGunzip({ chunkSize: 1 << 16 }), () => {});
    yield* unpack(unzipped, true);
  } finally {
    stream.destroy();
  }
}
