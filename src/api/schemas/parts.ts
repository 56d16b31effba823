import Type, { type TSchema } from 'typebox';
import { closed } from '../../schema.js';
import { PROBLEM_TYPE } from '../problem.js';

export const NoQuery = closed({});

/** Handlers are given the id, even where the path had a name. */
export const JobParams = closed({
  id: Type.String({ description: 'The id of the job, or its name. A shared name means the newest job.' }),
});

const ProblemSchema = closed(
  {
    type: Type.String(),
    title: Type.String(),
    status: Type.Integer(),
    code: Type.String({ description: 'The kind of problem, for programs.' }),
    detail: Type.String({ description: 'The cause, for people.' }),
    field: Type.Optional(Type.String({ description: 'The first field at fault, such as `stop.lookups`.' })),
    errors: Type.Optional(Type.Array(closed({ field: Type.String(), detail: Type.String() }))),
  },
  { title: 'Problem' },
);

/** Describes a reply by its media types. */
export function reply(description: string, bodies: Record<string, TSchema>): object {
  const content = Object.fromEntries(Object.entries(bodies).map(([type, schema]) => [type, { schema }]));
  return { description, content };
}

export function jsonReply(description: string, schema: TSchema): object {
  return reply(description, { 'application/json': schema });
}

export const JsonOrCsv = Type.Enum(['json', 'csv'], { type: 'string', default: 'json' });

export function tableReply(description: string, schema: TSchema): object {
  return reply(description, { 'application/json': schema, 'text/csv': Type.String() });
}

export const problems = {
  '4xx': reply('The request is refused.', { [PROBLEM_TYPE]: ProblemSchema }),
  '5xx': reply('Storage is away (503) or full (507).', { [PROBLEM_TYPE]: ProblemSchema }),
};
