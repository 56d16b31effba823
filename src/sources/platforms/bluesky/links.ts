import { type AccountId, IN, OUT } from '../../../graph/lookup.js';
import { answer, type Call, describe } from '../../http/call.js';
import { asArray, asId, MalformedReply, member } from '../../http/json.js';
import { encode } from '../../http/links.js';
import type { LinksQuery } from '../platform.js';
import { readError } from './errors.js';

const RELATIONSHIPS_A_REQUEST = 30;

interface Relationship {
  readonly direction: number;
  /** The lists by which one of the pair is said to block the other. */
  readonly blockLists: readonly string[];
}

/**
 * Pair tests that agree with the lists, which leave out a pair with a block between them though its follows remain.
 * The endpoint also names block lists that the server no longer heeds, so each is asked after. It reports follows
 * of inactive accounts too, which is why the others must come from lists.
 */
export function linksQuery(xrpc: string): LinksQuery {
  function relationships(account: AccountId, others: readonly AccountId[]): Call<Relationship[]> {
    const query = others.map((other) => `&others=${encode(other)}`).join('');
    return {
      route: 'relationships',
      path: `${xrpc}/app.bsky.graph.getRelationships?actor=${encode(account)}${query}`,
      about: { account, probe: (other) => relationships(other, [other]) },
      read(reply) {
        if (reply.status !== 200) return readError(reply);
        const entries = asArray(member(reply.json, 'relationships'), 'relationships');
        const byDid = new Map(entries.map((it) => [member(it, 'did') ?? member(it, 'actor'), it]));
        if (!others.every((other) => byDid.has(other))) throw new MalformedReply('a pair has no answer');
        return answer(others.map((other) => relationshipOf(byDid.get(other))));
      },
    };
  }

  /** A list blocks nobody once it or its owner is deleted or taken down, or it is no longer for moderation. */
  function isHeeded(list: string, account: AccountId): Call<boolean> {
    return {
      route: 'list',
      path: `${xrpc}/app.bsky.graph.getList?list=${encode(list)}&limit=1`,
      isShared: true,
      // Few lists are ever asked after, so a pair test is the witness that the server is up.
      about: { account, probe: (other) => relationships(other, [other]) },
      read(reply) {
        if (reply.status === 400 && /list not found/i.test(describe(reply))) return answer(false);
        if (reply.status !== 200) return readError(reply);
        return answer(asId(member(member(reply.json, 'list'), 'purpose')) === 'app.bsky.graph.defs#modlist');
      },
    };
  }

  return {
    perRequest: RELATIONSHIPS_A_REQUEST,
    async between(account, others, ask) {
      const directions: number[] = [];
      for (const { direction, blockLists } of await ask(relationships(account, others))) {
        let isShown = direction !== 0;
        for (const list of blockLists) isShown &&= !(await ask(isHeeded(list, account)));
        directions.push(isShown ? direction : 0);
      }
      return directions;
    },
  };
}

function relationshipOf(entry: unknown): Relationship {
  const has = (name: string): boolean => Boolean(member(entry, name));
  const follows = (has('following') ? OUT : 0) | (has('followedBy') ? IN : 0);
  return {
    direction: has('blocking') || has('blockedBy') ? 0 : follows,
    blockLists: ['blockingByList', 'blockedByList'].filter(has).map((name) => asId(member(entry, name))),
  };
}
