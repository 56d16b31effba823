import type { AccountId } from '../../../graph/lookup.js';
import { asCount, asId, member } from '../../http/json.js';
import type { ProfileField } from '../../labels/labeller.js';
import type { Profile } from '../platform.js';

/** GraphQL gives an empty text, or false, where REST gives null. A label must not depend on which was asked. */
function field(kind: ProfileField['kind'], graphqlName: string, restName: string): [string, ProfileField] {
  const read = (user: unknown): unknown =>
    (member(user, graphqlName) ?? member(user, restName)) || (kind === 'flag' ? false : null);
  return [graphqlName, { kind, read }];
}

/** The fields that both APIs have, under their names in GraphQL. */
export const FIELDS = Object.fromEntries([
  field('text', 'login', 'login'),
  field('number', 'databaseId', 'id'),
  field('text', 'name', 'name'),
  field('text', 'bio', 'bio'),
  field('text', 'company', 'company'),
  field('text', 'location', 'location'),
  field('text', 'websiteUrl', 'blog'),
  field('date', 'createdAt', 'created_at'),
  field('flag', 'isHireable', 'hireable'),
]);

/** Those that every entry of a list has under either API. */
export const ENTRY_FIELDS = ['databaseId', 'login'];

/** Of a user as either API sends it. */
export function idOf(user: unknown): AccountId {
  return asId(member(user, 'databaseId') ?? member(user, 'id'));
}

/** Of a user as either API sends it. */
export function profileOf(user: unknown): Profile {
  const countOf = (side: unknown): number | null => asCount(member(side, 'totalCount') ?? side);
  return { following: countOf(member(user, 'following')), followers: countOf(member(user, 'followers')) };
}
