import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';
import { Problem } from '../problem.js';

const CHUNK_LENGTH = 64 * 1024;

/** A client that reads nothing for this long gives up its place. */
const IDLE_MS = 300_000;

/** Aborts when the reply has been sent, or its client has left. */
export function untilClosed({ raw }: FastifyReply): AbortSignal {
  const closing = new AbortController();
  const abort = (): void => closing.abort(new Problem(499, 'invalid', 'The client has left.'));
  if (raw.closed) abort();
  raw.once('close', abort);
  // The time that it takes to prepare a reply is not the client's.
  raw.once('pipe', () => raw.setTimeout(IDLE_MS, () => raw.destroy()));
  return closing.signal;
}

/** Streams text as a download. */
export function sendFile(
  response: FastifyReply,
  name: string,
  mediaType: string,
  pieces: Iterable<string>,
): FastifyReply {
  return response
    .type(`${mediaType}; charset=utf-8`)
    .header('content-disposition', `attachment; filename="${name}"`)
    .send(Readable.from(inChunks(pieces)));
}

/** Joins small pieces into chunks, and lets other requests be served between them. */
async function* inChunks(pieces: Iterable<string>): AsyncGenerator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
    await nextTurn();
  }
  yield chunk;
}
