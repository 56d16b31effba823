import { type Static, Type } from 'typebox';

const STRICT = { additionalProperties: false } as const;

const Template = Type.String({
  pattern: '^/[!"$-~]*$',
  description: 'a path that starts with / and is percent-encoded',
});

const Field = Type.String({
  pattern: '^(\\[\\]|[^.\\[\\]]+(\\[\\])?)(\\.[^.\\[\\]]+(\\[\\])?)*$',
  description: 'a place in the reply, such as meta.next_token or data[].id',
});

const Name = Type.String({ pattern: '^[A-Za-z0-9_.-]+$', description: 'a parameter or header name' });
const HeaderText = Type.String({ pattern: '^[ -~]*$', description: 'one line of ASCII text' });
const Scalar = Type.Union([Type.String(), Type.Number(), Type.Boolean()]);

const Rule = Type.Object(
  {
    means: Type.Enum(['gone', 'private', 'empty', 'throttled', 'refused', 'failed']),
    status: Type.Optional(Type.Integer({ minimum: 200, maximum: 599 })),
    field: Type.Optional(Field),
    equals: Type.Optional(Type.Union([Scalar, Type.Array(Scalar, { minItems: 1 })])),
    contains: Type.Optional(Type.String({ minLength: 1 })),
    waitSeconds: Type.Optional(Type.Number({ minimum: 1 })),
  },
  STRICT,
);
export type ReplyRule = Static<typeof Rule>;

/** Digits in text, where an id is too long for a number. */
const Whole = Type.Union(
  [Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER }), Type.String({ pattern: '^\\d{1,30}$' })],
  {
    description: 'a whole number',
  },
);

export const NumberRange = Type.Object({ from: Whole, to: Whole }, STRICT);

export const DrawRoute = Type.Object(
  { path: Template, ids: Field, total: Type.Optional(Field), fair: Type.Boolean() },
  STRICT,
);

/** What a `custom` source has beyond the settings of every source. */
export const CUSTOM_SETTINGS = {
  neighbors: Type.Optional(Template),
  following: Type.Optional(Template),
  followers: Type.Optional(Template),
  ids: Field,
  paging: Type.Optional(
    Type.Object(
      {
        by: Type.Enum(['cursor', 'link', 'url', 'offset', 'page']),
        param: Type.Optional(Name),
        next: Type.Optional(Field),
        total: Type.Optional(Field),
        last: Type.Optional(Type.Union([Type.String(), Type.Number()])),
        more: Type.Optional(Field),
      },
      STRICT,
    ),
  ),
  auth: Type.Optional(
    Type.Object(
      { header: Type.Optional(Name), prefix: Type.Optional(HeaderText), query: Type.Optional(Name) },
      STRICT,
    ),
  ),
  headers: Type.Optional(Type.Record(Type.String(), HeaderText)),
  resolve: Type.Optional(
    Type.Object(
      { path: Template, id: Field, idPattern: Type.Optional(Type.String({ minLength: 1 })) },
      STRICT,
    ),
  ),
  profile: Type.Optional(Type.Object({ path: Template, at: Type.Optional(Field) }, STRICT)),
  replies: Type.Optional(Type.Array(Rule, { maxItems: 100 })),
};
