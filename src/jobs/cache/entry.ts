import { Packr } from 'msgpackr';

const packr = new Packr({ useRecords: false });

export function encodeEntry(value: unknown): Buffer {
  return packr.pack(value);
}

/** Null for an entry that cannot be read. Unlike a checkpoint, it can simply be fetched again. */
export function decodeEntry<T>(entry: Buffer): T | null {
  try {
    return packr.unpack(entry) ?? null;
  } catch {
    return null;
  }
}
