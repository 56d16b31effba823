import Type from 'typebox';
import { closed } from '../../schema.js';

export * from '../../jobs/schema.js';

/** Handlers are given the id, even where the path had a name. */
export const JobParams = closed({
  id: Type.String({ description: 'The id of the job, or its name. A shared name means the newest job.' }),
});
