import { asCount, MalformedReply, member } from '../../http/json.js';
import type { ProfileFields } from '../../labels/labeller.js';
import { valuesAt } from '../fields.js';
import type { Profile } from '../platform.js';

/** Mastodon's ids are numbers, GoToSocial's are ULIDs, and Pleroma's and Akkoma's are 18 digits of base 62. */
const ID = /^(\d+|[0-9A-Z]{26}|[0-9A-Za-z]{18})$/;

/** What label rules may read of an account. */
export const FIELDS: ProfileFields = {
  bot: { kind: 'flag' },
  group: { kind: 'flag' },
  locked: { kind: 'flag' },
  discoverable: { kind: 'flag' },
  indexable: { kind: 'flag' },
  created_at: { kind: 'date' },
  last_status_at: { kind: 'date' },
  statuses_count: { kind: 'number' },
  display_name: { kind: 'text' },
  note: { kind: 'text', read: (account) => withoutHtml(member(account, 'note')) },
  fields: {
    kind: 'text',
    read: (account) =>
      valuesAt(account, 'fields[]')?.map(
        (row) => `${withoutHtml(member(row, 'name'))}: ${withoutHtml(member(row, 'value'))}`,
      ),
  },
};

const LONGEST_HTML = 20_000;
const ENTITIES: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  '#39': "'",
  nbsp: ' ',
};

/** The text as it is shown. Servers escape only these few characters. */
function withoutHtml(html: unknown): string {
  return (typeof html === 'string' ? html.slice(0, LONGEST_HTML) : '')
    .replace(/<(?:br|\/p)\b[^<>]*>/g, '\n')
    .replace(/<[^<>]*>/g, '')
    .replace(/&(amp|lt|gt|quot|#39|nbsp);/g, (_, name: string) => ENTITIES[name]);
}

export function isId(text: string): boolean {
  return ID.test(text);
}

/** Whether an id is of one of the other servers that speak Mastodon's API. */
export function isOfRelative(id: string): boolean {
  return isId(id) && /\D/.test(id);
}

export function isLocal(account: unknown): boolean {
  const address = member(account, 'acct');
  if (typeof address !== 'string') throw new MalformedReply('an account has no address');
  return !address.includes('@');
}

export function isOfPleroma(account: unknown): boolean {
  return member(account, 'pleroma') !== undefined;
}

/** Pleroma and Akkoma hide each list by itself, and may then give 0 as its count. Glitch gives −1 for a hidden count. */
export function profileOf(account: unknown): Profile {
  if (!isLocal(account) || member(account, 'suspended') === true)
    return { following: null, followers: null, unreadable: 'gone' };
  const hides = (what: string): boolean => member(member(account, 'pleroma'), `hide_${what}`) === true;
  const countOf = (field: string, list: string): number | null =>
    hides(list) && hides(`${list}_count`) ? null : asCount(member(account, field));
  const isPrivate = member(account, 'hide_collections') === true || hides('follows') || hides('followers');
  return {
    following: countOf('following_count', 'follows'),
    followers: countOf('followers_count', 'followers'),
    ...(isPrivate && { unreadable: 'private' }),
  };
}
