import { setTimeout as sleep } from 'node:timers/promises';
import type { AccountId, Answer, Draw, Labels, Lookup, Query } from '../../graph/lookup.js';
import type { FetchContext, ListRequest, PageLog, Source } from '../../sources/source.js';
import { keyOf } from './keys.js';
import { type ListEntry, WantedList } from './lists.js';
import type { Asker, Obtained, SharedFetches, Wanted } from './shared-fetches.js';

const LONG_LIST = 10_000;

/** The query is kept so that a purge can find the entries that name an account. */
export interface QueryEntry {
  readonly query: Query;
  readonly answer: Answer;
}

/** What a job asks of the cache's entries. */
export interface Reader extends Omit<Asker, 'signal'> {
  /** Absent when it takes no labels. */
  readonly labelsKey?: string;
}

/** A source's lists, handles, answers and draws, from the cache where it has them. */
export class NeighborCache {
  constructor(private readonly fetches: SharedFetches) {}

  async lookUp(
    source: Source,
    id: AccountId,
    request: ListRequest,
    reader: Reader,
    context: FetchContext,
  ): Promise<Obtained<Lookup>> {
    const list = new WantedList(source, id, request, reader.labelsKey);
    const wanted: Wanted<ListEntry, Lookup> = {
      keys: list.keys,
      keyFor: (entry) => list.keyFor(entry),
      read: (entry, key) => list.read(entry, key),
      async fetch(pages: PageLog) {
        const { lookup, pagesNeeded } = await source.fetchList(id, pages, context, request);
        await pauseIfLong(lookup);
        const { labelsKey } = source;
        return { entry: { ...lookup, pagesNeeded, ...(labelsKey && { labelsKey }) }, value: lookup };
      },
    };
    const obtained = await this.obtain(wanted, reader, context);
    await pauseIfLong(obtained.value);
    return { ...obtained, value: labelledFor(reader, obtained.value) };
  }

  /** An unknown handle is not remembered, since the account may be made at any time. */
  async resolve(
    source: Source,
    handle: string,
    reader: Reader,
    context: FetchContext,
  ): Promise<AccountId | null> {
    const wanted: Wanted<AccountId, AccountId | null> = {
      keys: [keyOf(source, 'handle', handle)],
      read: (id) => id,
      fetch: () => source.resolve(handle, context).then((id) => ({ entry: id, value: id })),
    };
    return (await this.obtain(wanted, reader, context)).value;
  }

  /** An answer holds under every edge rule. */
  answer(source: Source, query: Query, reader: Reader, context: FetchContext): Promise<Obtained<Answer>> {
    const wanted: Wanted<QueryEntry, Answer> = {
      keys: [keyOf(source, 'query', JSON.stringify(query), 'either')],
      // Versions that stored no origin also stored a failed pair test, as if it had found no link.
      read: ({ answer }, _, { job }) =>
        job === null && answer.kind === 'links' && !answer.directions.some(Boolean) ? null : answer,
      async fetch() {
        const answer = await source.answer(query, context);
        return { entry: answer.isFailed ? null : { query, answer }, value: answer };
      },
    };
    return this.obtain(wanted, reader, context);
  }

  /** A frame changes as accounts come and go, so a draw is kept only to spare its own job a repeat after a crash. */
  async draw(source: Source, seed: number, reader: Reader, context: FetchContext): Promise<Draw> {
    const wanted: Wanted<Draw, Draw> = {
      keys: [keyOf(source, 'draw', `${context.owner} ${seed} ${reader.labelsKey ?? ''}`)],
      read: (draw) => draw,
      async fetch() {
        if (!source.draw) throw new Error(`Source "${source.name}" cannot draw random accounts.`);
        const draw = await source.draw(seed, context);
        return { entry: draw, value: draw };
      },
    };
    return labelledFor(reader, (await this.obtain(wanted, reader, context)).value);
  }

  forget(source: Source, id: AccountId, request: ListRequest): Promise<void> {
    return this.fetches.drop(new WantedList(source, id, request).keys);
  }

  /** Resolves when all that has been fetched so far is in storage. */
  settled(): Promise<void> {
    return this.fetches.settled();
  }

  private obtain<Entry, Value>(
    wanted: Wanted<Entry, Value>,
    reader: Reader,
    { signal }: FetchContext,
  ): Promise<Obtained<Value>> {
    return this.fetches.obtain(wanted, { ...reader, signal });
  }
}

/** A job that began without labels gets none, since they would cover only a part of its accounts. */
function labelledFor<Value extends { readonly labels?: Labels }>(reader: Reader, value: Value): Value {
  return reader.labelsKey === undefined && value.labels ? { ...value, labels: undefined } : value;
}

/** Sorting a long list, encoding it and giving it to a crawl would together hold the event loop for too long. */
async function pauseIfLong(lookup: Lookup): Promise<void> {
  const entries = lookup.kind === 'listed' ? lookup.neighbors : lookup.outline?.following;
  if (entries && entries.length > LONG_LIST) await sleep(0);
}
