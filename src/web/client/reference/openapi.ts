/** The parts of an OpenAPI document that the reference shows. */
export interface OpenApi {
  readonly info: { readonly version: string; readonly description: string };
  readonly paths: Record<string, Record<string, Operation>>;
}

export interface Endpoint {
  readonly path: string;
  readonly method: string;
  readonly operation: Operation;
}

export interface Operation {
  readonly operationId: string;
  readonly tags: readonly string[];
  readonly summary: string;
  readonly description?: string;
  readonly parameters?: readonly Parameter[];
  readonly requestBody?: Message;
  readonly responses: Record<string, Message>;
}

export interface Parameter {
  readonly name: string;
  readonly in: 'path' | 'query' | 'header';
  readonly required: boolean;
  readonly description?: string;
  readonly schema: Schema;
}

export interface Message {
  readonly description?: string;
  readonly content?: Record<string, { readonly schema: Schema; readonly example?: unknown }>;
}

export interface Schema {
  readonly type?: string;
  readonly format?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: readonly string[];
  readonly anyOf?: readonly Schema[];
  readonly items?: Schema;
  readonly properties?: Record<string, Schema>;
  readonly required?: readonly string[];
}

export function typeOf(schema: Schema): string {
  if (schema.enum) return schema.enum.join(' | ');
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(' | ');
  if (schema.items) return `[${typeOf(schema.items)}]`;
  return schema.format ?? schema.type ?? 'any';
}

export interface FieldRow {
  readonly path: string;
  readonly schema: Schema;
  readonly isOptional: boolean;
}

/** Every field at any depth, named by its path. */
export function fieldsOf(schema: Schema, path = ''): FieldRow[] {
  if (schema.anyOf) return schema.anyOf.flatMap((member) => fieldsOf(member, path));
  if (schema.items) return fieldsOf(schema.items, `${path}[]`);
  return Object.entries(schema.properties ?? {}).flatMap(([name, field]) => {
    const inner = path ? `${path}.${name}` : name;
    return [
      { path: inner, schema: field, isOptional: !schema.required?.includes(name) },
      ...fieldsOf(field, inner),
    ];
  });
}
