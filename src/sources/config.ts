import { type Static, type TBoolean, type TSchema, Type } from 'typebox';
import { EDGE_RULES } from '../graph/lookup.js';
import { LABEL_SETTINGS } from './labels/config.js';
import { CUSTOM_SETTINGS, DrawRoute, NumberRange } from './platforms/custom-config.js';

export const DEFAULT_MAX_PAGES = 1000;

const STRICT = { additionalProperties: false } as const;

const Url = Type.String({
  pattern: '^https?://[^\\s/?#@]+(/[^\\s?#]*)?$',
  description: 'an http or https URL without a user name or a query',
});

const Secret = Type.String({ pattern: '^[!-~]+$', description: 'a token without spaces or line breaks' });

const Limit = Type.Object(
  {
    requests: Type.Integer({ minimum: 1, maximum: 1_000_000 }),
    perSeconds: Type.Number({ minimum: 0.01, maximum: 31 * 86_400 }),
    laterPagesOnly: Type.Optional(Type.Boolean()),
  },
  STRICT,
);

const Limits = Type.Optional(Type.Union([Limit, Type.Array(Limit, { maxItems: 8 })]));

const COMMON = {
  token: Type.Optional(Secret),
  rateLimit: Limits,
  maxPages: Type.Optional(Type.Integer({ minimum: 1 })),
  maxReplyMegabytes: Type.Optional(Type.Number({ exclusiveMinimum: 0, maximum: 256 })),
  timeoutSeconds: Type.Optional(Type.Number({ exclusiveMinimum: 0, maximum: 3600 })),
  retryDelayMs: Type.Optional(Type.Integer({ minimum: 1, maximum: 60_000 })),
  ...LABEL_SETTINGS,
};

const IdFile = Type.Object({ file: Type.String({ minLength: 1 }), fair: Type.Boolean() }, STRICT);

/** Every source can be told to draw or not to, or be given a file of ids. Some have frames of their own to set up. */
const draws = <Frames extends TSchema[]>(...frames: Frames) =>
  Type.Optional(Type.Union<[TBoolean, typeof IdFile, ...Frames]>([Type.Boolean(), IdFile, ...frames]));

const edges = Type.Optional(Type.Enum([...EDGE_RULES]));
const pageSize = (maximum: number) => Type.Optional(Type.Integer({ minimum: 1, maximum }));

const Plain = Type.Object(
  { type: Type.Literal('plain'), url: Url, pageSize: pageSize(1_000_000), draws: draws(), ...COMMON },
  STRICT,
);

const Bluesky = Type.Object(
  {
    type: Type.Literal('bluesky'),
    url: Type.Optional(Url),
    pageSize: pageSize(100),
    edges,
    login: Type.Optional(
      Type.Object({ identifier: Type.String({ minLength: 1 }), password: Secret }, STRICT),
    ),
    draws: draws(),
    directory: Type.Optional(Url),
    directoryRateLimit: Limits,
    honorOptOut: Type.Optional(Type.Boolean()),
    ...COMMON,
  },
  STRICT,
);

const Mastodon = Type.Object(
  { type: Type.Literal('mastodon'), url: Url, pageSize: pageSize(80), edges, draws: draws(), ...COMMON },
  STRICT,
);

const GitHub = Type.Object(
  {
    type: Type.Literal('github'),
    url: Type.Optional(Url),
    pageSize: pageSize(100),
    edges,
    draws: draws(),
    api: Type.Optional(Type.Enum(['graphql', 'rest'])),
    ...COMMON,
  },
  STRICT,
);

const Custom = Type.Object(
  {
    type: Type.Literal('custom'),
    url: Url,
    pageSize: pageSize(1_000_000),
    edges,
    draws: draws(NumberRange, DrawRoute),
    ...CUSTOM_SETTINGS,
    ...COMMON,
  },
  STRICT,
);

/** One entry under `sources` in the configuration. */
export const SourceConfig = Type.Union([Plain, Bluesky, Mastodon, GitHub, Custom]);
export type SourceConfig = Static<typeof SourceConfig>;

export type ConfigOf<T extends SourceConfig['type']> = Extract<SourceConfig, { type: T }>;

/** A setting that fits the schema and still cannot work. */
export class SourceConfigError extends Error {
  override readonly name = 'SourceConfigError';

  /** `field` is the setting's path inside its source, as in `paging.param`. */
  constructor(
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}
