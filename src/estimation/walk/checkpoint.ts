import { crc32 } from 'node:zlib';
import { Packr } from 'msgpackr';

/** A change to what is saved, or to the steps that a saved state leads to, needs a new format. */
export const CHECKPOINT_FORMAT = 3;

// A frame is a checksum of the rest, the format, and a MessagePack body. Every format keeps the first two.
const FORMAT_AT = 4;
const BODY_AT = 8;

const packr = new Packr({ useRecords: false });

export class CheckpointError extends Error {
  override readonly name = 'CheckpointError';

  constructor(
    readonly code: 'checkpoint-damaged' | 'checkpoint-newer-format',
    message: string,
  ) {
    super(message);
  }
}

export function damaged(cause: string): CheckpointError {
  return new CheckpointError(
    'checkpoint-damaged',
    `The checkpoint is damaged: ${cause}. Restore the data from a backup, or post the job again.`,
  );
}

export function toFrame(body: unknown): Uint8Array {
  const frame = Buffer.concat([Buffer.alloc(BODY_AT), packr.pack(body)]);
  frame.writeUInt32LE(CHECKPOINT_FORMAT, FORMAT_AT);
  frame.writeUInt32LE(crc32(frame.subarray(FORMAT_AT)));
  return frame;
}

export function fromFrame<Body>(bytes: Uint8Array): Body {
  const frame = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (frame.length <= BODY_AT || frame.readUInt32LE() !== crc32(frame.subarray(FORMAT_AT))) {
    throw damaged('a checksum does not match');
  }
  const format = frame.readUInt32LE(FORMAT_AT);
  if (format > CHECKPOINT_FORMAT) {
    throw new CheckpointError(
      'checkpoint-newer-format',
      `The checkpoint has format ${format}, and this version of Waddle reads up to ${CHECKPOINT_FORMAT}. Upgrade Waddle to go on with the job.`,
    );
  }
  return packr.unpack(frame.subarray(BODY_AT));
}

/** Adds a frame to a running checksum, which shows when one is missing, repeated or out of order. */
export function chain(checksum: number, frame: Uint8Array): number {
  return crc32(frame.subarray(0, FORMAT_AT), checksum);
}

export function bytesOf(values: ArrayBufferView): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** A copy of the bytes that a typed array of any width can be laid over. */
export function aligned(bytes: Uint8Array): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}
