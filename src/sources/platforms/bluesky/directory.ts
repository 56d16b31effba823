import type { AccountId } from '../../../graph/lookup.js';
import { answer, type Call, describe, usualVerdict } from '../../http/call.js';
import { asId, MalformedReply, member } from '../../http/json.js';
import type { Site } from '../../http/links.js';
import { drawNumbers } from '../numbering.js';
import { type MembersQuery, nullIfUnreadable, type PlatformFrame } from '../platform.js';

/** One more request sifts them all. A draw is not saved until it is whole, so it is kept small. */
const PLACES_A_DRAW = 12;
/** The others hold later changes to an identity, or identities that are no active account. */
const SHARE_OF_ACCOUNTS = 0.5;

interface Operation {
  readonly seq: number;
  readonly did: AccountId;
  readonly isCreation: boolean;
}

/**
 * Draws from the numbered log of a PLC directory, where each `did:plc` identity has exactly one creation, however
 * long it has been dormant. A place costs a request. Its neighbours in the log would come free, but they signed up
 * together, as a farm of fake followers does, so they would be no independent draws.
 */
export function directoryFrame(site: Site, members: MembersQuery): PlatformFrame {
  const after = <T>(seq: number, take: (operation: Operation | null) => T): Call<T> => ({
    route: 'directory',
    path: `${site.root}/export?after=${seq}&count=1`,
    isForDirectory: true,
    read(reply) {
      // The reply has a line of JSON for each operation, so with one line it is JSON.
      if (reply.status === 200 && reply.isEmpty) return answer(take(null));
      if (reply.status === 200) return answer(take(operationOf(reply.json, seq)));
      if (![400, 404, 405, 501].includes(reply.status)) return usualVerdict(reply);
      const detail = `${describe(reply)}, so ${site.host} is no PLC directory: name one in "directory"`;
      return { kind: 'refused', detail };
    },
  });

  const createdAt = (seq: number): Call<AccountId | null> =>
    after(seq - 1, (it) => (it?.seq === seq && it.isCreation ? it.did : null));

  return {
    description: `the identities in the PLC directory at ${site.host}`,
    isFair: true,
    requests: PLACES_A_DRAW + 1,
    perRequest: (SHARE_OF_ACCOUNTS * PLACES_A_DRAW) / (PLACES_A_DRAW + 1),
    async draw(seed, ask) {
      const firstAfter = (seq: number): Call<number | null> => after(seq, (it) => it?.seq ?? null);
      const { numbers, places } = await drawNumbers(seed, PLACES_A_DRAW, firstAfter, ask);
      const dids = await Promise.all(numbers.map((seq) => ask(createdAt(seq)).catch(nullIfUnreadable)));
      return {
        ...(await members.among(
          dids.filter((did) => did !== null),
          ask,
        )),
        tried: numbers.length,
        places,
      };
    },
  };
}

function operationOf(json: unknown, after: number): Operation {
  const seq = member(json, 'seq');
  if (typeof seq !== 'number' || seq <= after) throw new MalformedReply('the log is not numbered');
  return { seq, did: asId(member(json, 'did')), isCreation: !member(member(json, 'operation'), 'prev') };
}
