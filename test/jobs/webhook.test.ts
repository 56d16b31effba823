import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseConfig } from '../../src/config/parse.js';
import { skipRedis } from '../support/redis.js';
import { openForTest, temporaryDir, temporaryRedis } from '../support/stores.js';
import { startPlatform } from './platform.js';
import { ENDLESS, eventually, REQUEST, rig } from './rig.js';

const SHORT = { ...REQUEST, stop: { lookups: 20 } };

async function setUp(location?) {
  const hook = { bodies: [], paths: [], answer: (): number | Promise<number> => 200 };
  const server = createServer(async (request, response) => {
    hook.paths.push(request.url);
    const [body, status] = [await json(request), await hook.answer()];
    if (status === 200) hook.bodies.push(body);
    response.writeHead(status).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const webhook = { url: `http://127.0.0.1:${server.address().port}/s3cret?key=s3cret`, heldUpMs: 60_000 };
  const platform = await startPlatform();
  const jobs = rig(await openForTest(location ?? { dataDir: await temporaryDir() }), platform);
  const heard = (count) => eventually(() => expect(hook.bodies).toHaveLength(count));
  return { hook, webhook, platform, jobs, heard };
}

describe('the webhook', () => {
  test('hears of a job that ends or pauses itself, in text that Slack cannot take for markup', async () => {
    const { hook, webhook, platform, jobs, heard } = await setUp();
    const worker = jobs.work({ webhook });
    const failed = await jobs.create({ ...SHORT, start: '99999' });
    await jobs.until(failed.id, 'failed');
    platform.intercept = () => ({ status: 401 });
    const refused = await jobs.create(SHORT);
    await jobs.until(refused.id, 'paused');
    await jobs.cancel(refused.id);
    await heard(3);
    platform.intercept = () => undefined;
    const endless = await jobs.create(ENDLESS);
    await jobs.pause(endless.id);
    const { id, progress } = await jobs.run({ ...SHORT, name: '<!channel> & <http://x|y>' });
    // As a command that runs its own service does.
    await worker.stop();

    expect(hook.bodies.map(({ event, job }) => [event, job.id, job.error?.code])).toEqual([
      ['failed', failed.id, 'start-unknown'],
      ['paused', refused.id, 'source-refused'],
      ['cancelled', refused.id, 'source-refused'],
      ['completed', id, undefined],
    ]);
    expect(hook.bodies[3]).toMatchObject({
      text: `Waddle: job "&lt;!channel&gt; &amp; &lt;http://x|y&gt;" (${id}) on lab has completed at its stop rule (20 lookups), after 20 lookups and ${progress.requests} requests.`,
      mrkdwn: false,
      job: { progress },
    });
    expect(hook.paths[0]).toBe('/s3cret?key=s3cret');
  });

  test('holds no job up, is tried again after a restart, and is never named in the log', async () => {
    const { hook, webhook, jobs, heard } = await setUp();
    const log: string[] = [];
    let refuse: (status: number) => void;
    const hanging = new Promise<number>((resolve) => (refuse = resolve));
    hook.answer = () => hanging;
    const worker = jobs.work({ webhook, logger: pino({}, { write: (line) => void log.push(line) }) });
    const first = await jobs.run(SHORT);
    await eventually(() => expect(hook.paths).toHaveLength(1));
    const second = await jobs.run(SHORT);
    refuse(500);
    await worker.stop();
    expect(log.join()).toContain('HTTP 500');
    expect(log.join()).not.toContain('s3cret');

    hook.answer = () => 200;
    jobs.work({ webhook });
    await heard(2);
    expect(hook.bodies.map(({ job }) => job.id).sort()).toEqual([first.id, second.id]);
  });

  test.skipIf(skipRedis)(
    'hears once, whatever the number of workers, of a job that stands still',
    async () => {
      const { hook, webhook, platform, jobs, heard } = await setUp({
        redisUrl: (await temporaryRedis()).url,
      });
      platform.intercept = () => ({ status: 429, headers: { 'retry-after': '15' } });
      await jobs.create(SHORT);
      for (const _ of [1, 2]) jobs.work({ webhook: { ...webhook, heldUpMs: 1500 } });
      await heard(1);
      await sleep(1500);
      expect(hook.bodies).toMatchObject([
        { event: 'held-up', text: expect.stringContaining('asked the crawler to wait') },
      ]);
    },
  );

  test('is a secret even in a configuration that is refused', () => {
    const read = (url) => parseConfig(`webhook: { url: \${HOOK} }`, 'waddle.yaml', { HOOK: url });
    expect(read('https://hooks.example/s3cret').webhook).toEqual({
      url: 'https://hooks.example/s3cret',
      heldUpMinutes: 90,
    });
    expect(() => read('hooks.example/s3cret')).toThrow(/^[^3]*webhook.url must be a URL[^3]*$/);
  });
});
