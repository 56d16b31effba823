import { unescape as decode } from 'node:querystring';
import { Transport } from '../../sources/http/transport.js';
import { VERSION } from '../../version.js';

/** Short enough for a service that is stopping to wait for the attempt that is under way. */
export const WEBHOOK_TIMEOUT_MS = 4000;
const MAX_REPLY_BYTES = 65_536;

export type Delivery =
  | { readonly kind: 'taken' }
  /** The cause never holds the URL, which is a secret. */
  | { readonly kind: 'failed'; readonly cause: string; readonly retryAfterMs: number };

/** Posts to one URL, through the proxy that sources use. It follows no redirect. */
export class Webhook {
  private readonly url: URL;
  private readonly transport: Transport;
  private readonly headers: Record<string, string> = {
    'content-type': 'application/json',
    'user-agent': `waddle/${VERSION}`,
  };

  constructor(url: string) {
    if (!URL.canParse(url)) throw new Error('webhook.url is not a URL.');
    this.url = new URL(url);
    const { origin, username, password } = this.url;
    if (username || password) {
      const login = `${decode(username)}:${decode(password)}`;
      this.headers.authorization = `Basic ${Buffer.from(login).toString('base64')}`;
    }
    this.transport = new Transport(origin, { timeoutMs: WEBHOOK_TIMEOUT_MS, maxReplyBytes: MAX_REPLY_BYTES });
  }

  async post(body: string): Promise<Delivery> {
    const { pathname, search, hostname } = this.url;
    const request = { path: pathname + search, method: 'POST', headers: this.headers, body } as const;
    const reply = await this.transport.exchange({ ...request, maySend: () => true });
    if (reply.kind !== 'replied') {
      // Some services put the secret in the host's name.
      return { kind: 'failed', cause: reply.detail.replaceAll(hostname, 'its host'), retryAfterMs: 0 };
    }
    if (reply.status < 300) return { kind: 'taken' };
    const retryAfterMs = 1000 * Number(reply.headers['retry-after']) || 0;
    return { kind: 'failed', cause: `HTTP ${reply.status}`, retryAfterMs };
  }

  close(): Promise<void> {
    return this.transport.close();
  }
}
