import { setImmediate as nextTurn } from 'node:timers/promises';

const CHUNK_LENGTH = 64 * 1024;

/** Joins small pieces into chunks, and lets other requests be served between them. */
export async function* inChunks(pieces: Iterable<string>): AsyncGenerator<string> {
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
