import { type Static, Type } from 'typebox';
import { MAX_LABEL_VALUES, MAX_VALUE_LENGTH } from '../../graph/files/limits.js';

const STRICT = { additionalProperties: false } as const;

const Name = Type.String({
  pattern: `^(?!__)[^\\x00-\\x1f]{1,${MAX_VALUE_LENGTH}}$`,
  description: `a line of at most ${MAX_VALUE_LENGTH} characters`,
});
const Value = Type.String({ minLength: 1, maxLength: MAX_VALUE_LENGTH });
const Choice = Type.Union([Value, Type.Number(), Type.Boolean()]);
const Pattern = Type.String({ minLength: 1, maxLength: 500 });
const Bound = Type.Union([Type.String(), Type.Number()], { description: 'a date or a number' });

const Rule = Type.Object(
  {
    field: Type.String({ minLength: 1, maxLength: 200 }),
    from: Type.Optional(Bound),
    before: Type.Optional(Bound),
    cuts: Type.Optional(Type.Array(Bound, { minItems: 1, maxItems: MAX_LABEL_VALUES - 1 })),
    matches: Type.Optional(
      Type.Union([Pattern, Type.Record(Type.String(), Pattern, { minProperties: 1, propertyNames: Value })]),
    ),
    script: Type.Optional(Type.Literal(true)),
    values: Type.Optional(Type.Array(Choice, { minItems: 1, maxItems: MAX_LABEL_VALUES })),
    other: Type.Optional(Type.Boolean()),
  },
  STRICT,
);
export type LabelRule = Static<typeof Rule>;

/** What every source has for labelling its accounts, and for keeping to some of them. */
export const LABEL_SETTINGS = {
  labels: Type.Optional(Type.Record(Type.String(), Rule, { propertyNames: Name })),
  only: Type.Optional(
    Type.Record(Type.String(), Type.Union([Choice, Type.Array(Choice, { minItems: 1 })]), {
      minProperties: 1,
    }),
  ),
};

const Settings = Type.Object(LABEL_SETTINGS);
export type LabelSettings = Static<typeof Settings>;
