import { type Static, Type } from 'typebox';

const STRICT = { additionalProperties: false } as const;

const MOST_LABELS = 8;
/** A rule may name this many values. With `other`, a label so has at most 32. */
const MOST_VALUES = 31;

const Name = Type.String({
  pattern: '^[A-Za-z][A-Za-z0-9_-]{0,39}$',
  description: 'a letter and then up to 39 letters, digits, - or _',
});
const Value = Type.String({ minLength: 1, maxLength: 60 });
const Choice = Type.Union([Value, Type.Number(), Type.Boolean()]);
const Pattern = Type.String({ minLength: 1, maxLength: 500 });
const Bound = Type.Union([Type.String(), Type.Number()], { description: 'a date or a number' });

const Rule = Type.Object(
  {
    field: Type.String({ minLength: 1, maxLength: 200 }),
    from: Type.Optional(Bound),
    before: Type.Optional(Bound),
    cuts: Type.Optional(Type.Array(Bound, { minItems: 1, maxItems: MOST_VALUES })),
    matches: Type.Optional(
      Type.Union([Pattern, Type.Record(Type.String(), Pattern, { minProperties: 1, propertyNames: Value })]),
    ),
    script: Type.Optional(Type.Literal(true)),
    values: Type.Optional(Type.Array(Choice, { minItems: 1, maxItems: MOST_VALUES })),
  },
  STRICT,
);
export type LabelRule = Static<typeof Rule>;

export const LABEL_LIMITS = { labels: MOST_LABELS, values: MOST_VALUES } as const;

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
