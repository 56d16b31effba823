import type { FastifySchemaCompiler } from 'fastify';
import type { TSchema } from 'typebox';
import { Compile } from 'typebox/compile';
import type { JsonSchema } from '../config/expectation.js';
import { findFaults } from '../config/faults.js';
import { invalidRequest } from './problem.js';

/** Checks each part of a request against its schema. A body is taken as it is: "4" is not 4. */
export const compileValidator: FastifySchemaCompiler<TSchema> = ({ schema, httpPart }) => {
  const validator = Compile(schema);
  return (given) => {
    const isQuery = httpPart === 'querystring';
    const value = isQuery ? typedQuery(schema, given) : (given ?? {});
    if (validator.Check(value)) return { value };
    const faults = findFaults(schema, value);
    // Whoever writes ?k=9 has written no list, so the fault is in `k` and not in `k[0]`.
    return {
      error: invalidRequest(
        isQuery ? faults.map(({ path, cause }) => ({ path: path.slice(0, 1), cause })) : faults,
      ),
    };
  };
};

/** A query is all text, so its numbers, flags and lists are read here, and its defaults filled in. */
function typedQuery(schema: JsonSchema, query: Record<string, string | string[]>): Record<string, unknown> {
  const typed: Record<string, unknown> = { ...query };
  for (const [name, parameter] of Object.entries(schema.properties ?? {})) {
    if (name in query) typed[name] = typedParameter(parameter, query[name]);
    else if ('default' in parameter) typed[name] = parameter.default;
  }
  return typed;
}

function typedParameter(schema: JsonSchema, text: string | string[]): unknown {
  if (schema.type === 'array') {
    const entries = [text].flat().flatMap((part) => part.split(','));
    return entries.map((entry) => typedParameter(schema.items ?? {}, entry));
  }
  if (schema.type === 'boolean' && /^(true|false|1|0|)$/.test(String(text)))
    return text !== 'false' && text !== '0';
  return schema.type === 'integer' && typeof text === 'string' && /^-?\d+$/.test(text) ? Number(text) : text;
}
