import { pino } from 'pino';
import { describe, expect, it } from 'vitest';
import { IN, MUTUAL, OUT } from '../../src/graph/lookup.js';
import { assemble } from '../../src/sources/create.js';
import { memoryLimitStore } from '../../src/sources/limits/memory-store.js';
import { caller, closeLater, follows, names, openMock } from './harness.js';

const graph = follows({ ann: ['bo', 'cy'], bo: ['ann'], di: ['ann', 'bo'], ed: ['bo'] });

async function open(options) {
  const mock = await openMock({ graph, ...options });
  const { platform, client, sender } = assemble(
    'lab',
    { type: options.type, url: mock.url, rateLimit: [] },
    { limitStore: memoryLimitStore(), logger: pino({ level: 'silent' }) },
  );
  closeLater(() => sender.close());
  const ids = (...labels) => labels.map((label) => mock.account(label).id);
  return { mock, platform, ids, ask: (call) => client.ask(call, caller()) };
}

describe('counts', () => {
  const COUNTS = [{ following: 2, followers: 0 }, null, { following: 1, followers: 3 }];

  it.each(['bluesky', 'mastodon'])('of several accounts take one request on %s', async (type) => {
    const { mock, platform, ids, ask } = await open({ type, goneAccounts: ['cy'] });
    expect(await platform.counts.of(ids('di', 'cy', 'bo'), ask)).toEqual(COUNTS);
    expect(mock.stats().requests).toBe(1);
  });

  it('are asked for one by one on a Mastodon server that takes no more', async () => {
    const intercept = ({ path }, serve) => (path.endsWith('accounts') ? { status: 404, body: {} } : serve());
    const { mock, platform, ids, ask } = await open({ type: 'mastodon', goneAccounts: ['cy'], intercept });
    expect(await platform.counts.of(ids('di', 'cy', 'bo'), ask)).toEqual(COUNTS);
    await platform.counts.of(ids('ann'), ask);
    expect(mock.stats().byStatus).toEqual({ 200: 3, 404: 2 });
  });

  it.each(['bluesky', 'mastodon'])("run a few percent above the lists of the mock's %s", async (type) => {
    const stars = names('star', 20);
    const graph = follows(Object.fromEntries(names('fan', 1000).map((fan) => [fan, stars])));
    const localShares = type === 'mastodon' ? Object.fromEntries(stars.map((star) => [star, 1])) : undefined;
    const { platform, ids, ask } = await open({ type, graph, quirks: true, localShares });
    const followers = (await platform.counts.of(ids(...stars), ask)).map((counts) => counts.followers);
    expect(Math.min(...followers)).toBeGreaterThanOrEqual(1000);
    expect(Math.max(...followers)).toBeLessThan(1100);
    expect(new Set(followers).size).toBeGreaterThan(10);
  });
});

it("Bluesky's pair test gives both directions in one request", async () => {
  const { mock, platform, ids, ask } = await open({ type: 'bluesky' });
  const [ann, ...others] = ids('ann', 'ed', 'di', 'cy', 'bo');
  expect(await platform.links.between(ann, others, ask)).toEqual([0, IN, OUT, MUTUAL]);
  expect(mock.stats().requests).toBe(1);
});

it.each([
  [true, 3],
  [false, null],
])('a plain page with totals %s gives the count %s', async (totals, count) => {
  const { platform, ask } = await open({ type: 'plain', totals });
  expect(await ask(platform.page('neighbors', 'ann', null, 1))).toMatchObject({ count });
});
