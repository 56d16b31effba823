import type { AccountId } from '../../../graph/lookup.js';
import { type ConfigOf, SourceConfigError } from '../../config.js';
import { Site } from '../../http/links.js';
import { Labeller } from '../../labels/labeller.js';
import { drawNumbers } from '../numbering.js';
import {
  bearer,
  countsOf,
  type MembersQuery,
  nullIfUnreadable,
  type Platform,
  type PlatformFrame,
  withUnread,
} from '../platform.js';
import { GRAPHQL_BATCHING } from './batching.js';
import { GraphQL } from './graphql.js';
import { Rest } from './rest.js';
import { FIELDS, idOf, profileOf } from './user.js';

const API_VERSION = '2022-11-28';
/** An account's two counts are two connections. */
const ACCOUNTS_A_QUERY = GRAPHQL_BATCHING.mostWeight / 2;
const NUMBERS_A_REST_DRAW = 8;
/** A guess. The other numbers are those of organisations and of deleted accounts. */
const SHARE_OF_PEOPLE = 0.75;

/** GraphQL needs a token, and has no follow test, so handles and pairs always go through REST. */
export function github(config: ConfigOf<'github'>): Platform {
  const { token, api = token ? 'graphql' : 'rest' } = config;
  if (api === 'graphql' && !token) throw new SourceConfigError('api', 'cannot be graphql without a "token"');
  const site = new Site(config.url ?? 'https://api.github.com');
  const labeller = new Labeller(config, FIELDS);
  const rest = new Rest(site, labeller);
  const graphql = api === 'graphql' ? new GraphQL(site, rest, labeller) : undefined;
  const labelsNeedProfile = !graphql && !rest.labelsEntries;
  if (labelsNeedProfile && labeller.group) {
    const cause = `the lists of REST tell only an account's login and databaseId`;
    throw new SourceConfigError('only', `needs GraphQL, and so a "token", since ${cause}`);
  }
  const lists = graphql ?? rest;
  const hourly = { requests: token ? 4900 : 58, perSeconds: 3600 };
  const restLimits = [{ requests: 2, perSeconds: 1 }, hourly];

  const members: MembersQuery = {
    perRequest: graphql ? ACCOUNTS_A_QUERY : 1,
    async among(ids, ask) {
      const read = (id: AccountId): Promise<{ user: unknown } | null> =>
        ask(lists.person(id)).then((user) => ({ user }), nullIfUnreadable);
      const replies = await Promise.all(ids.map(read));
      const found = replies.map((it) => it?.user).filter((user) => user && labeller.admits(user));
      return withUnread(
        { ...labeller.select(found, idOf), counts: found.map((user) => countsOf(profileOf(user))) },
        ids.filter((_, i) => replies[i] === null),
      );
    },
  };

  return {
    site,
    isDirected: true,
    accounts: 'personal GitHub accounts, without organisations',
    defaults: {
      pageSize: 100,
      // Waiting fills a query, and costs nothing while the hour's points are what runs out.
      rateLimits: graphql ? [{ requests: 14, perSeconds: 10 }, hourly] : restLimits,
      unbatchedLimits: graphql && restLimits,
    },
    headers: { accept: 'application/vnd.github+json', 'x-github-api-version': API_VERSION, ...bearer(token) },
    hidesAsEmpty: 'without-counts',
    labeller,
    labelsNeedProfile,
    members,
    memories: [rest.logins, ...(graphql?.memories ?? [])],
    frame: config.draws === false ? undefined : numberFrame(rest, members),
    page: (side, account, next, size) => lists.page(side, account, next, size),
    profile: (account) => lists.profile(account),
    edgeTest: rest.followTest,
    resolve: (typed, ask) => rest.resolve(typed, ask),
    ...(graphql && {
      batching: GRAPHQL_BATCHING,
      remembersProfiles: true,
      counts: { perRequest: ACCOUNTS_A_QUERY, of: (ids, ask) => graphql.counts(ids, ask) },
    }),
  };
}

/** Each number is tried by itself. REST could list 100 in a row at once, but they would have signed up together. */
function numberFrame(rest: Rest, members: MembersQuery): PlatformFrame {
  const tries = Math.max(members.perRequest, NUMBERS_A_REST_DRAW);
  return {
    description: "GitHub's account numbers",
    isFair: true,
    requests: tries / members.perRequest,
    perRequest: SHARE_OF_PEOPLE * members.perRequest,
    async draw(seed, ask) {
      const { numbers, places } = await drawNumbers(seed, tries, (number) => rest.firstAfter(number), ask);
      return { ...(await members.among(numbers.map(String), ask)), tried: numbers.length, places };
    },
  };
}
