import { STATUS_CODES } from 'node:http';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { type Fault, fieldName, sentence } from '../config/faults.js';
import { JobsError, type JobsErrorKind } from '../jobs/jobs.js';

export const PROBLEM_TYPE = 'application/problem+json';
const RETRY_AFTER_SECONDS = 5;

interface FieldError {
  readonly field: string;
  readonly detail: string;
}

/** A refusal, sent as an RFC 9457 problem document. */
export class Problem extends Error {
  override readonly name = 'Problem';

  constructor(
    readonly status: number,
    /** Stable and in kebab-case, for programs. */
    readonly code: string,
    detail: string,
    readonly errors: readonly FieldError[] = [],
  ) {
    super(detail);
  }
}

export function invalidField(field: string, detail: string): Problem {
  return new Problem(400, 'invalid', detail, [{ field, detail }]);
}

export function invalidRequest(faults: readonly Fault[]): Problem {
  const errors = faults.map((fault) => ({
    field: fieldName(fault.path) || 'body',
    detail: sentence(fault, 'The body'),
  }));
  return new Problem(400, 'invalid', errors.map(({ detail }) => detail).join(' '), errors);
}

const STATUS_OF_KIND: Record<JobsErrorKind, number> = {
  invalid: 400,
  'not-found': 404,
  conflict: 409,
  'over-limit': 429,
  'storage-full': 507,
  'out-of-memory': 507,
  unavailable: 503,
};

function fromJobsError({ kind, message, field }: JobsError): Problem {
  // A field over its limit will never pass, so it must not get the status that clients retry.
  const status = kind === 'over-limit' && field ? 400 : STATUS_OF_KIND[kind];
  return new Problem(status, kind, message, field ? [{ field, detail: message }] : []);
}

function asProblem(error: unknown, request: FastifyRequest): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof JobsError) return fromJobsError(error);
  const { code, statusCode = 500, message } = error as FastifyError;
  if (code === 'FST_ERR_CTP_BODY_TOO_LARGE') {
    const kilobytes = (request.server.initialConfig.bodyLimit ?? 0) / 1024;
    const detail = `The body is larger than ${kilobytes} kB, the limit set by limits.bodyKilobytes.`;
    return new Problem(413, 'over-limit', detail, [{ field: 'body', detail }]);
  }
  if (statusCode < 500) return new Problem(statusCode, 'invalid', message);
  request.log.error({ err: error }, 'A request failed');
  return new Problem(500, 'internal', `The service failed. Its log has the cause, under ${request.id}.`);
}

export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, code, message: detail, errors } = asProblem(error, request);
  if (status === 429 || status === 503) reply.header('retry-after', RETRY_AFTER_SECONDS);
  if (status === 401) reply.header('www-authenticate', 'Bearer realm="waddle"');
  const fields = errors.length > 0 && { field: errors[0].field, errors };
  reply
    .code(status)
    .type(PROBLEM_TYPE)
    .send(
      JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, code, detail, ...fields }),
    );
}
