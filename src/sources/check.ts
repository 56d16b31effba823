import type { Logger } from 'pino';
import type { AccountId, Counts, Draw, Labels } from '../graph/lookup.js';
import { Random } from '../graph/random.js';
import { counted, grouped } from '../text/numbers.js';
import type { SourceConfig } from './config.js';
import { assemble } from './create.js';
import { type Forecast, type ForecastBudget, forecast } from './forecast.js';
import { Unreadable } from './http/call.js';
import { type Quota, readQuota } from './http/quota-headers.js';
import { gatherLabels } from './labels/gather.js';
import { memoryLimitStore } from './limits/memory-store.js';
import { NO_PAGES, PlatformSource, type SourceParts } from './platform-source.js';
import type { Page } from './platforms/platform.js';
import { type FetchContext, type SessionStore, SourceRefusedError } from './source.js';
import { explainStart, type StartFault } from './start-faults.js';

/** Its budget is that of the crawl to forecast. */
export interface CheckOptions extends ForecastBudget {
  /** May be left out on a source that can draw. */
  readonly start?: string;
  readonly maxRequests: number;
  readonly contact?: string;
  readonly logger: Logger;
  /** Without it, a source with a login spends one. */
  readonly sessions?: SessionStore;
  /** Told what the check is about to do. */
  onStep?(message: string): void;
}

export interface Finding {
  readonly topic: 'access' | 'paging' | 'draws' | 'labels' | 'start' | 'limits';
  readonly result: 'ok' | 'warning' | 'failed';
  readonly message: string;
}

/** With no limit, its time is that of one request after another. */
export type CheckForecast = Forecast & { readonly seconds: number; readonly isLimited: boolean };

export interface CheckReport {
  readonly graph: string;
  readonly requests: number;
  readonly findings: readonly Finding[];
  readonly forecast: CheckForecast | null;
}

const TRIAL_PAGE_SIZE = 5;
const MOST_LOOKUPS = 10;
/** Draws may take this share of the requests, so that some are left for the lists. */
const SHARE_FOR_DRAWS = 0.6;
const MOST_DRAWS = 5;
const LONGEST_WAIT_MS = 15_000;

class CheckStopped extends Error {}
class OutOfRequests extends CheckStopped {}

/** Tries a source with a few requests. Unlike a crawl, it reports an outage or a long throttle and ends. */
export async function checkSource(
  name: string,
  config: SourceConfig,
  options: CheckOptions,
): Promise<CheckReport> {
  const check = new Check(name, config, options);
  try {
    return await check.run();
  } finally {
    await check.source.close();
  }
}

class Check {
  readonly source: PlatformSource;
  private readonly parts: SourceParts;
  private readonly context: FetchContext;
  private readonly findings: Finding[] = [];
  private readonly tally = { requests: 0, laterPages: 0, throttles: 0 };
  private quota: Quota | null = null;
  private topic: Finding['topic'] = 'access';
  /** As it was typed, or its id if it was drawn. */
  private startName = '';
  private mostRequests: number;
  private readonly labels: Labels[] = [];

  constructor(
    name: string,
    private readonly config: SourceConfig,
    private readonly options: CheckOptions,
  ) {
    this.mostRequests = options.maxRequests;
    const observer = { request: () => {}, throttled: () => void this.tally.throttles++ };
    const impatient = { ...config, timeoutSeconds: Math.min(config.timeoutSeconds ?? 10, 10) };
    this.parts = assemble(name, impatient, { ...options, observer, limitStore: memoryLimitStore() });
    const { platform } = this.parts;
    const page: typeof platform.page = (...args) => {
      const call = platform.page(...args);
      if (call.isLaterPage) this.tally.laterPages++;
      return call;
    };
    this.source = new PlatformSource({ ...this.parts, platform: { ...platform, page } });
    const stop = new AbortController();
    this.context = {
      signal: stop.signal,
      owner: 'check',
      onRequest: () => {
        if (this.tally.requests >= this.mostRequests)
          throw new OutOfRequests('It needs more --max-requests.');
        this.tally.requests++;
      },
      onWait: (wait) => {
        const waitMs = (wait?.untilMs ?? 0) - Date.now();
        if (wait?.reason === 'source-down')
          stop.abort(new CheckStopped(`The source keeps failing: ${wait.detail}.`));
        else if (waitMs > LONGEST_WAIT_MS) {
          this.topic = 'limits';
          stop.abort(new CheckStopped(`No request is allowed for another ${grouped(waitMs / 1000)} s.`));
        }
      },
    };
  }

  async run(): Promise<CheckReport> {
    let forecast: CheckForecast | null = null;
    try {
      const typed = this.options.start;
      const start = await (typed === undefined ? this.drawStart() : this.findStart(typed));
      await this.tryPaging(start);
      if (typed !== undefined) await this.tryDraws();
      this.options.onStep?.(
        `Walking from it, within ${counted(this.options.maxRequests, 'request')} in all…`,
      );
      forecast = await this.sample(start);
      this.countLabels();
      this.judgeLimits();
    } catch (error) {
      this.findings.push({ topic: this.topic, result: 'failed', message: this.explain(error) });
    }
    const { graph } = await this.source.status();
    return { graph, requests: this.tally.requests, findings: this.findings, forecast };
  }

  private async findStart(typed: string): Promise<AccountId> {
    this.startName = typed;
    this.options.onStep?.(`Finding ${JSON.stringify(typed)}, and trying its pages…`);
    const start = await this.source.resolve(typed, this.context);
    if (start === null) throw new Unreadable('gone');
    return start;
  }

  /** A random account with neighbours. Where counts tell, one with a list long enough to try paging comes first. */
  private async drawStart(): Promise<AccountId> {
    const { ids = [], counts = [] } = (await this.tryDraws()) ?? {};
    const promise = (it?: Counts | null): number =>
      Math.min(it?.following ?? 0, it?.followers ?? 0, 2 * TRIAL_PAGE_SIZE);
    this.topic = 'start';
    for (const place of [...ids.keys()].sort((a, b) => promise(counts[b]) - promise(counts[a]))) {
      this.startName = ids[place];
      const { lookup } = await this.source.fetchList(ids[place], NO_PAGES, this.context);
      if (lookup.kind !== 'listed' || lookup.neighbors.length === 0) continue;
      this.topic = 'access';
      return ids[place];
    }
    throw new CheckStopped('No drawn account had a list to try. Name one with --start.');
  }

  /** Gives the first batch that holds an account. */
  private async tryDraws(): Promise<Draw | undefined> {
    const { source, tally, options } = this;
    const { frame } = this.parts.platform;
    if (!frame || !source.draw) return undefined;
    options.onStep?.('Drawing random accounts…');
    this.topic = 'draws';
    const before = tally.requests;
    this.mostRequests = before + Math.floor(SHARE_FOR_DRAWS * (options.maxRequests - before));
    try {
      for (let seed = 1; seed <= MOST_DRAWS; seed++) {
        const draw = await source.draw(seed, this.context);
        if (draw.tried === 0) break;
        if (draw.ids.length === 0) continue;
        const drawn = `${counted(draw.ids.length, 'account')} came in ${counted(tally.requests - before, 'request')}`;
        const use = frame.isFair ? '' : ' That is no fair sample, so it only gives jobs a start.';
        this.find('ok', `${drawn} from ${frame.description}.${use}`);
        return draw;
      }
      this.find('warning', `No account came from ${frame.description}. Give jobs a start.`);
    } catch (error) {
      if (!(error instanceof OutOfRequests)) throw error;
      this.find('warning', `Not tried to the end. ${error.message}`);
    } finally {
      this.mostRequests = options.maxRequests;
    }
    return undefined;
  }

  /** Shows whether the rules do what was meant. The accounts are those that the walk met, and no fair sample. */
  private countLabels(): void {
    const met = new Set(this.labels.flatMap(({ ids }) => ids));
    const columns = gatherLabels(this.labels, [...met])?.columns ?? {};
    this.topic = 'labels';
    for (const [name, column] of Object.entries(columns)) {
      const counts = new Map<string | null, number>();
      for (const value of column) counts.set(value, (counts.get(value) ?? 0) + 1);
      const values = [...counts]
        .sort((a, b) => b[1] - a[1])
        .map(([value, count]) => `${value ?? 'missing'} ${grouped(count)}`);
      if (counts.get(null) === met.size)
        this.find('warning', `No account that was met has a value of ${name}. Check its field.`);
      else this.find('ok', `${name}, among the accounts met: ${values.join(', ')}.`);
    }
  }

  /** Two small pages must hold the same accounts as one of twice the size. */
  private async tryPaging(account: AccountId): Promise<void> {
    const { platform, client } = this.parts;
    const read = (next: string | null, size: number): Promise<Page> => {
      const call = platform.page(platform.isDirected ? 'following' : 'neighbors', account, next, size);
      const read: typeof call.read = (reply) => {
        this.quota = readQuota(reply.headers) ?? this.quota;
        return call.read(reply);
      };
      return client.ask({ ...call, read }, this.context);
    };
    const first = await read(null, TRIAL_PAGE_SIZE);
    const hasCredentials = this.config.token !== undefined || platform.session !== undefined;
    const typed = JSON.stringify(this.startName);
    this.find('ok', `Account ${typed} was read ${hasCredentials ? 'with the' : 'without'} credentials.`);
    if (!this.options.contact && this.config.type !== 'plain')
      this.find('warning', 'Set "contact" in the configuration, so that the platform can reach you.');
    this.topic = 'paging';
    const second = first.next === null ? undefined : await read(first.next, TRIAL_PAGE_SIZE);
    const whole = await read(null, 2 * TRIAL_PAGE_SIZE);
    const paged = new Set([...first.ids, ...(second?.ids ?? [])]);
    const isStuck = second !== undefined && second.ids.length > 0 && paged.size === new Set(first.ids).size;
    if (isStuck) this.find('failed', 'The second page repeats the first.');
    else if (!second?.next && !whole.ids.every((id) => paged.has(id))) {
      this.find('failed', 'Small pages end before the list does, so long lists would be cut short.');
    } else if (second) this.find('ok', 'The second page goes on from the first.');
    else
      this.find(
        'warning',
        'Not tried, as the list came in one page. Start from an account with a longer one.',
      );
  }

  /** A short random walk, since a crawl meets long lists more often than an even sample would. */
  private async sample(start: AccountId): Promise<CheckForecast> {
    const { tally, options, parts } = this;
    const [before, startedAt, random] = [{ ...tally }, performance.now(), new Random(1)];
    const [seen, met] = [new Set<AccountId>(), new Set([start])];
    let choices: readonly AccountId[] = [start];
    let isLowerBound = false;
    this.topic = 'access';
    try {
      while (choices.length > 0 && seen.size < MOST_LOOKUPS && tally.requests < options.maxRequests) {
        const account = choices[random.below(choices.length)];
        seen.add(account);
        const { lookup } = await this.source.fetchList(account, NO_PAGES, this.context);
        if (account === start && lookup.kind === 'unreadable') throw new Unreadable(lookup.reason);
        if (lookup.labels) this.labels.push(lookup.labels);
        const neighbors = lookup.kind === 'listed' ? lookup.neighbors : [];
        if (account === start && neighbors.length === 0)
          throw new CheckStopped(this.explainStart('no-neighbors'));
        for (const id of neighbors) met.add(id);
        const onward = neighbors.filter((id) => !seen.has(id));
        choices = onward.length > 0 ? onward : [...met].filter((id) => !seen.has(id));
      }
    } catch (error) {
      if (!(error instanceof OutOfRequests)) throw error;
      isLowerBound = true;
    }
    if (seen.size === 0) throw new OutOfRequests('It needs more --max-requests.');
    if (choices.length === 0) {
      this.topic = 'start';
      const wider = parts.description.edges === 'mutual' ? ', or try --edges either' : '';
      const reach = `${JSON.stringify(this.startName)} leads to only ${counted(met.size - 1, 'other account')}`;
      throw new CheckStopped(`${reach}. Start from one in the main part of the network${wider}.`);
    }
    const expected = forecast(options, parts.description, {
      lookups: seen.size,
      requests: tally.requests - before.requests,
      laterPages: tally.laterPages - before.laterPages,
      isLowerBound,
    });
    const secondsEach = (performance.now() - startedAt) / 1000 / seen.size;
    const seconds = expected.seconds ?? secondsEach * expected.lookups;
    const { pagesPerRequest } = parts.description;
    const fewer = pagesPerRequest
      ? ` A job will need fewer, as it sends up to ${pagesPerRequest} pages a request.`
      : '';
    return { ...expected, seconds, isLimited: expected.seconds !== null, message: expected.message + fewer };
  }

  private judgeLimits(): void {
    const { quota, tally } = this;
    const limits = this.parts.description.rateLimits.map(
      (limit) =>
        `${counted(limit.requests, limit.laterPagesOnly ? 'later page' : 'request')} in ${limit.perSeconds} s`,
    );
    const own = limits.length > 0 ? `Waddle keeps to ${limits.join(' and ')}.` : 'No limit is configured.';
    const total = quota?.limit ? ` of ${grouped(quota.limit)}` : '';
    const announced = quota
      ? `The source had ${grouped(quota.remaining)}${total} left, for ${grouped(quota.waitMs / 1000)} s.`
      : 'The source announces no quota.';
    const throttles =
      tally.throttles > 0 ? ` It throttled ${counted(tally.throttles, 'time')}: lower rateLimit.` : '';
    this.topic = 'limits';
    this.find(throttles ? 'warning' : 'ok', `${own} ${announced}${throttles}`);
  }

  private find(result: Finding['result'], message: string): void {
    this.findings.push({ topic: this.topic, result, message });
  }

  private explain(error: unknown): string {
    if (error instanceof CheckStopped || error instanceof SourceRefusedError) return error.message;
    if (!(error instanceof Unreadable)) throw error;
    return this.explainStart(error.reason);
  }

  private explainStart(fault: StartFault): string {
    return explainStart(this.startName, fault, this.parts.description);
  }
}
