import type { FastifyInstance } from 'fastify';
import { isLosslessNumber, parse as parseLossless } from 'lossless-json';
import { isRecord } from '../config/faults.js';
import { invalidField, Problem } from './problem.js';

/**
 * Accepts JSON bodies and empty ones. Other types are refused even when they hold JSON, because a page from
 * any origin may send them without asking.
 */
export function acceptJsonOnly(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', { parseAs: 'buffer' }, async (_: unknown, bytes: Buffer) =>
    parseBody(bytes),
  );
  app.addContentTypeParser('*', { parseAs: 'buffer' }, async (_: unknown, bytes: Buffer) => {
    if (bytes.length === 0) return undefined;
    const detail = 'Send the body as JSON, with the header "Content-Type: application/json".';
    throw new Problem(415, 'invalid', detail, [{ field: 'Content-Type', detail }]);
  });
}

function parseBody(bytes: Buffer): unknown {
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    if (text.trim() === '') return undefined;
    const body: unknown = JSON.parse(text);
    if (!isRecord(body) || ![body.start].flat().some((id) => typeof id === 'number')) return body;
    return { ...body, start: startAsWritten(text) };
  } catch (error) {
    throw invalidField('body', `The body is not valid JSON: ${(error as Error).message}.`);
  }
}

/** Account ids pass 2⁵³, where JSON.parse would round them to another account's. */
function startAsWritten(json: string): unknown {
  const { start } = parseLossless(json) as { start: unknown };
  // A number with a point or an exponent may have been rounded already. It becomes null, which is refused.
  const asId = (id: unknown): unknown =>
    isLosslessNumber(id) ? (/^-?\d+$/.test(id.value) ? id.value : null) : id;
  return Array.isArray(start) ? start.map(asId) : asId(start);
}
