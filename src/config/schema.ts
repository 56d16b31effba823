import Type, { type Static, type TInteger, type TObject, type TOptional, type TProperties } from 'typebox';
import { SourceConfig } from '../sources/config.js';

function section<Keys extends TProperties>(keys: Keys): TOptional<TObject<Keys>> {
  return Type.Optional(Type.Object(keys, { additionalProperties: false }));
}

function count(maximum?: number): TOptional<TInteger> {
  return Type.Optional(Type.Integer({ minimum: 1, ...(maximum && { maximum }) }));
}

const Amount = Type.Optional(Type.Number({ exclusiveMinimum: 0 }));

/** A configuration as it is written. */
export const ConfigFile = Type.Object(
  {
    contact: Type.Optional(Type.String({ minLength: 1, maxLength: 200 })),
    sources: Type.Optional(
      Type.Record(Type.String(), SourceConfig, {
        propertyNames: Type.String({
          pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$',
          description: 'up to 64 ASCII letters, digits, dots, hyphens and underscores',
        }),
      }),
    ),
    cache: section({ lifetimeHours: Amount, maxMegabytes: Amount }),
    retention: section({ finishedJobDays: Amount }),
    webhook: section({
      url: Type.Optional(
        Type.String({
          pattern: '^https?://[^\\s/]\\S*$',
          description: 'a URL that starts with https:// or http://',
        }),
      ),
      heldUpMinutes: Amount,
    }),
    limits: section({
      bodyKilobytes: count(65_536),
      startAccounts: count(),
      lookups: count(),
      queuedJobs: count(),
      runningJobs: count(),
      eventStreams: count(),
      exports: count(),
      bundleMegabytes: count(),
      memoryMegabytes: Amount,
      lockSeconds: Type.Optional(Type.Number({ minimum: 0.5, maximum: 3600 })),
    }),
  },
  { additionalProperties: false },
);

export type ConfigFile = Static<typeof ConfigFile>;

const DEFAULTS = {
  /** Longer than the wait for an hourly quota. */
  heldUpMinutes: 90,
  cache: { lifetimeHours: 7 * 24, maxMegabytes: 1024 },
  limits: {
    bodyKilobytes: 1024,
    startAccounts: 1000,
    lookups: 5_000_000,
    queuedJobs: 1000,
    runningJobs: 32,
    eventStreams: 256,
    exports: 4,
    bundleMegabytes: 4096,
    lockSeconds: 6,
  },
};

/** A configuration with its defaults filled in. */
export interface Config {
  readonly contact?: string;
  readonly sources: Readonly<Record<string, SourceConfig>>;
  readonly cache: Readonly<typeof DEFAULTS.cache>;
  /** Finished jobs are kept until they are deleted, unless a number of days is given. */
  readonly retention: { readonly finishedJobDays?: number };
  readonly webhook?: { readonly url: string; readonly heldUpMinutes: number };
  /** The default for memory depends on the machine. */
  readonly limits: Readonly<typeof DEFAULTS.limits & { memoryMegabytes?: number }>;
}

export function withDefaults(file: ConfigFile): Config {
  const { contact, sources = {}, cache, retention = {}, limits } = file;
  const { url, heldUpMinutes = DEFAULTS.heldUpMinutes } = file.webhook ?? {};
  return {
    contact,
    sources,
    cache: { ...DEFAULTS.cache, ...cache },
    retention,
    ...(url && { webhook: { url, heldUpMinutes } }),
    limits: { ...DEFAULTS.limits, ...limits },
  };
}
