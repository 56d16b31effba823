import { Readable } from 'node:stream';
import { type Dispatcher, request } from 'undici';
import type { SourceView } from '../../api/schemas/source.js';
import type { Recomputed } from '../../bundle/recompute.js';
import type { Comparison } from '../../comparison/comparison.js';
import { isJobId } from '../../jobs/id.js';
import type { Job, JobEstimates, JobRequest, JobState } from '../../jobs/job.js';
import type { JobPage, Purged } from '../../jobs/jobs.js';
import { STOP_RULES, type StopRule, type StopRuleName } from '../../jobs/stop-rule.js';
import { UsageError } from '../usage.js';
import { findJob, type SharedName } from './find-job.js';

type Query = Record<string, string | number | undefined>;
interface Call {
  readonly query?: Query;
  /** Sent as JSON, unless it is a stream of this `type`. */
  readonly body?: object;
  readonly type?: string;
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
}

type Body = Dispatcher.ResponseData['body'];

const REPLY_TIMEOUT_MS = 60_000;
/** For work on a whole crawl, which can take minutes. */
const NO_TIMEOUT = 0;
const PROBE_TIMEOUT_MS = 3000;
const PAGE_SIZE = 200;

/** The service or its storage does not answer, and may again later. */
export class UnreachableError extends Error {
  override readonly name = 'UnreachableError';
}

/** Speaks to a service's REST API. A refusal is thrown with the service's own words, and its field as cause. */
export class ServiceClient {
  constructor(
    readonly url: string,
    private readonly apiKey?: string,
  ) {}

  /** Whether Waddle listens at the URL. No key is sent, since some other program might. */
  async isWaddle(): Promise<boolean> {
    try {
      const { body } = await request(`${this.url}/healthz`, {
        signal: AbortSignal.timeout(PROBE_TIMEOUT_MS),
      });
      const { status, version, ...rest } = (await body.json()) as Record<string, unknown>;
      return status === 'ok' && typeof version === 'string' && Object.keys(rest).length === 0;
    } catch {
      return false;
    }
  }

  async sources(): Promise<readonly SourceView[]> {
    return (await this.json<{ sources: SourceView[] }>('GET', '/v1/sources')).sources;
  }

  create(job: JobRequest): Promise<Job> {
    return this.json('POST', '/v1/jobs', { body: job });
  }

  /** The newest jobs, from as many pages as it takes. */
  async list(limit: number, state?: JobState): Promise<JobPage> {
    const jobs: Job[] = [];
    let next: string | null = null;
    do {
      const query: Query = {
        state,
        cursor: next ?? undefined,
        limit: Math.min(PAGE_SIZE, limit - jobs.length),
      };
      const page = await this.json<JobPage>('GET', '/v1/jobs', { query });
      jobs.push(...page.jobs);
      next = page.next;
    } while (next && jobs.length < limit);
    return { jobs, next };
  }

  /** The id of a job that is given by its id, the beginning of that, or its name. */
  async idOf(typed: string, sharedName: SharedName = 'newest'): Promise<string> {
    if (isJobId(typed) && /^\d/.test(typed)) return typed;
    return findJob(typed, (await this.list(Infinity)).jobs, sharedName);
  }

  compare(ids: readonly string[], top?: number): Promise<Comparison> {
    return this.json('GET', '/v1/comparison', { query: { jobs: ids.join(','), top } });
  }

  get(id: string, signal?: AbortSignal): Promise<Job> {
    return this.json('GET', jobPath(id), { signal });
  }

  estimates(id: string): Promise<JobEstimates> {
    return this.json('GET', `${jobPath(id)}/estimates`);
  }

  download(id: string, part: string, query: Query = {}): Promise<Readable> {
    return this.send('GET', `${jobPath(id)}/${part}`, { query, timeoutMs: NO_TIMEOUT });
  }

  recompute(id: string, sizes?: readonly number[], table?: Readable): Promise<Recomputed> {
    const call = { query: { k: sizes?.join(',') }, body: table, type: 'text/csv', timeoutMs: NO_TIMEOUT };
    return this.json('POST', `${jobPath(id)}/recompute`, call);
  }

  importBundle(body: Readable): Promise<Job> {
    return this.json('POST', '/v1/bundles', { body, type: 'application/gzip', timeoutMs: NO_TIMEOUT });
  }

  change(id: string, action: 'pause' | 'resume' | 'cancel', stop?: StopRule): Promise<Job> {
    return this.json('POST', `${jobPath(id)}/${action}`, { body: { stop } });
  }

  async delete(id: string): Promise<void> {
    await (await this.send('DELETE', jobPath(id))).dump();
  }

  purge(source: string, account?: string): Promise<Purged> {
    const owner = account === undefined ? '' : `/accounts/${segment(account)}`;
    return this.json('DELETE', `/v1/sources/${segment(source)}${owner}/cache`);
  }

  private async json<Reply>(...call: Parameters<ServiceClient['send']>): Promise<Reply> {
    const body = await this.send(...call);
    const text = await body.text().catch((error) => this.unreachable(error));
    return parsed<Reply>(text) ?? this.notWaddle('a reply that is not JSON');
  }

  private async send(
    method: 'GET' | 'POST' | 'DELETE',
    path: string,
    { query = {}, body, type = 'application/json', timeoutMs = REPLY_TIMEOUT_MS, signal }: Call = {},
  ): Promise<Body> {
    const reply = await request(`${this.url}${path}`, {
      method,
      query: Object.fromEntries(Object.entries(query).filter(([, value]) => value !== undefined)),
      headers: {
        authorization: this.apiKey && `Bearer ${this.apiKey}`,
        'content-type': body && type,
      },
      body: body instanceof Readable ? body : body && JSON.stringify(body),
      headersTimeout: timeoutMs,
      signal,
    }).catch((error) => this.unreachable(error));
    const status = reply.statusCode;
    if (status < 300) return reply.body;

    const problem = parsed<{ detail?: string; field?: string }>(await reply.body.text().catch(() => ''));
    const detail = problem?.detail && inFlags(problem.detail);
    if (status >= 502 && status <= 504)
      throw new UnreachableError(detail ?? `${this.url} answers ${status}.`);
    if (!detail) return this.notWaddle(`status ${status}`);
    if (status === 401)
      throw new Error(
        `${this.url} ${this.apiKey ? 'refuses this' : 'needs an'} API key. Set WADDLE_API_KEY.`,
      );
    throw new (status === 400 ? UsageError : Error)(detail, {
      cause: problem?.field ?? (detail.startsWith('There is no job') ? 'job' : undefined),
    });
  }

  private unreachable({ code, message }: NodeJS.ErrnoException): never {
    throw new UnreachableError(`The service at ${this.url} does not answer (${code ?? message}).`, {
      cause: code ?? message,
    });
  }

  private notWaddle(answer: string): never {
    throw new Error(`${this.url} answers with ${answer}. Is it the address of a Waddle service?`);
  }
}

/** The service names the fields of a request, and the user typed flags. */
function inFlags(detail: string): string {
  return detail
    .replace(/\bstop\.(\w+)/g, (field, name: StopRuleName) => STOP_RULES[name]?.flag.split(' ')[0] ?? field)
    .replace(/\bmaxCacheAgeSeconds\b/g, '--max-cache-age')
    .replace(/\bknown\.(nodes|edges)\b/g, '--known-$1')
    .replace('account to start from,', 'account with --start,')
    .replace('with top, such as top=', 'with a flag such as --top ')
    .replace('Give a larger stop rule', 'Give a larger --lookups or --requests');
}

function jobPath(id: string): string {
  return `/v1/jobs/${segment(id)}`;
}

/** An empty or dotted segment would be folded away, and name another route. */
function segment(name: string): string {
  if (/^\.{0,2}$/.test(name)) throw new UsageError(`"${name}" cannot name a job, a source or an account.`);
  return encodeURIComponent(name);
}

function parsed<Value>(text: string): Value | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
