import { type ConfigOf, SourceConfigError } from '../config.js';
import { entriesOf } from './fields.js';

type Config = ConfigOf<'custom'>;

const PAGING_NEEDS = {
  cursor: ['param', 'next'],
  link: [],
  url: ['next'],
  offset: ['param'],
  page: ['param'],
} as const;

/** Checks what the schema cannot: the settings that depend on one another. */
export function checkCustom(config: Config): void {
  checkLists(config);
  checkAccounts(config);
  const { paging, auth, resolve } = config;
  for (const key of paging ? PAGING_NEEDS[paging.by] : []) {
    demand(paging?.[key], `paging.${key}`, `is needed to page by ${paging?.by}`);
  }
  demand(paging?.last === undefined || paging.by === 'cursor', 'paging.last', 'is for paging by cursor');
  if (auth) {
    demand(!auth.header !== !auth.query, 'auth', 'needs either "header" or "query"');
    demand(auth.header || auth.prefix === undefined, 'auth.prefix', 'goes with "header" only');
    demand(config.token, 'token', 'is needed, since "auth" says where to send it');
  }
  for (const name of Object.keys(config.headers ?? {})) {
    demand(/^[\w.-]+$/.test(name), 'headers', `has ${JSON.stringify(name)}, which is no header name`);
  }
  if (resolve) {
    checkTemplate('resolve.path', resolve.path, ['handle']);
    demand(isRegExp(resolve.idPattern ?? ''), 'resolve.idPattern', 'must be a regular expression');
  }
  config.replies?.forEach((rule, index) => {
    const compares = rule.equals !== undefined || rule.contains !== undefined;
    demand(rule.status || rule.field, `replies.${index}`, 'needs a "status" or a "field" to match');
    demand(rule.field || !compares, `replies.${index}.field`, 'is needed for "equals" and "contains"');
    demand(
      rule.means === 'throttled' || !rule.waitSeconds,
      `replies.${index}.waitSeconds`,
      'is for throttles',
    );
  });
}

function checkLists(config: Config): void {
  if (config.neighbors === undefined) {
    demand(
      config.following || config.followers,
      'neighbors',
      'is needed, or else "following" and "followers"',
    );
  }
  const sides =
    config.neighbors === undefined ? (['following', 'followers'] as const) : (['neighbors'] as const);
  for (const side of sides) {
    demand(config[side], side, 'is needed too, as a directed source has two lists');
    checkTemplate(side, config[side] ?? '', ['id', 'limit']);
  }
  for (const key of config.neighbors === undefined ? [] : (['following', 'followers', 'edges'] as const)) {
    demand(!config[key], key, 'is for directed sources, and "neighbors" makes this one undirected');
  }
}

/** Starts and drawn accounts come from no list, so their labels need another way to their profiles. */
function checkAccounts({ draws, labels = {}, only, profile, ids }: Config): void {
  demand(draws !== true, 'draws', 'must say what to draw from: "from" and "to", a "path" or a "file"');
  const route = typeof draws === 'object' && 'path' in draws ? draws : undefined;
  if (route) checkTemplate('draws.path', route.path, ['seed', 'limit']);
  if (profile) checkTemplate('profile.path', profile.path, ['id']);
  if (Object.keys(labels).length === 0) return;
  const hasEntries = entriesOf(ids).id !== '';
  demand(
    hasEntries || !only,
    'only',
    'needs lists that hold profiles, and "ids" says that they hold bare ids',
  );
  demand(profile || hasEntries, 'profile', 'is needed for labels, since the lists hold bare ids');
  demand(profile || !only, 'profile', 'is needed with "only", to tell whether a start belongs to the group');
  demand(
    profile || !draws || (route && entriesOf(route.ids).id !== ''),
    'profile',
    'is needed to label drawn accounts',
  );
}

/** The first of the placeholders is required. */
function checkTemplate(field: string, template: string, placeholders: readonly string[]): void {
  demand(template.includes(`{${placeholders[0]}}`), field, `must contain {${placeholders[0]}}`);
  for (const [text, name] of template.matchAll(/\{(\w+)\}/g)) {
    demand(
      placeholders.includes(name),
      field,
      `has ${text}, but knows only {${placeholders.join('} and {')}}`,
    );
  }
}

function isRegExp(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern));
  } catch {
    return false;
  }
}

function demand(condition: unknown, field: string, message: string): void {
  if (!condition) throw new SourceConfigError(field, message);
}
