import { totalmem } from 'node:os';
import { grouped } from '../text/numbers.js';

export const MEGABYTE = 1024 * 1024;
/** The rest of the machine is left to the process itself, to replies on their way, and to the system. */
const SHARE_OF_MACHINE = 0.7;
/**
 * What a byte of checkpoint takes in memory. The text of an id is held once. The rest, which is mostly list entries,
 * is also indexed, and copied for each estimate.
 */
const BYTES_AN_ID_BYTE = 1.5;
const BYTES_ANOTHER_BYTE = 8;

/** A job may lose this many workers in a row before its size is suspected. */
const DEATHS_FORGIVEN = 2;
/** A job that needs less has not killed its worker. */
const HARMLESS_BYTES = 128 * MEGABYTE;

const REMEDY = 'Raise limits.memoryMegabytes or move to a larger machine';

export class MemoryError extends Error {
  override readonly name = 'MemoryError';
}

/** Whether Node itself has been refused memory, in this thread or in one that computes estimates. */
export function isAllocationFailure(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return (
    (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY' ||
    /allocation failed|out of memory/i.test(error.message)
  );
}

/** How much of a checkpoint's segment is the text of ids. They are its first field, so nothing need be decoded. */
export function idBytesIn(segment: Uint8Array): number {
  const bytes = Buffer.from(segment.buffer, segment.byteOffset, segment.length);
  const at = bytes.subarray(0, 16).indexOf('\xa3ids', 8, 'latin1') + 4;
  // MessagePack gives the length of a binary string in 1, 2 or 4 bytes.
  const width = [1, 2, 4][bytes[at] - 0xc4];
  if (at < 8 || !width || at + width >= bytes.length) return 0;
  return Math.min(bytes.length, bytes.readUIntBE(at + 1, width));
}

/** One crawl's part of the memory. */
export interface Hold {
  /** Counts more of the crawl's checkpoint, of which some is ids. Throws a `MemoryError` if the crawl has to go. */
  add(checkpointBytes: number, idBytes?: number): void;
  release(): void;
}

interface Holder {
  bytes: number;
  /** Only a running job has this. */
  readonly evict?: (error: MemoryError) => void;
  evictedBy?: MemoryError;
}

/**
 * Keeps the crawls of one process within a limit. It goes by the sizes of their checkpoints. The process's own
 * figures would not do: they cannot be split by job, and they count the embedded store's mapped file.
 */
export class Memory {
  private readonly holders = new Set<Holder>();
  private readonly limitBytes: number;

  constructor(limitMegabytes?: number) {
    const machineBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
    this.limitBytes = limitMegabytes ? limitMegabytes * MEGABYTE : SHARE_OF_MACHINE * machineBytes;
  }

  /** For a copy of a crawl that is only read, as by an export. It gets what the running jobs leave. */
  forReading(): Hold {
    return this.hold({ bytes: 0 }, () => {
      if (sum([...this.holders]) <= this.limitBytes) return;
      throw new MemoryError(
        `The crawl does not fit in what is left of this process's ${megabytes(this.limitBytes)} for crawls. ${REMEDY}, or try again when fewer jobs are running.`,
      );
    });
  }

  /**
   * For a running job. When the jobs together pass the limit, the largest is evicted. If a job's workers keep
   * dying, the limit may be more than the machine really has, so each further death halves what that job may take.
   */
  forRunning(evict: (error: MemoryError) => void, deaths = 0): Hold {
    const holder: Holder = { bytes: 0, evict };
    const ceiling = Math.max(HARMLESS_BYTES, this.limitBytes / 2 ** (deaths - DEATHS_FORGIVEN));
    return this.hold(holder, () => {
      if (deaths > DEATHS_FORGIVEN && holder.bytes > ceiling) {
        throw new MemoryError(
          `The job's worker has died ${deaths} times in a row, probably for lack of memory: the job needs more than ${megabytes(ceiling)}. Give the worker more, then resume the job.`,
        );
      }
      const running = [...this.holders].filter((each) => each.evict);
      if (sum(running) <= this.limitBytes) return;
      const largest = running.reduce((a, b) => (b.bytes > a.bytes ? b : a));
      const error = new MemoryError(
        largest.bytes > this.limitBytes
          ? `The job needs more than the ${megabytes(this.limitBytes)} of memory that its worker has for crawls. ${REMEDY}, then resume it.`
          : `The running jobs need more than the ${megabytes(this.limitBytes)} of memory that their worker has for crawls, and this one is the largest, at ${megabytes(largest.bytes)}. Resume it when the others have ended, or raise limits.memoryMegabytes.`,
      );
      this.holders.delete(largest);
      largest.evictedBy = error;
      if (largest !== holder) largest.evict?.(error);
    });
  }

  private hold(holder: Holder, check: () => void): Hold {
    this.holders.add(holder);
    return {
      add: (checkpointBytes, idBytes = 0) => {
        holder.bytes += BYTES_AN_ID_BYTE * idBytes + BYTES_ANOTHER_BYTE * (checkpointBytes - idBytes);
        if (this.holders.has(holder)) check();
        if (holder.evictedBy) throw holder.evictedBy;
      },
      release: () => void this.holders.delete(holder),
    };
  }
}

function sum(holders: readonly Holder[]): number {
  return holders.reduce((total, { bytes }) => total + bytes, 0);
}

function megabytes(bytes: number): string {
  return `${grouped(bytes / MEGABYTE)} MB`;
}
