import { describe, expect, it } from 'vitest';
import { readQuota, readRetryAfter } from '../../src/sources/http/quota-headers.js';
import { memoryLimitStore } from '../../src/sources/limits/memory-store.js';
import { SourceRefusedError } from '../../src/sources/source.js';
import { caller, friends, inTurn, listed, names, openSource, setUp, until } from './harness.js';

const FANS = names('n', 25);
const graph = friends({ ann: FANS, bo: ['cy'] });
const DATE = 'Tue, 01 Sep 2026 12:00:00 GMT';
const EPOCH = Date.UTC(2026, 8, 1, 12) / 1000;

/** The pause that a source takes after this answer. */
async function pauseAfter(type, answer) {
  const { fetch, mock } = await setUp({ type, graph, intercept: () => answer });
  const context = caller();
  const fetched = fetch('ann', context).catch((error) => error);
  const { forMs } = await context.waitFor('throttled');
  context.abort();
  expect((await fetched).message).toBe('aborted by the test');
  return { seconds: forMs / 1000, requests: mock.stats().requests };
}

describe('a reset header', () => {
  it.each([
    ['x-ratelimit-', '2026-09-01T12:00:30.000000Z'],
    ['x-ratelimit-', '2026-09-01T14:00:30+02:00'],
    ['x-ratelimit-', '2026-09-01T12:00:30'],
    ['x-ratelimit-', 'Tue, 01 Sep 2026 12:00:30 GMT'],
    ['x-rate-limit-', `${EPOCH + 30}`],
    ['ratelimit-', `${(EPOCH + 30) * 1000}`],
    ['ratelimit-', '30'],
  ])("%sreset: %s is a second past the reset, by the reply's own Date", (prefix, reset) => {
    expect(readQuota({ date: DATE, [`${prefix}remaining`]: '0', [`${prefix}reset`]: reset }).waitMs).toBe(
      31_000,
    );
  });

  it.each(['soon', 'in 5', '-3', '', undefined])('%j is not guessed at', (reset) => {
    expect(readQuota({ 'ratelimit-remaining': '0', 'ratelimit-reset': reset })).toBeNull();
  });

  it.each([
    ['5', 5000],
    ['0', 1000],
    ['Tue, 01 Sep 2026 12:01:00 GMT', 61_000],
    ['Tue, 01 Sep 2026 11:00:00 GMT', 1000],
    ['99999999999', 25 * 3_600_000],
  ])('Retry-After: %s is a wait of %i ms', (value, waitMs) => {
    expect(readRetryAfter({ date: DATE, 'retry-after': value })).toBe(waitMs);
  });
});

describe.concurrent('a throttle', () => {
  it.each([-90, 90])('ends after the reset second of a server whose clock is off by %i s', async (skew) => {
    const now = () => Math.floor(Date.now() / 1000) + skew;
    let reset: number;
    const intercept = (_, serve) => {
      reset ??= now() + 1;
      const headers = {
        date: new Date(now() * 1000).toUTCString(),
        'x-ratelimit-remaining': '0',
        'x-ratelimit-reset': `${reset}`,
      };
      return now() > reset ? serve() : { status: 403, headers };
    };
    const { fetch, listOf, mock } = await setUp({ type: 'github', graph, intercept });
    expect(await fetch('bo')).toEqual(listOf(['cy']));
    expect(mock.stats().byStatus[403]).toBe(1);
  });

  it.each([{ 'x-ratelimit-reset': 'garbage' }, {}])(
    'with the headers %j backs off, and doubles',
    async (headers) => {
      const refusal = { status: 429, headers };
      const { fetch, listOf, mock } = await setUp({
        type: 'mastodon',
        graph,
        intercept: inTurn(refusal, refusal),
      });
      expect(await fetch('bo')).toEqual(listOf(['cy']));
      const [first, second, third] = mock.seen.map(({ at }) => at);
      expect(second - first).toBeGreaterThanOrEqual(1000);
      expect(third - second).toBeGreaterThanOrEqual(2000);
    },
  );

  const hourly = { date: DATE, 'x-ratelimit-reset': `${EPOCH + 1800}` };
  it.each([
    ['a spent quota', { headers: { ...hourly, 'x-ratelimit-remaining': '0' } }, 1801],
    ['Retry-After', { headers: { ...hourly, 'x-ratelimit-remaining': '9', 'retry-after': '50' } }, 50],
    [
      'a secondary limit',
      {
        headers: { ...hourly, 'x-ratelimit-remaining': '9' },
        body: { message: 'You have exceeded a secondary rate limit.' },
      },
      60,
    ],
    ['the older wording', { body: { message: 'You have triggered an abuse detection mechanism.' } }, 60],
  ])("as GitHub's 403 for %s is waited out", async (_, answer, expected) => {
    const { seconds, requests } = await pauseAfter('github', { status: 403, ...answer });
    expect(seconds).toBeGreaterThan(expected - 5);
    expect(seconds).toBeLessThanOrEqual(expected);
    expect(requests).toBe(1);
  });

  it("is not read into GitHub's plain 403, which is not retried", async () => {
    const intercept = () => ({ status: 403, body: { message: 'Resource not accessible by integration' } });
    const { fetch, mock } = await setUp({ type: 'github', graph, intercept });
    await expect(fetch('ann')).rejects.toBeInstanceOf(SourceRefusedError);
    expect(mock.stats().requests).toBe(1);
  });

  it.each(['plain', 'mastodon'])('as a 403 of %s does not make the account private', async (type) => {
    expect((await pauseAfter(type, { status: 403, headers: { 'retry-after': '40' } })).requests).toBe(1);
  });

  it('by a second, unannounced limit lasts to its own reset, and the list goes on from its cursor', async () => {
    let resetAtMs: number;
    const quota = (atMs) => ({
      'x-ratelimit-limit': '300',
      'x-ratelimit-remaining': '150',
      'x-ratelimit-reset': new Date(atMs).toISOString(),
    });
    const intercept = ({ query }, serve) => {
      if (query.has('max_id')) resetAtMs ??= Date.now() + 1500;
      if (query.has('max_id') && Date.now() < resetAtMs) return { status: 429, headers: quota(resetAtMs) };
      const answer = serve();
      return { ...answer, headers: { ...answer.headers, ...quota(Date.now() + 300_000) } };
    };
    const { fetch, listOf, mock } = await setUp({ type: 'mastodon', graph, pageSize: 10, intercept });
    expect(await fetch('ann')).toEqual(listOf(FANS));
    expect(mock.stats()).toMatchObject({ repeats: 0, byStatus: { 429: 1 } });
  });

  it('in the middle of a list, and again, cuts nothing short', async () => {
    const refusal = { status: 429, headers: { 'retry-after': '1' } };
    const seen = [];
    const observer = {
      request: (_, status) => seen.push(status),
      throttled: (_, ms) => seen.push(`${ms} ms`),
    };
    const { fetch, listOf } = await setUp(
      { graph, pageSize: 10, intercept: inTurn(null, refusal, refusal) },
      {},
      { observer },
    );
    expect(await fetch('ann')).toEqual(listOf(FANS));
    expect(seen).toEqual([200, 429, '1000 ms', 429, '1000 ms', 200, 200]);
  });

  it('pauses every job, another process and the next run', async () => {
    const limitStore = memoryLimitStore();
    const intercept = inTurn(null, { status: 429, headers: { 'retry-after': '3' } });
    const { fetch, mock, settings, source } = await setUp({ graph, intercept }, {}, { limitStore });
    const running = openSource(settings, { limitStore });
    await running.fetchId('n0');
    const first = fetch('bo');
    await until(async () => (await running.source.status()).waiting);
    expect((await source.status()).waiting.reason).toBe('throttled');
    const others = [
      fetch('n1', caller({ owner: 'other' })),
      running.fetchId('n2'),
      openSource(settings, { limitStore }).fetchId('n3'),
    ];
    expect(await Promise.all([first, ...others])).toEqual([listed('cy'), ...Array(3).fill(listed('ann'))]);
    for (const { at } of mock.seen.slice(2)) expect(at - mock.seen[1].at).toBeGreaterThanOrEqual(3000);
  });

  it.each(['bluesky', 'mastodon', 'github'] as const)(
    'never comes from %s, whose quota headers are heeded',
    async (type) => {
      const rateLimit = { requests: 20, perSeconds: 2 };
      const { fetch, listOf, mock } = await setUp({ type, graph, rateLimit, latencyMs: 5, jitterMs: 20 });
      expect(await Promise.all(FANS.map((fan) => fetch(fan)))).toEqual(FANS.map(() => listOf(['ann'])));
      expect(mock.stats()).toMatchObject({ requests: 50, throttled: 0 });
    },
  );

  it('is forestalled when the sooner of two quotas of one size is spent', async () => {
    const withQuota = (remaining, seconds) => (_, serve) => ({
      ...serve(),
      headers: {
        date: DATE,
        'x-ratelimit-limit': '300',
        'x-ratelimit-remaining': `${remaining}`,
        'x-ratelimit-reset': `${EPOCH + seconds}`,
      },
    });
    const { fetch, source } = await setUp({
      graph,
      intercept: inTurn(withQuota(50, 900), withQuota(0, 200)),
    });
    await fetch('n0');
    await fetch('n1');
    const { waiting } = await source.status();
    expect(waiting?.reason).toBe('rate-limit');
    expect((waiting.untilMs - Date.now()) / 1000).toBeCloseTo(200, -2);
  });

  it('does not follow a restart that finds the quota spent', async () => {
    const limitStore = memoryLimitStore();
    const { fetch, mock, settings, idOf } = await setUp(
      { type: 'github', graph, rateLimit: { requests: 2, perSeconds: 600 } },
      {},
      { limitStore },
    );
    await fetch('bo');
    const context = caller();
    openSource(settings, { limitStore })
      .fetchId(idOf('cy'), context)
      .catch(() => {});
    expect((await context.waitFor('rate-limit')).forMs).toBeGreaterThan(550_000);
    expect(mock.stats().requests).toBe(2);
  });
});
