import { RE2JS } from 're2js';
import type { Labels } from '../graph/lookup.js';
import type { SourceConfig } from '../sources/config.js';
import type { LabelRule } from '../sources/labels/config.js';
import type { MockOptions, MockType } from './options.js';

/** The field in which each platform's mock serves `Network.bioOf`. */
const BIO_FIELDS = { bluesky: 'description', mastodon: 'note', github: 'bio' } as const;
/** In place of a platform's default limit, which is far too slow for a trial. */
const QUICK = { requests: 500, perSeconds: 1 };

/** The settings of a source that reads a mock, with its draws and labels. They hold none of its credentials. */
export function sourceConfigFor(
  url: string,
  { type = 'plain', labels, rateLimit }: Omit<MockOptions, 'graph'>,
): SourceConfig {
  const rules = labels && { labels: labelRulesFor(type, labels) };
  if (type === 'plain') return { type, url, draws: true, ...(rateLimit && { rateLimit }), ...rules };
  const settings = { url, rateLimit: rateLimit ?? QUICK };
  if (type !== 'bluesky') return { type, ...settings, ...rules };
  return { type, ...settings, draws: true, ...rules };
}

/** Rules that give back the labels that a mock was given. */
export function labelRulesFor(type: MockType, { columns }: Labels): Record<string, LabelRule> {
  const rules = Object.entries(columns).flatMap(([name, column]): [string, LabelRule][] => {
    const values = [...new Set(column)].filter((value) => value !== null).sort();
    if (values.length === 0) return [];
    if (type === 'plain') return [[name, { field: name, values, other: false }]];
    const lines = values.map((value) => [value, `(?m-i)^${RE2JS.quote(`${name}: ${value}`)}$`]);
    return [[name, { field: BIO_FIELDS[type], matches: Object.fromEntries(lines), other: false }]];
  });
  return Object.fromEntries(rules);
}
