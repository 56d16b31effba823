import { type FileHandle, open } from 'node:fs/promises';
import type { AccountId } from '../../graph/lookup.js';
import { SourceRefusedError } from '../source.js';

/** The file is cut into blocks of whole lines, of at most this many bytes. So this bounds a line too. */
const BLOCK_BYTES = 16_384;
const NEWLINE = 0x0a;
/** A line's first field, in quotes or bare. */
const FIRST_FIELD = /^\s*(?:"((?:[^"]|"")*)"|([^,;\t]*))/;
const HEADING = /^(id|did|account|node|user)$/i;

interface Index {
  /** Block i runs from byte `starts[i]` up to `starts[i + 1]`, and `idsBefore[i]` ids precede it. */
  readonly starts: readonly number[];
  readonly idsBefore: readonly number[];
}

/**
 * A text file with an account's id at the start of each line. It may list a whole platform, so it is read once to
 * make an index of two numbers a block, and after that a block at a time.
 */
export class IdFile {
  private latest: { readonly version: string; readonly index: Promise<Index> } | undefined;

  constructor(private readonly path: string) {}

  /** `choose` is given the number of ids, and picks places among them. Throws `SourceRefusedError`. */
  async pick(choose: (total: number) => number[]): Promise<{ ids: AccountId[]; total: number }> {
    let file: FileHandle | undefined;
    try {
      file = await open(this.path);
      const { starts, idsBefore } = await this.indexOf(file);
      const total = idsBefore[idsBefore.length - 1];
      if (total === 0) throw new Error('it holds no id');
      const ids: AccountId[] = [];
      for (const place of choose(total)) {
        const block = idsBefore.findIndex((count) => count > place) - 1;
        ids.push((await readBlock(file, starts[block])).ids[place - idsBefore[block]]);
      }
      return { ids, total };
    } catch (error) {
      this.latest = undefined;
      const { code, message } = error as NodeJS.ErrnoException;
      throw new SourceRefusedError(
        `Cannot draw accounts from ${this.path}: ${code === 'ENOENT' ? 'there is no such file' : message}. Mend the file, or the source's "draws".`,
      );
    } finally {
      await file?.close();
    }
  }

  /** Draws that run at once share one pass over the file. It is read again when it has changed. */
  private async indexOf(file: FileHandle): Promise<Index> {
    const stats = await file.stat();
    if (!stats.isFile()) throw new Error('it is not a file');
    const version = `${stats.size} ${stats.mtimeMs}`;
    if (this.latest?.version !== version) this.latest = { version, index: makeIndex(file, stats.size) };
    return this.latest.index;
  }
}

async function makeIndex(file: FileHandle, size: number): Promise<Index> {
  const [starts, idsBefore] = [[0], [0]];
  for (let [start, count] = [0, 0]; start < size; ) {
    const { ids, bytes } = await readBlock(file, start);
    if (bytes === 0) throw new Error('it was cut short while it was being read');
    start += bytes;
    count += ids.length;
    starts.push(start);
    idsBefore.push(count);
  }
  return { starts, idsBefore };
}

/** Passes over blank lines, comments and a heading. */
async function readBlock(file: FileHandle, start: number): Promise<{ ids: AccountId[]; bytes: number }> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(BLOCK_BYTES), 0, BLOCK_BYTES, start);
  const bytes = bytesRead < BLOCK_BYTES ? bytesRead : buffer.lastIndexOf(NEWLINE) + 1;
  if (buffer.subarray(0, bytesRead).includes(0)) throw new Error('it must be unpacked text in UTF-8');
  if (bytes === 0 && bytesRead > 0) throw new Error(`it has a line of over ${BLOCK_BYTES} bytes`);
  const ids = buffer
    .toString('utf8', 0, bytes)
    .split(/[\r\n]+/)
    .map((line) => {
      const [, quoted, bare] = FIRST_FIELD.exec(line) ?? [];
      return quoted?.replaceAll('""', '"') ?? (bare.startsWith('#') ? '' : bare.trim());
    })
    .filter((id) => id !== '');
  return { ids: start === 0 && HEADING.test(ids[0] ?? '') ? ids.slice(1) : ids, bytes };
}
