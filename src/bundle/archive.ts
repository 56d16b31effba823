import { pipeline, Readable } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';
import { MEGABYTE } from '../jobs/memory.js';
import { grouped } from '../text/numbers.js';
import { damaged, notABundle, tooLarge } from './error.js';

// A gzipped tar archive (POSIX ustar) of plain files, as a stream in both directions.

const BLOCK = 512;
/** Where a header's fields begin and end. */
const NAME = [0, 100] as const;
const SIZE = [124, 136] as const;
const CHECKSUM = [148, 156] as const;
const MAGIC = [257, 262] as const;
/** `tar` fills up its last record, of 20 blocks unless it is told otherwise. */
const MAX_PADDING = 128 * BLOCK;

/** A crawl packs to about a third of its size. */
const MAX_EXPANSION = 100;
const FREE_EXPANSION_BYTES = 64 * MEGABYTE;
const CHUNK_BYTES = 256 * 1024;

export type ArchivedFile = readonly [name: string, content: Uint8Array];

/** The most that an archive may unpack to, and words that say why. */
export interface SizeLimit {
  readonly megabytes: number;
  readonly origin: string;
}

export function writeArchive(files: AsyncIterable<ArchivedFile>, modifiedAt: Date): Readable {
  async function* blocks(): AsyncGenerator<Uint8Array> {
    for await (const [name, content] of files) {
      yield* [
        headerOf(name, content.length, modifiedAt),
        content,
        Buffer.alloc(paddingAfter(content.length)),
      ];
    }
    yield Buffer.alloc(2 * BLOCK);
  }
  // Lists of integers gain little from a slower level. Whoever reads the result hears of any error.
  const gzip = createGzip({ level: 3, chunkSize: CHUNK_BYTES });
  return pipeline(Readable.from(blocks(), { objectMode: false }), gzip, () => {});
}

/** Reads the files of an archive in their order. It writes nothing, so a name is never used as a path. */
export class ArchiveReader {
  private readonly chunks: AsyncIterator<Buffer>;
  private rest: Buffer = Buffer.alloc(0);
  private packedBytes = 0;
  private unpackedBytes = 0;
  private isFirst = true;

  constructor(
    packed: AsyncIterable<Uint8Array>,
    private readonly limit: SizeLimit,
  ) {
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
    this.chunks = pipeline(this.counted(packed), gunzip, () => {})[Symbol.asyncIterator]();
  }

  /** The next file's name and size, or null at the archive's end. Its content must be read before the next. */
  async next(): Promise<{ name: string; size: number } | null> {
    const header = await this.take(BLOCK);
    const text = (field: readonly [number, number]): string =>
      header.toString('latin1', ...field).split('\0')[0];
    if (this.isFirst && text(MAGIC) !== 'ustar') throw notABundle();
    this.isFirst = false;
    if (header.every((byte) => byte === 0)) return null;
    const size = Number.parseInt(text(SIZE), 8);
    if (Number.parseInt(text(CHECKSUM), 8) !== checksumOf(header) || !(size >= 0))
      throw damaged("a file's header does not match its checksum");
    return { name: text(NAME), size };
  }

  async content(size: number): Promise<Buffer> {
    return (await this.take(size + paddingAfter(size))).subarray(0, size);
  }

  /** Reads on to the end, where gzip has the checksum of the whole. */
  async finish(): Promise<void> {
    const end = this.unpackedBytes + MAX_PADDING;
    do {
      if (this.unpackedBytes > end || this.rest.some(Boolean)) throw damaged('there is more after its end');
    } while (await this.refill());
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private async take(length: number): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for (let wanted = length; wanted > 0; ) {
      if (this.rest.length === 0 && !(await this.refill()))
        throw this.isFirst ? notABundle() : damaged('it is cut short');
      const piece = this.rest.subarray(0, wanted);
      this.rest = this.rest.subarray(piece.length);
      wanted -= piece.length;
      pieces.push(piece);
    }
    return Buffer.concat(pieces);
  }

  private async refill(): Promise<boolean> {
    const { done, value } = await this.chunks.next().catch((error) => this.refuse(error));
    if (done) return false;
    this.rest = value;
    this.unpackedBytes += value.length;
    this.checkSize(this.unpackedBytes);
    if (this.unpackedBytes > Math.max(FREE_EXPANSION_BYTES, MAX_EXPANSION * this.packedBytes))
      throw tooLarge(`it unpacks to over ${MAX_EXPANSION} times its size, which no crawl does`);
    return true;
  }

  private async *counted(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of packed) {
      this.packedBytes += chunk.length;
      this.checkSize(this.packedBytes);
      yield chunk;
    }
  }

  private checkSize(bytes: number): void {
    const { megabytes, origin } = this.limit;
    if (bytes > megabytes * MEGABYTE) throw tooLarge(`it holds over ${grouped(megabytes)} MB, ${origin}`);
  }

  private refuse(error: NodeJS.ErrnoException): never {
    if (!error.code?.startsWith('Z_')) throw error;
    if (this.packedBytes === 0 || (this.isFirst && error.message === 'incorrect header check'))
      throw notABundle();
    throw damaged(
      error.code === 'Z_BUF_ERROR' ? 'it is cut short' : `it cannot be unpacked (${error.message})`,
    );
  }
}

function headerOf(name: string, size: number, modifiedAt: Date): Buffer {
  const octal = (value: number, width: number): string => `${value.toString(8).padStart(width - 1, '0')}\0`;
  const header = Buffer.alloc(BLOCK);
  header.write(name, NAME[0]);
  // The mode, the owner and group, the size, the time, room for the checksum, and the type of a plain file.
  const seconds = Math.floor(modifiedAt.getTime() / 1000);
  const fields = [
    octal(0o644, 8),
    octal(0, 8),
    octal(0, 8),
    octal(size, 12),
    octal(seconds, 12),
    octal(0, 8),
    '0',
  ];
  header.write(fields.join(''), NAME[1]);
  header.write('ustar\u000000', MAGIC[0]);
  header.write(octal(checksumOf(header), 8), CHECKSUM[0]);
  return header;
}

/** The sum of a header's bytes, with spaces in place of the checksum itself. */
function checksumOf(header: Buffer): number {
  return header.reduce((sum, byte, at) => sum + (at >= CHECKSUM[0] && at < CHECKSUM[1] ? 0x20 : byte), 0);
}

function paddingAfter(size: number): number {
  return (BLOCK - (size % BLOCK)) % BLOCK;
}
