import { closeSync, openSync, readdirSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { Packr } from 'msgpackr';

export interface ValueChange {
  readonly key: string;
  readonly storedMs: number;
  readonly value: Buffer;
}

/** Cuts a key's pages down to `position`, and adds `page` after them unless it is null. */
export interface PageChange {
  readonly key: string;
  readonly storedMs: number;
  readonly position: number;
  readonly page: string | null;
}

export type CacheChange = ValueChange | PageChange;

// A record is a checksum of the rest, the length of the body, and a body, which is a list of changes in MessagePack.
const LENGTH_AT = 4;
const BODY_AT = 8;
const FILE_NAME = /^cache-(\d+)\.log$/;

const packr = new Packr({ useRecords: false });

/**
 * The changes to the cache that are not in its tables yet, in numbered files. Changes outlive the process as
 * soon as `append` returns, at a small part of the cost of a transaction.
 */
export class CacheLog {
  /** In ascending order. */
  private numbers: number[];
  private file: { readonly descriptor: number; length: number } | undefined;

  constructor(private readonly dataDir: string) {
    const numbers = readdirSync(dataDir).flatMap((name) => FILE_NAME.exec(name)?.[1] ?? []);
    this.numbers = numbers.map(Number).sort((a, b) => a - b);
  }

  read(): CacheChange[] {
    return this.numbers.flatMap((number) => [...changesIn(readFileSync(this.pathOf(number)))]);
  }

  /** Throws the file system's error. What a failed call wrote is written over by the next. */
  append(changes: readonly CacheChange[]): void {
    const record = recordOf(changes);
    this.file ??= { descriptor: this.openNext(), length: 0 };
    const { descriptor, length } = this.file;
    for (let at = 0; at < record.length; )
      at += writeSync(descriptor, record, at, record.length - at, length + at);
    this.file.length += record.length;
  }

  /** Sends later changes to a new file. Gives the function that removes all the changes so far. */
  seal(): () => void {
    if (this.file) closeSync(this.file.descriptor);
    this.file = undefined;
    const sealed = this.numbers;
    return () => {
      for (const number of sealed) rmSync(this.pathOf(number), { force: true });
      this.numbers = this.numbers.filter((number) => !sealed.includes(number));
    };
  }

  private openNext(): number {
    const number = (this.numbers.at(-1) ?? 0) + 1;
    const descriptor = openSync(this.pathOf(number), 'w');
    this.numbers = [...this.numbers, number];
    return descriptor;
  }

  private pathOf(number: number): string {
    return join(this.dataDir, `cache-${number}.log`);
  }
}

function recordOf(changes: readonly CacheChange[]): Buffer {
  const body = packr.pack(changes);
  const record = Buffer.allocUnsafe(BODY_AT + body.length);
  record.writeUInt32LE(body.length, LENGTH_AT);
  record.set(body, BODY_AT);
  record.writeUInt32LE(crc32(record.subarray(LENGTH_AT)));
  return record;
}

/** Stops at a record that a crash or a full disk cut short. */
function* changesIn(file: Buffer): Iterable<CacheChange> {
  for (let rest = file; rest.length > BODY_AT; ) {
    const end = BODY_AT + rest.readUInt32LE(LENGTH_AT);
    if (rest.readUInt32LE() !== crc32(rest.subarray(LENGTH_AT, end))) return;
    yield* packr.unpack(rest.subarray(BODY_AT, end));
    rest = rest.subarray(end);
  }
}
