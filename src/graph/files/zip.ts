import type { Buffer } from 'node:buffer';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { excerpt, FormatError, fail } from './errors.js';
import type { Notify } from './parser.js';

const MOST_ENTRIES = 1000;
const SPREADSHEET = /^(\[Content_Types\]\.xml|mimetype)$/;
/** Folders, what an operating system adds, and what is written for people. */
const NO_DATA =
  /\/$|(^|\/)(\.[^./]|__MACOSX|thumbs\.db|readme|licen[cs]e|citing|citation)|\.(md|html?|pdf|png|bib)$/i;
const NODE_TABLE = /(nodes|vertices|features|labels|target)\.\w+$/i;

/** Opens the one graph in a zip archive, given by its path or whole. */
export async function openZip(
  archive: string | Buffer,
  notify: Notify,
): Promise<{ entry: Entry; chunks: AsyncGenerator<Buffer> }> {
  const options = { autoClose: false };
  const opening =
    typeof archive === 'string'
      ? yauzl.openPromise(archive, options)
      : yauzl.fromBufferPromise(archive, options);
  const zip = await opening.catch(refuse);
  try {
    if (zip.entryCount > MOST_ENTRIES)
      fail(`The zip archive holds over ${MOST_ENTRIES} files. Unpack it, and name one.`);
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    const entry = graphAmong(entries);
    notify(`Reading ${excerpt(entry.fileName)} from the zip archive.`);
    return { entry, chunks: chunksOf(zip, entry) };
  } catch (error) {
    zip.close();
    return refuse(error);
  }
}

function graphAmong(entries: readonly Entry[]): Entry {
  if (entries.some(({ fileName }) => SPREADSHEET.test(fileName)))
    fail('This is a spreadsheet. Save it as CSV.');
  const files = entries.filter(({ fileName }) => !NO_DATA.test(fileName));
  const names = files.map(({ fileName }) => fileName);
  // A graph is often published beside a table of its nodes, or as x.gml beside a description, x.txt.
  const isCompanion = (name: string): boolean =>
    NODE_TABLE.test(name) || (name.endsWith('.txt') && names.includes(name.replace(/txt$/, 'gml')));
  const graphs = files.length === 1 ? files : files.filter(({ fileName }) => !isCompanion(fileName));
  if (graphs.length !== 1) {
    const held =
      files.length === 0 ? 'no graph' : `several files: ${names.slice(0, 5).map(excerpt).join(', ')}`;
    fail(`The zip archive holds ${held}. Unpack it, and name one file.`);
  }
  if (!graphs[0].canDecodeFileData())
    fail('The zip archive is encrypted, or packed by a rare method. Unpack it first.');
  return graphs[0];
}

async function* chunksOf(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  try {
    let checksum = 0;
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error('wrong checksum');
  } catch (error) {
    refuse(error);
  } finally {
    zip.close();
  }
}

function refuse(error: unknown): never {
  if (error instanceof FormatError) throw error;
  fail('This is a zip archive or a spreadsheet that is damaged. Was the file cut short?');
}
