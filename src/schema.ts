import Type, {
  type Static,
  type TNull,
  type TObject,
  type TProperties,
  type TSchema,
  type TSchemaOptions,
  type TUnion,
} from 'typebox';

type Frozen<Value> = Value extends object ? { readonly [Key in keyof Value]: Frozen<Value[Key]> } : Value;

/** The type of the values that a schema describes, read-only throughout. */
export type Described<Schema extends TSchema> = Frozen<Static<Schema>>;

/** An object that has these fields and no others. */
export function closed<Fields extends TProperties>(
  fields: Fields,
  options: TSchemaOptions = {},
): TObject<Fields> {
  return Type.Object(fields, { additionalProperties: false, ...options });
}

export function orNull<Schema extends TSchema>(
  schema: Schema,
  description?: string,
): TUnion<[Schema, TNull]> {
  return Type.Union([schema, Type.Null()], description ? { description } : {});
}

export const Time = Type.String({ format: 'date-time' });
