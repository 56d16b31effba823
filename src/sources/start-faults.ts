import type { UnreadableReason } from '../graph/lookup.js';
import { profileUrl, withoutAt } from './platforms/handles.js';

export type StartFault = UnreadableReason | 'no-neighbors';

type Described = Readonly<Record<'name' | 'type' | 'edges', string>>;

const ANOTHER = 'from another account.';

/** Why a crawl cannot start from an account, named as it was typed, and what to do about it. */
export function explainStart(typed: string, fault: StartFault, source: Described): string {
  const account = JSON.stringify(typed);
  switch (fault) {
    case 'gone':
      if (source.type === 'github')
        return `There is no personal account ${account} on source "${source.name}". Organisations are not part of the graph, so start from one of their members. If it is a person, check the spelling and the source's url.`;
      return source.type === 'mastodon' && namesServer(typed)
        ? `${account} is not a local account of source "${source.name}", and a Mastodon server has whole lists only for its own. Start from one of those, spelt as on its profile, or add a source whose url is the account's own server.`
        : `There is no account ${account} on source "${source.name}". Check the spelling and the source's url, or start from an account id.`;
    case 'private':
      return `${account} keeps its lists private. Start ${ANOTHER}`;
    case 'opted-out':
      return `${account} has opted out of being read. Start ${ANOTHER}`;
    case 'too-large':
      return `${account} has a list of more pages than source "${source.name}" may fetch. Raise its maxPages in the configuration, or start from a smaller account.`;
    case 'broken':
      return `Source "${source.name}" fails whenever it is asked for the list of ${account}. Try again later, or start ${ANOTHER}`;
    case 'no-neighbors':
      return source.edges === 'mutual'
        ? `${account} has no mutual follows, and the edge rule "mutual" counts no others. Set edges to "either" (--edges either), or start ${ANOTHER}`
        : `${account} has no neighbours on source "${source.name}". Start ${ANOTHER}`;
  }
}

function namesServer(typed: string): boolean {
  return withoutAt(typed).includes('@') || profileUrl(typed) !== null;
}
