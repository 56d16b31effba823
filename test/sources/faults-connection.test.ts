import { execFileSync } from 'node:child_process';
import dns from 'node:dns';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { connect, createServer as createTcpServer } from 'node:net';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { SourceRefusedError } from '../../src/sources/source.js';
import { temporaryDir } from '../support/stores.js';
import { caller, closeLater, friends, listed, openMock, openSource } from './harness.js';

const graph = friends({ ann: ['bo'] });
const LOGIN = `Basic ${btoa('ann:p@ss')}`;

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closeLater(() => void server.close());
  return server.address().port;
}

function useProxy(variable, value) {
  for (const name of ['http_proxy', 'https_proxy', 'no_proxy']) {
    vi.stubEnv(name, '');
    vi.stubEnv(name.toUpperCase(), '');
  }
  vi.stubEnv(variable, value);
}

/** Fails at the first sign of an outage, which would be waited out for ever. */
function fetchFrom(url, settings = {}) {
  const context = caller({ onWait: (wait) => wait?.reason === 'source-down' && context.abort() });
  return openSource({ type: 'plain', url, ...settings }).fetchId('ann', context);
}

it('reaches a dual-stack host whose only working address takes 400 ms to connect', async () => {
  const { port } = new URL((await openMock({ graph })).url);
  // The second address cuts every connection, or does not exist on a machine without IPv6.
  const useless = createTcpServer((socket) => socket.destroy()).on('error', () => {});
  closeLater(() => void useless.close());
  useless.listen(+port, '::1');
  vi.spyOn(dns, 'lookup').mockImplementation((_host, _options, done) => {
    // The process hears nothing for so long after it has begun to connect.
    setImmediate(() => {
      done(null, [
        { address: '127.0.0.1', family: 4 },
        { address: '::1', family: 6 },
      ]);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
    });
  });
  expect(await fetchFrom(`http://localhost:${port}`)).toEqual(listed('bo'));
});

describe('a proxy', () => {
  /** As Squid is by default, it opens no tunnel but to port 443. It passes every other request to the mock. */
  async function openProxy() {
    const mock = await openMock({ graph });
    const proxy = createServer(({ url, headers }, outgoing) => {
      if (headers['proxy-authorization'] !== LOGIN) return outgoing.writeHead(407).end();
      const { pathname, search } = new URL(url);
      request(mock.url + pathname + search, { agent: false }, (reply) => reply.pipe(outgoing)).end();
    }).on('connect', ({ headers }, socket) =>
      socket.end(`HTTP/1.1 ${headers['proxy-authorization'] === LOGIN ? 403 : 407} No\r\n\r\n`),
    );
    return listen(proxy);
  }

  it('is handed plain HTTP without a tunnel', async () => {
    useProxy('HTTP_PROXY', `ann:p%40ss@127.0.0.1:${await openProxy()}`);
    expect(await fetchFrom('http://lab.invalid')).toEqual(listed('bo'));
  });

  it.each([
    ['HTTP_PROXY', 'http', 'wrong', /HTTP_PROXY refuses its user name and password/],
    ['https_proxy', 'https', 'wrong', /https_proxy refuses its user name and password/],
    ['HTTPS_PROXY', 'https', 'p%40ss', /HTTPS_PROXY forbids https:\/\/lab.invalid:8443/],
  ])(
    'in %s that will not pass %s with the password %s pauses the job',
    async (name, scheme, password, cause) => {
      useProxy(name, `ann:${password}@127.0.0.1:${await openProxy()}`);
      const error = await fetchFrom(`${scheme}://lab.invalid:8443`).catch((it) => it);
      expect(error).toBeInstanceOf(SourceRefusedError);
      expect(error.message).toMatch(cause);
      expect(error.message).not.toContain(`:${password}`);
    },
  );

  it('of socks5h is given the host name and the login', async () => {
    const { port } = new URL((await openMock({ graph })).url);
    const heard = [];
    const socks = createTcpServer(async (socket) => {
      for (const reply of [
        [5, 2],
        [1, 0],
        [5, 0, 0, 1, 0, 0, 0, 0, 0, 0],
      ]) {
        heard.push(`${(await once(socket, 'data'))[0]}`);
        socket.write(Buffer.from(reply));
      }
      socket.pipe(connect(+port, '127.0.0.1').on('error', () => {})).pipe(socket.on('error', () => {}));
    });
    vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    useProxy('HTTP_PROXY', `socks5h://ann:p%40ss@127.0.0.1:${await listen(socks)}`);
    expect(await fetchFrom('http://lab.invalid')).toEqual(listed('bo'));
    expect(heard.join()).toMatch(/ann.p@ss.*lab\.invalid/s);
  });

  it.each([
    ['http://ann:100%sure@127.0.0.1:1', /^HTTPS_PROXY has a bare % (?!.*sure).*%25/],
    ['socks4://127.0.0.1:1', /^HTTPS_PROXY must begin with http/],
  ])('written as %s is refused by the name of its variable', (value, cause) => {
    useProxy('HTTPS_PROXY', value);
    expect(() => openSource({ type: 'plain', url: 'https://lab.invalid' })).toThrow(cause);
  });
});

it('pauses the job at a certificate that is not trusted, and says how to trust it', async () => {
  const cwd = await temporaryDir();
  const make =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=lab';
  execFileSync('openssl', make.split(' '), { cwd, stdio: 'ignore' });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(cwd, name)));
  useProxy('HTTPS_PROXY', '');
  const fetching = fetchFrom(`https://127.0.0.1:${await listen(createHttpsServer({ key, cert }))}`);
  await expect(fetching).rejects.toThrow(/certificate is not trusted.*NODE_EXTRA_CA_CERTS/);
});

it.each([
  [undefined, /No token was sent/],
  ['wrong', /\)\. Check its url and credentials\.$/],
])('tells a token that is %s from the other', async (token, advice) => {
  const mock = await openMock({ type: 'github', graph, token: 'right' });
  await expect(fetchFrom(mock.url, { type: 'github', token })).rejects.toThrow(advice);
});

describe("a laptop's sleep", () => {
  const HOURLY = { requests: 1, perSeconds: 3600 };

  it.each([
    ['a pause', { intercept: (_, serve) => ({ ...serve(), headers: quotaOf(0) }) }, {}],
    ['the wait for a limit', {}, { rateLimit: [{ requests: 500, perSeconds: 1 }, HOURLY] }],
  ])('counts towards %s', async (_, options, settings) => {
    const mock = await openMock({ graph, ...options });
    const { fetchId } = openSource({ type: 'plain', url: mock.url, ...settings });
    await fetchId('ann');
    const context = caller();
    const fetching = fetchId('bo', context);
    await context.waitFor('rate-limit');
    const { now } = Date;
    vi.spyOn(Date, 'now').mockImplementation(() => now() + 3_700_000);
    expect(await fetching).toEqual(listed('ann'));
  });

  function quotaOf(remaining) {
    return { 'ratelimit-limit': '1', 'ratelimit-remaining': `${remaining}`, 'ratelimit-reset': '3600' };
  }
});
