import swagger from '@fastify/swagger';
import { VERSION } from '../version.js';
import type { App } from './server.js';

interface Operation {
  requestBody?: {
    required: boolean;
    content: Record<string, { schema: { required?: string[]; properties?: object } }>;
  };
  parameters?: { in: string; required: boolean }[];
}

/** Describes the routes that are added after this call, from their schemas, at /openapi.json. */
export async function addOpenApi(app: App): Promise<void> {
  await app.register(swagger, {
    convertConstToEnum: false,
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Waddle',
        version: VERSION,
        description:
          'Measures the motif concentrations of a live social network through its rate-limited API.',
      },
      components: { securitySchemes: { apiKey: { type: 'http', scheme: 'bearer' } } },
      security: [{ apiKey: [] }, {}],
    },
    transformObject: (made) => {
      const document = 'openapiObject' in made ? made.openapiObject : made.swaggerObject;
      for (const path of Object.values(document.paths ?? {}))
        Object.values<Operation>(path).forEach(markOptional);
      return document;
    },
  });
  app.get('/openapi.json', { config: { public: true }, schema: { hide: true } }, async () => app.swagger());
}

/** The plugin takes every body for required, and every query parameter that has a default. */
function markOptional(operation: Operation): void {
  for (const parameter of operation.parameters ?? []) parameter.required = parameter.in === 'path';
  if (!operation.requestBody) return;
  if (!operation.requestBody.content['application/json']) {
    operation.requestBody.required = 'application/gzip' in operation.requestBody.content;
    return;
  }
  const { required = [], properties = {} } = operation.requestBody.content['application/json'].schema;
  operation.requestBody.required = required.length > 0;
  if (Object.keys(properties).length === 0) delete operation.requestBody;
}
