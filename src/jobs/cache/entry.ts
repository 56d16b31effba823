import { Packr } from 'msgpackr';

const packr = new Packr({ useRecords: false });

/** Who fetched an entry, and the times of its first request and last reply in epoch milliseconds. */
export interface Origin {
  /** Null when the entry does not say. */
  readonly job: string | null;
  readonly fromMs: number;
  readonly toMs: number;
}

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
