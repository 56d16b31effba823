import { hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { constants, gunzipSync } from 'node:zlib';
import { MEGABYTE } from '../jobs/memory.js';
import { JOB_PARTS, type JobPart } from '../storage/job-store.js';
import { VERSION } from '../version.js';
import { type ArchivedFile, ArchiveReader, type SizeLimit, writeArchive } from './archive.js';
import { inBatches, type JobCopy, segmentsIn } from './copy.js';
import { damaged, newerFormat, notABundle, tooLarge } from './error.js';
import { fromJobFile, toJobFile } from './job-file.js';

/** The version of the files in a bundle and of their order. docs/bundles.md describes them. */
const BUNDLE_FORMAT = 1;

const FOLDER = 'waddle-';
const MANIFEST = 'bundle.json';
const JOB = 'job.json';
const README = 'README.txt';
const PART_FILES: Record<JobPart, string> = {
  head: 'evidence/head',
  estimates: 'estimates.json',
  history: 'history.json',
};
const CHECKSUMS = 'SHA256SUMS';
const batchFile = (index: number): string => `evidence/${String(index).padStart(6, '0')}`;

/** Each file is held whole while it is read. These are far above what a job stores. */
const MAX_MEGABYTES = { evidence: 256, results: 64, other: 8 };
/** Enough of a bundle to hold the name of its first file. */
const SNIFFED_BYTES = 256;

const README_TEXT = `This is a bundle: one crawl of a social network, made with Waddle (npm package waddle-crawler).

${MANIFEST}      the format, the version of Waddle, and the time of the export
${JOB}         what was asked for, what it cost, and when
${PART_FILES.estimates}   the results
${PART_FILES.history}     the results as the crawl went on
evidence/        all that the crawl fetched, and the steps that it took
${CHECKSUMS}       check the files with: sha256sum -c ${CHECKSUMS}

To recompute the results from the evidence, with no network: waddle estimate BUNDLE.tar.gz
The evidence shows who is linked to whom. Handle it as personal data, even if it has been pseudonymised.
`;

export function writeBundle({ record, parts, segments }: JobCopy): Readable {
  const now = new Date();
  const json = (value: object): Buffer => Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
  async function* contents(): AsyncGenerator<ArchivedFile> {
    yield [MANIFEST, json({ format: BUNDLE_FORMAT, version: VERSION, exportedAt: now })];
    yield [README, Buffer.from(README_TEXT)];
    yield [JOB, json(toJobFile(record))];
    for (const part of JOB_PARTS) if (parts[part]) yield [PART_FILES[part], parts[part]];
    let index = 0;
    for await (const batch of inBatches(segments)) yield [batchFile(++index), batch];
  }
  async function* files(): AsyncGenerator<ArchivedFile> {
    const folder = `${FOLDER}${record.id}/`;
    let checksums = '';
    for await (const [name, content] of contents()) {
      checksums += checksumLine(name, content);
      yield [folder + name, content];
    }
    yield [folder + CHECKSUMS, Buffer.from(checksums)];
  }
  return writeArchive(files(), now);
}

/** Gives a bundle's job to `use`. The bundle is known to be whole only when `use` has read all the segments. */
export async function readBundle<Result>(
  packed: AsyncIterable<Uint8Array>,
  limit: SizeLimit,
  use: (copy: JobCopy) => Promise<Result>,
): Promise<Result> {
  const archive = new ArchiveReader(packed, limit);
  try {
    const files = await BundleFiles.open(archive);
    const { format } = (await files.json(MANIFEST)) ?? {};
    if (typeof format === 'number' && format > BUNDLE_FORMAT)
      throw newerFormat(`it has format ${format}, and this one reads up to ${BUNDLE_FORMAT}`);
    if (format !== BUNDLE_FORMAT) throw notABundle();
    await files.required(README);
    const record = fromJobFile(await files.json(JOB));
    const parts: JobCopy['parts'] = {};
    for (const part of JOB_PARTS) {
      const content = await files.optional(PART_FILES[part], part === 'head' ? 'evidence' : 'results');
      if (content) parts[part] = content;
    }
    return await use({ record, parts, segments: segmentsOf(files, record.segments) });
  } finally {
    await archive.close();
  }
}

/** Whether a file begins as a bundle does. A pipe is not looked at, since that would use it up. */
export async function isBundle(path: string): Promise<boolean> {
  try {
    if (!(await stat(path)).isFile()) return false;
    const beginning = await buffer(createReadStream(path, { end: SNIFFED_BYTES - 1 }));
    const [firstName] = gunzipSync(beginning, { finishFlush: constants.Z_SYNC_FLUSH })
      .toString()
      .split('\0', 1);
    return firstName.startsWith(FOLDER) && firstName.endsWith(`/${MANIFEST}`);
  } catch {
    return false;
  }
}

async function* segmentsOf(files: BundleFiles, expected: number): AsyncGenerator<Uint8Array> {
  let count = 0;
  for (let index = 1; ; index++) {
    const batch = await files.optional(batchFile(index), 'evidence');
    if (batch === null) break;
    for (const segment of segmentsIn(batch)) {
      if (++count > expected) throw damaged(`its evidence has more than the ${expected} segments of its job`);
      yield segment;
    }
  }
  await files.finish();
  if (count < expected) throw damaged(`its evidence has ${count} of the ${expected} segments of its job`);
}

function checksumLine(name: string, content: Uint8Array): string {
  return `${hash('sha256', content)}  ${name}\n`;
}

/** The files of a bundle, by their names within its folder. They must be asked for in their order. */
class BundleFiles {
  private readonly checksums: string[] = [];

  private constructor(
    private readonly archive: ArchiveReader,
    private readonly folder: string,
    private coming: { name: string; size: number } | null,
  ) {}

  static async open(archive: ArchiveReader): Promise<BundleFiles> {
    const first = await archive.next();
    if (!first?.name.endsWith(`/${MANIFEST}`)) throw notABundle();
    return new BundleFiles(archive, first.name.slice(0, -MANIFEST.length), first);
  }

  async optional(name: string, kind: keyof typeof MAX_MEGABYTES = 'other'): Promise<Buffer | null> {
    if (this.coming?.name !== this.folder + name) return null;
    if (this.coming.size > MAX_MEGABYTES[kind] * MEGABYTE)
      throw tooLarge(`${name} is over the limit of ${MAX_MEGABYTES[kind]} MB`);
    const content = await this.archive.content(this.coming.size);
    this.checksums.push(checksumLine(name, content));
    this.coming = await this.archive.next();
    return content;
  }

  async required(name: string): Promise<Buffer> {
    const content = await this.optional(name);
    if (content === null) throw damaged(`${name} is missing, or its files are not in their order`);
    return content;
  }

  async json(name: string): Promise<Record<string, unknown> | null> {
    const content = await this.required(name);
    try {
      return JSON.parse(content.toString());
    } catch {
      throw damaged(`${name} is not JSON`);
    }
  }

  async finish(): Promise<void> {
    const found = [...this.checksums];
    const listed = (await this.required(CHECKSUMS)).toString().split(/(?<=\n)/);
    const changed = found.find((line, index) => line !== listed[index]);
    if (changed) throw damaged(`${changed.trim().split('  ')[1]} does not match ${CHECKSUMS}`);
    if (listed.length > found.length) throw damaged(`a file that ${CHECKSUMS} lists is missing`);
    if (this.coming) throw damaged(`it has a file after ${CHECKSUMS}`);
    await this.archive.finish();
  }
}
