/** The keywords of JSON Schema that faults are explained from. */
export interface JsonSchema {
  readonly type?: string;
  readonly description?: string;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly JsonSchema[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly patternProperties?: Readonly<Record<string, JsonSchema>>;
  readonly additionalProperties?: boolean | JsonSchema;
  readonly propertyNames?: JsonSchema;
  readonly required?: readonly string[];
  readonly minProperties?: number;
  readonly items?: JsonSchema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
}

const alternatives = new Intl.ListFormat('en-GB', { type: 'disjunction' });

export function anyOf(choices: readonly unknown[]): string {
  return alternatives.format([...new Set(choices.map(String))]);
}

/** The only values that a schema admits, or none when it admits a range of them. */
export function choicesOf(schema: JsonSchema | undefined): readonly unknown[] {
  if (schema?.const !== undefined) return [schema.const];
  return schema?.enum ?? schema?.anyOf?.flatMap(choicesOf) ?? [];
}

/** What a schema asks for, in words that follow "must be". */
export function expectation(schema: JsonSchema): string {
  if (schema.anyOf) return anyOf(schema.anyOf.map(expectation));
  if (choicesOf(schema).length > 0) return anyOf(choicesOf(schema));
  switch (schema.type) {
    case 'integer':
      return `a whole number${range(schema)}`;
    case 'number':
      return `a number${range(schema)}`;
    case 'string':
      return text(schema);
    case 'boolean':
      return 'true or false';
    case 'array':
      return 'a list';
    case 'object':
      return schema.properties ? `an object with ${anyOf(Object.keys(schema.properties))}` : 'an object';
    default:
      return String(schema.type);
  }
}

function range({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: JsonSchema): string {
  if (minimum !== undefined && maximum !== undefined) return ` from ${minimum} to ${maximum}`;
  const bounds = [
    [' of at least', minimum],
    [' above', exclusiveMinimum],
    [' of at most', maximum],
    [' below', exclusiveMaximum],
  ] as const;
  return bounds.flatMap(([words, bound]) => (bound === undefined ? [] : [`${words} ${bound}`])).join(' and');
}

/** A schema with a pattern says in its description, as a noun phrase, what the pattern means. */
function text({ pattern, description, minLength = 0, maxLength }: JsonSchema): string {
  if (pattern) return description ?? `text that matches ${pattern}`;
  if (maxLength !== undefined) return `text of ${minLength} to ${maxLength} characters`;
  return minLength > 0 ? 'text that is not empty' : 'text';
}
