import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { describe, expect, it } from 'vitest';
import { socialGraph } from '../../src/graph/generate.js';
import { MOCK_TYPES } from '../../src/mock/options.js';
import { checkSource } from '../../src/sources/check.js';
import { proxiesFor } from '../../src/sources/http/proxy.js';
import { secondsFor } from '../../src/sources/limits/pace.js';
import { waddle } from '../cli/waddle.js';
import { silent, temporaryDir } from '../support/stores.js';
import { closeLater, friends, names, openMock } from './harness.js';

const graph = socialGraph({ nodes: 300 });

async function check(mockOptions, config = {}, options = {}) {
  const mock = await openMock({ graph, ...mockOptions });
  const source = {
    type: mockOptions.type ?? 'plain',
    url: mock.url,
    rateLimit: [],
    retryDelayMs: 1,
    ...config,
  };
  const usual = { lookups: 1000, maxRequests: 25, contact: 'lab@example.org', logger: silent };
  const start = options.start ?? mock.account('0').handle;
  const report = await checkSource('lab', source, { ...usual, start, ...options });
  expect(report.requests).toBe(mock.stats().requests);
  expect(report.requests).toBeLessThanOrEqual(options.maxRequests ?? 25);
  const lines = report.findings.map(({ topic, result, message }) => `${topic} ${result}: ${message}`);
  return { ...report, text: lines.join('\n') };
}

describe('a check', () => {
  it.each(MOCK_TYPES)('finds a working %s source to work', async (type) => {
    const rateLimit = { requests: 500, perSeconds: 60 };
    const { text, forecast } = await check({ type, token: 't', rateLimit }, { token: 't' });
    expect(text).toMatch(/^access ok: .* with the credentials.\npaging ok: .*\n(draws .*\n)?limits ok: .*$/);
    expect(text).toMatch(type === 'plain' ? /announces no quota/ : /49\d of 500 left/);
    expect(forecast.requests).toBeGreaterThanOrEqual(1000);
    expect(forecast.message.includes('A job will need fewer')).toBe(type === 'github');
  });

  it('forecasts from the requests of a lookup and the limit', async () => {
    const everyone = names('', 31);
    const clique = friends(Object.fromEntries(everyone.map((name) => [name, everyone])));
    const { forecast } = await check(
      { graph: clique },
      { pageSize: 10, rateLimit: { requests: 200, perSeconds: 1 } },
      { maxRequests: 33 },
    );
    expect(forecast).toMatchObject({ sample: 10, requests: 3000, isLowerBound: false });
    expect(forecast.seconds).toBeCloseTo(3000 / 200, 0);
  });

  it('counts the waits of a long window and of a limit on later pages', () => {
    const pace = { requests: 10, perSeconds: 1 };
    expect(secondsFor(250, 0, [pace, { requests: 100, perSeconds: 3600 }])).toBeCloseTo(2 * 3600 + 5, 0);
    const ofPages = { requests: 20, perSeconds: 900, laterPagesOnly: true };
    expect(secondsFor(250, 30, [pace, ofPages])).toBeCloseTo(901, 0);
  });

  const ignoringCursors = () => ({ status: 200, body: { neighbors: names('n', 5), next: 'c' } });
  const droppingCursors = (_, serve) => {
    const { status, body } = serve();
    return { status, body: { neighbors: body.neighbors } };
  };
  it.each([
    [{ token: 'right' }, {}, /^access failed: .*HTTP 401/],
    [{}, { start: 'nobody' }, /^access failed: There is no account "nobody"/],
    [{ privateAccounts: ['0'] }, {}, /^access failed: .*private/],
    [{ graph: friends({ 0: [] }) }, {}, /access failed: "0" has no neighbours/],
    [{ errorRate: 1 }, {}, /^access failed: The source keeps failing/],
    [{ intercept: ignoringCursors }, {}, /paging failed: The second page repeats/],
    [{ intercept: droppingCursors }, {}, /paging failed: Small pages end before/],
    [{ graph: friends({ 0: ['1'] }) }, {}, /paging warning: Not tried/],
    [{ rateLimit: { requests: 2, perSeconds: 600 } }, {}, /limits failed: No request is allowed for another/],
    [{ type: 'github' }, { contact: undefined }, /access warning: Set "contact"/],
  ])('of a mock with %o, given %o, reports %s', async (mockOptions, options, expected) => {
    expect((await check(mockOptions, {}, options)).text).toMatch(expected);
  });
});

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closeLater(() => server.close());
  return server.address().port;
}

function splice(socket, port) {
  const upstream = connect(Number(port), '127.0.0.1');
  for (const end of [socket, upstream]) end.on('error', () => {});
  socket.pipe(upstream).pipe(socket);
}

describe('waddle check', () => {
  async function folderWith(lab) {
    const cwd = await temporaryDir();
    writeFileSync(join(cwd, 'waddle.json'), JSON.stringify({ sources: { lab } }));
    return cwd;
  }

  it('exits with 1 when something fails, and with 2 for an unknown source', async () => {
    const cwd = await folderWith({ type: 'plain', url: (await openMock({ graph, token: 'right' })).url });
    const [failed, unknown] = await Promise.all(
      ['lab', 'other'].map((name) => waddle(`check ${name} --config waddle.json --start 0 --json`, { cwd })),
    );
    expect([failed.status, JSON.parse(failed.stdout).findings[0].result]).toEqual([1, 'failed']);
    expect([unknown.status, unknown.stderr]).toEqual([2, expect.stringContaining('It has: lab')]);
  });

  it('reaches an https source through HTTPS_PROXY, with its password', async () => {
    const keys = await temporaryDir();
    const subject = '-subj /CN=lab -addext subjectAltName=DNS:localhost';
    const request = `req -x509 -newkey rsa:2048 -nodes -keyout key -out cert ${subject}`;
    execFileSync('openssl', request.split(' '), { cwd: keys, stdio: 'ignore' });
    const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(keys, name)));
    const mock = await openMock({ graph });
    const port = await listen(
      createTlsServer({ key, cert }, (socket) => splice(socket, new URL(mock.url).port)),
    );

    const tunnels = new Set();
    const proxy = createServer().on('connect', ({ url, headers }, socket) => {
      tunnels.add(`${url} ${headers['proxy-authorization']}`);
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      splice(socket, port);
    });
    const env = {
      HTTPS_PROXY: `ann:pass@127.0.0.1:${await listen(proxy)}`,
      NODE_EXTRA_CA_CERTS: join(keys, 'cert'),
      ...{ https_proxy: undefined, no_proxy: undefined, NO_PROXY: undefined },
    };
    const cwd = await folderWith({ type: 'plain', url: `https://localhost:${port}` });
    const { status, stdout } = await waddle('check lab --config waddle.json --start 0', { cwd, env });
    expect(stdout).toMatch(/paging +ok.*A crawl of 10,000 lookups would take about/s);
    expect(status).toBe(0);
    expect([...tunnels]).toEqual([`localhost:${port} Basic ${btoa('ann:pass')}`]);
  });
});

it('passes over a proxy for plain HTTP on loopback, and names a bad one without showing it', () => {
  const environment = { HTTP_PROXY: 'http://ann:secret@[' };
  expect(proxiesFor('http://127.0.0.1:4000', environment)).toBeNull();
  expect(() => proxiesFor('https://127.0.0.1', environment)).toThrow(
    /^HTTP_PROXY is not a URL\.(?!.*secret)/,
  );
});
