import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { format } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { measured, post, waitFor } from '../../bench/service/client.js';
import { startPlatform } from '../jobs/platform.js';
import { ENDLESS, eventually, REQUEST, rig, undisturbed } from '../jobs/rig.js';
import { type Failover, portOf, startRelay, startReplicatedRedis } from '../support/failover.js';
import { command, freePort, skipRedis } from '../support/redis.js';
import { spawnService, startTestService } from '../support/service.js';
import { openForTest, temporaryDir, temporaryRedis } from '../support/stores.js';

const MANUAL = readFileSync(new URL('../../docs/operation.md', import.meta.url), 'utf8');
const ACL = (/ACL SETUSER waddle on >PASSWORD (.*)/.exec(MANUAL)?.[1] ?? '').split(' ');
const RATE_LIMIT = { requests: 50, perSeconds: 0.25 };
const LIMITED = { config: { rateLimit: RATE_LIMIT } };

/** A Redis whose user `waddle` has these rights. `admin` runs a command as the default user, who has them all. */
async function restricted(rights: string[], settings = {}) {
  const redis = await temporaryRedis({ settings });
  const admin = (...words) => command(redis.url, ...words);
  const grant = (...rules) => admin('acl', 'setuser', 'waddle', ...rules);
  await grant('on', '>s3cret', ...rights);
  return { redis, admin, grant, redisUrl: redis.url.replace('//', '//waddle:s3cret@') };
}

/** A primary that never sends its data, so that the replica keeps its own. */
function silentPrimary() {
  return temporaryRedis({ settings: { requirepass: 'other' } });
}

function watchConsole() {
  const lines: string[] = [];
  for (const level of ['warn', 'error'] as const) {
    const spy = vi.spyOn(console, level).mockImplementation((...parts) => void lines.push(format(...parts)));
    onTestFinished(() => spy.mockRestore());
  }
  return lines;
}

async function refusalOf(redisUrl: string): Promise<string> {
  const error = await openForTest({ redisUrl }).catch((error) => error);
  expect(error.fault).toBe('refused');
  expect(error.message).not.toContain('s3cret');
  return error.message;
}

/** Its one certificate is also the authority, and serves a client too. */
async function withTls() {
  const dir = await temporaryDir();
  const [key, certificate] = [join(dir, 'key.pem'), join(dir, 'certificate.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'ignore' });
  const port = await freePort();
  const files = { 'tls-key-file': key, 'tls-cert-file': certificate, 'tls-ca-cert-file': certificate };
  return { ...(await restricted(ACL, { 'tls-port': port, ...files })), port, certificate, key, dir };
}

describe.skipIf(skipRedis)('at start-up, a Redis is refused', () => {
  test.each([
    ['resetkeys resetchannels ~waddle:*', '~b_waddle:* &b_waddle:*'],
    ['resetchannels', '&b_waddle:*'],
    ['resetkeys ~b_waddle:*', '~waddle:*'],
    ['resetkeys %R~waddle:* ~b_waddle:*', '~waddle:*'],
    ['-info', '+info'],
    ['-@scripting', '+eval'],
    ['-xadd -@pubsub', '+xadd +publish +subscribe'],
  ])('whose ACL is changed by %s, and what is missing is named', async (change, missing) => {
    const stray = watchConsole();
    const { redisUrl } = await restricted([...ACL, ...change.split(' ')]);
    const [, named, advised] =
      /rights: (.*)\. This ACL is enough: (.*)/.exec(await refusalOf(redisUrl)) ?? [];
    expect([named, advised, stray]).toEqual([missing, ACL.join(' '), []]);
  });

  test('that is part of a cluster', async () => {
    const { url } = await temporaryRedis({
      settings: { 'cluster-enabled': 'yes', 'cluster-port': await freePort() },
    });
    expect(await refusalOf(url)).toContain('Redis Cluster');
  });

  test('that is a replica', async () => {
    const [primary, replica] = [await temporaryRedis(), await temporaryRedis()];
    await command(replica.url, 'replicaof', '127.0.0.1', portOf(primary));
    expect(await refusalOf(replica.url)).toContain('read-only replica');
  });

  test('whose certificate is not trusted', async () => {
    const { port } = await withTls();
    expect(await refusalOf(`rediss://waddle:s3cret@127.0.0.1:${port}`)).toMatch(
      /self.signed.*NODE_EXTRA_CA_CERTS/,
    );
  });

  test('that asks for a client certificate, unless the URL names one that it trusts', async () => {
    const [{ port, certificate, key }, stranger] = [await withTls(), await withTls()];
    const url = `rediss://waddle:s3cret@localhost:${port}?cacert=${certificate}`;
    for (const [query, cause] of [
      ['', 'asks for a client certificate'],
      [`&cert=${stranger.certificate}&key=${stranger.key}`, 'does not accept the client certificate'],
      [`&cert=${certificate}&key=${stranger.key}`, 'certificate and its key'],
      [`&cert=${certificate}&key=${key}.gone`, 'key file that cannot be read (ENOENT)'],
    ])
      expect(await refusalOf(url + query)).toContain(cause);
    await (await openForTest({ redisUrl: `${url}&cert=${certificate}&key=${key}` })).check();
  });
});

describe.skipIf(skipRedis)('a job runs', () => {
  test("with the manual's ACL, over TLS with a client certificate, at a host that routes by server name", async () => {
    const { port, certificate, key, dir, admin } = await withTls();
    const host = await startRelay((hello) => (hello.includes('localhost') ? port : null));
    onTestFinished(host.close);
    const { url } = await startPlatform();
    const config = join(dir, 'config.json');
    writeFileSync(
      config,
      JSON.stringify({ sources: { lab: { type: 'plain', url, rateLimit: RATE_LIMIT } } }),
    );
    const service = await spawnService(
      [
        '--config',
        config,
        '--redis',
        `rediss://waddle:s3cret@localhost:${host.port}?cert=${certificate}&key=${key}`,
      ],
      { NODE_EXTRA_CA_CERTS: certificate },
    );
    onTestFinished(async () => void (await service.stop('SIGKILL')));

    expect((await fetch(`${service.url}/readyz`)).status).toBe(200);
    const id = await post(service, REQUEST);
    await waitFor(service, id);
    expect((await measured(service, id)).motifs).toEqual(undisturbed().motifs);
    expect(await admin('acl', 'log')).toEqual([]);
    expect(service.output()).not.toContain('s3cret');
  });

  test('with no command but those that start-up asks for, and is purged and deleted', async () => {
    const { redisUrl, grant, admin } = await restricted([...ACL, '-@all', '+eval']);
    await grant(...(/rights: (.*)\. This/.exec(await refusalOf(redisUrl))?.[1] ?? '').split(' '));
    await admin('acl', 'log', 'reset');
    const jobs = rig(await openForTest({ redisUrl }), await startPlatform(), LIMITED);
    const worker = jobs.work({ concurrency: 1, turnMs: 1 });
    const { id } = await jobs.run();
    await jobs.until((await jobs.create(ENDLESS)).id, 'running');
    await worker.stop();
    await jobs.list({ limit: 5 });
    await jobs.purge('lab');
    await jobs.delete(id);
    // Newer servers know commands by which ioredis introduces itself, and it does not mind their refusal.
    const denied = (await admin('acl', 'log')).map((entry) => entry[entry.indexOf('object') + 1]);
    expect(denied.filter((name) => !name.startsWith('client'))).toEqual([]);
  });

  test.each<[string, Failover]>([
    ['demotes the primary', {}],
    ['loses the last writes', { lagMs: 1200 }],
    ['leaves the old primary frozen', { freezes: true }],
  ])('to the same estimates and within its limit through a failover that %s', async (_, how) => {
    const redis = await startReplicatedRedis();
    onTestFinished(redis.stop);
    const platform = await startPlatform();
    const arrivals: number[] = [];
    platform.intercept = () => void arrivals.push(performance.now());
    const jobs = rig(await openForTest({ redisUrl: redis.url }, { lockMs: 1000 }), platform, LIMITED);
    const request = { ...REQUEST, stop: { lookups: 300 } };
    jobs.work();
    const { id } = await jobs.create(request);
    await eventually(() => expect(arrivals.length).toBeGreaterThan(50));
    await redis.failOver(how);
    const before = arrivals.length;

    await vi.waitFor(async () => expect((await jobs.get(id)).state).toBe('completed'), 25_000);
    expect(await jobs.measured(id)).toEqual(undisturbed(request));
    expect(arrivals.length).toBeGreaterThan(before + 20);
    const spans = arrivals.slice(RATE_LIMIT.requests).map((at, n) => at - arrivals[n]);
    expect(Math.min(...spans)).toBeGreaterThanOrEqual(RATE_LIMIT.perSeconds * 1000);
    expect((await jobs.run(request)).state).toBe('completed');
  });
});

describe.skipIf(skipRedis)('a job that storage holds up says why, and then goes on', () => {
  const wrongType = (key) => ({
    harm: ({ admin }, id) => admin('eval', HIDE, 1, key(id)),
    mend: ({ admin }, id) => admin('eval', RESTORE, 1, key(id)),
    cause: /WRONGTYPE/,
  });
  const HIDE = `redis.pcall('RENAME', KEYS[1], 'hidden') redis.call('SET', KEYS[1], 'of another program')`;
  const RESTORE = `redis.call('DEL', KEYS[1]) redis.pcall('RENAME', 'hidden', KEYS[1])`;

  test.each(
    Object.entries({
      "the limiter's keys are withdrawn": {
        harm: ({ grant }) => grant('resetkeys', '~waddle:*'),
        mend: ({ grant }) => grant('~b_waddle:*'),
        cause: /rate limit.*NOPERM/,
      },
      'a command of the cache is withdrawn': {
        harm: ({ grant }) => grant('-zscore'),
        mend: ({ grant }) => grant('+zscore'),
        cause: /\+zscore/,
      },
      'the record of requests is overwritten': wrongType(() => 'waddle:recent-requests:lab'),
      'its segments are overwritten': wrongType((id) => `waddle:segments:${id}`),
      'its checkpoints cannot be written': {
        harm: ({ admin }) => admin('config', 'set', 'min-replicas-to-write', 1),
        mend: ({ admin }) => admin('config', 'set', 'min-replicas-to-write', 0),
        cause: /NOREPLICAS/,
      },
      'Redis is demoted and stays so': {
        harm: async ({ admin }) => admin('replicaof', '127.0.0.1', portOf(await silentPrimary())),
        mend: ({ admin }) => admin('replicaof', 'no', 'one'),
        cause: /read-only replica/,
      },
    }),
  )('when %s', async (_, { harm, mend, cause }) => {
    const server = await restricted(ACL);
    const platform = await startPlatform();
    const jobs = rig(await openForTest(server, { lockMs: 1000 }), platform, LIMITED);
    jobs.work();
    const { id } = await jobs.create(REQUEST);
    await eventually(() => expect(platform.requests.length).toBeGreaterThan(30));
    await harm(server, id);
    const wait = { reason: 'storage', message: expect.stringMatching(cause) };
    await vi.waitFor(async () => expect((await jobs.get(id)).waitingFor).toMatchObject(wait), 20_000);

    await mend(server, id);
    await jobs.until(id, 'completed');
    expect(await jobs.measured(id)).toEqual(undisturbed());
    // This reads the checkpoint back.
    expect([...(await jobs.crawled(id)).edges].length).toBeGreaterThan(0);
  });
});

describe.skipIf(skipRedis)('/readyz', () => {
  async function serve(redisUrl: string) {
    const service = await startTestService({}, { redisUrl });
    onTestFinished(service.close);
    return async () => (await fetch(`${service.url}/readyz`, { signal: AbortSignal.timeout(10_000) })).status;
  }

  test('is 503 for as long as a job could not be stored and run', async () => {
    const { redisUrl, admin } = await restricted(ACL);
    const readiness = await serve(redisUrl);
    const other = portOf(await silentPrimary());
    for (const [harm, mend] of [
      ['config set maxmemory 1', 'config set maxmemory 0'],
      [`replicaof 127.0.0.1 ${other}`, 'replicaof no one'],
      ['acl setuser waddle -info', 'acl setuser waddle +info'],
      ['acl setuser waddle resetchannels', 'acl setuser waddle &b_waddle:*'],
      ['set waddle:queue:wait other', 'del waddle:queue:wait'],
      ['set waddle:format 2', 'set waddle:format 1'],
      ['client pause 30000 write', 'client unpause'],
    ]) {
      await admin(...harm.split(' '));
      expect(await readiness(), harm).toBe(503);
      await admin(...mend.split(' '));
      await vi.waitFor(async () => expect(await readiness(), mend).toBe(200), 15_000);
    }
  });
});

describe.skipIf(skipRedis)('a worker', () => {
  test('whose Redis comes late and denies INFO names that, and works once it is granted', async () => {
    const stray = watchConsole();
    const { redis, grant, redisUrl } = await restricted([...ACL, '-info']);
    let isUp = false;
    const relay = await startRelay(() => (isUp ? portOf(redis) : null));
    onTestFinished(relay.close);
    const late = redisUrl.replace(/\d+$/, String(relay.port));
    const jobs = rig(await openForTest({ redisUrl: late }), await startPlatform());
    jobs.work();
    isUp = true;
    await eventually(() => expect(jobs.ready()).rejects.toThrow('rights: +info'));
    await grant('+info');
    await jobs.ready();
    await jobs.run();
    expect(stray).toEqual([]);
  });

  test.each(['replicaof 127.0.0.1 SILENT', 'acl setuser waddle resetkeys'])(
    'does not flood a Redis that refuses it after %s, and can be stopped',
    async (harm) => {
      const { redisUrl, admin } = await restricted(ACL);
      const platform = await startPlatform();
      const jobs = rig(await openForTest({ redisUrl }), platform, LIMITED);
      const worker = jobs.work();
      await jobs.create(REQUEST);
      await eventually(() => expect(platform.requests.length).toBeGreaterThan(10));
      await admin(...harm.replace('SILENT', String(portOf(await silentPrimary()))).split(' '));
      await admin('config', 'resetstat');
      await sleep(1500);
      const refusals = Number(/total_error_replies:(\d+)/.exec(await admin('info', 'stats'))?.[1]);
      expect(refusals).toBeGreaterThan(0);
      expect(refusals).toBeLessThan(1000);
      await worker.stop();
    },
  );

  test('that stops while Redis is away prints nothing outside its log', async () => {
    const stray = watchConsole();
    const redis = await temporaryRedis();
    const storage = await openForTest({ redisUrl: redis.url });
    const jobs = rig(storage, await startPlatform(), LIMITED);
    const worker = jobs.work();
    await jobs.until((await jobs.create(ENDLESS)).id, 'running');
    await redis.kill();
    await sleep(300);
    await worker.stop();
    await storage.close();
    await sleep(2500);
    expect(stray).toEqual([]);
  });
});
