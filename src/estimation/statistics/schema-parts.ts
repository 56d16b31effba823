import Type, { type TArray, type TBoolean, type TOptional, type TSchema, type TUnsafe } from 'typebox';
import { orNull } from '../../schema.js';
import type { Statistic } from './declarations.js';
import { type FieldName, fieldName, type Interval, REASONS, type Reason, STATUSES } from './figure.js';

export function listOf<Schema extends TSchema>(schema: Schema, description?: string): TArray<Schema> {
  return Type.Array(schema, description ? { description } : {});
}

/** One of the keys of a table. */
export function keyOf<Key extends string>(table: Readonly<Record<Key, unknown>>): TUnsafe<Key> {
  return Type.Unsafe(Type.Enum(Object.keys(table), { type: 'string' }));
}

export const Value = orNull(Type.Number());
export const Ends = orNull(
  Type.Unsafe<Interval>(Type.Array(Type.Number(), { minItems: 2, maxItems: 2 })),
  'A 95% interval, lower end first.',
);

/** The parts of a figure beside its value. */
export const figureParts = {
  interval: Ends,
  reliable: Type.Boolean({ description: 'False when the value may be far outside its interval.' }),
  standardError: orNull(Type.Number(), "Of the whole error, in the value's own units."),
  status: Type.Enum([...STATUSES], { type: 'string', description: '`exact` means counted.' }),
  reasons: listOf(keyOf<Reason>(REASONS), 'Why the value is unreliable.'),
};

export type FigureProperties<Name extends string> = Record<Name, typeof Value> &
  Record<FieldName<Name, 'Interval'>, typeof Ends> &
  Record<FieldName<Name, 'Reliable'>, TBoolean> &
  Record<FieldName<Name, 'StandardError'>, TOptional<typeof Value>> &
  Record<FieldName<Name, 'Status'>, TOptional<typeof figureParts.status>> &
  Record<FieldName<Name, 'Reasons'>, TOptional<typeof figureParts.reasons>>;

/** The fields that `fieldsOf` writes for these statistics. */
export function figureProperties<Name extends string>(
  statistics: Readonly<Record<Name, Statistic>>,
): FigureProperties<Name> {
  const fields = Object.entries<Statistic>(statistics).flatMap(([name, { description }]) => [
    [name, orNull(Type.Number(), description)],
    [fieldName(name, 'Interval'), figureParts.interval],
    [fieldName(name, 'Reliable'), figureParts.reliable],
    [fieldName(name, 'StandardError'), Type.Optional(figureParts.standardError)],
    [fieldName(name, 'Status'), Type.Optional(figureParts.status)],
    [fieldName(name, 'Reasons'), Type.Optional(figureParts.reasons)],
  ]);
  return Object.fromEntries(fields);
}
