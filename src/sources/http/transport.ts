import { type Dispatcher, EnvHttpProxyAgent, Pool } from 'undici';
import { decodeBody } from './encoding.js';
import { type NamedProxy, proxiesFor } from './proxy.js';
import { headerOf, type ReplyHeaders } from './reply.js';

export interface HttpRequest {
  readonly path: string;
  readonly method: 'GET' | 'POST';
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
  /** Asked at the last moment before the request is written. When it says no, nothing is sent. */
  maySend(): boolean;
}

export type Exchange =
  | {
      readonly kind: 'replied';
      readonly status: number;
      readonly headers: ReplyHeaders;
      /** Null when the body passed the size cap, as it was sent or once decoded. */
      readonly text: string | null;
    }
  | { readonly kind: 'lost'; readonly wasSent: boolean; readonly detail: string }
  /** The way to the server is shut, and trying again will not open it. The detail says what to do. */
  | { readonly kind: 'barred'; readonly detail: string };

export interface TransportOptions {
  readonly timeoutMs: number;
  readonly maxReplyBytes: number;
}

const CONNECT_TIMEOUT_MS = 8000;
/** Node gives each of a host's addresses 250 ms, which is less than the way to a distant one. */
const ADDRESS_ATTEMPTS = { autoSelectFamily: true, autoSelectFamilyAttemptTimeout: 2000 };
const CERTIFICATE_CODE = /CERT|^UNABLE_TO_VERIFY_LEAF_SIGNATURE$|^INVALID_CA$|^UND_ERR_PRX_TLS$/;

/** Single HTTP exchanges with one origin, bounded in time and size. It neither retries nor follows redirects. */
export class Transport {
  private readonly dispatcher: Dispatcher;
  private readonly proxy: NamedProxy | null;
  private hasBeenAnswered = false;

  constructor(
    private readonly origin: string,
    private readonly options: TransportOptions,
  ) {
    // One deadline covers the whole exchange, so that a reply that trickles cannot outlast it.
    const settings = {
      headersTimeout: 0,
      bodyTimeout: 0,
      connectTimeout: CONNECT_TIMEOUT_MS,
      ...ADDRESS_ATTEMPTS,
    };
    this.proxy = proxiesFor(origin, process.env);
    this.dispatcher = this.proxy
      ? new EnvHttpProxyAgent({ ...settings, ...proxySettings(this.proxy) })
      : new Pool(origin, settings);
  }

  /** Never rejects. */
  exchange(request: HttpRequest): Promise<Exchange> {
    const { path, method, headers, body } = request;
    return new Promise((resolve) => {
      const collector = new Collector(request, this.options, (exchange, error) => {
        const detail = error && this.explainBar(error);
        this.hasBeenAnswered ||= exchange.kind === 'replied';
        resolve(detail ? { kind: 'barred', detail } : exchange);
      });
      this.dispatcher.dispatch({ origin: this.origin, path, method, headers, body }, collector);
    });
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }

  /** Undefined for an error that may pass. */
  private explainBar({ code = '', message }: NodeJS.ErrnoException): string | undefined {
    const proxy = `the proxy in ${this.proxy?.variable}`;
    const status = /^Proxy .*\((\d+)\)/.exec(message)?.[1];
    if (status === '407' || code.startsWith('UND_ERR_SOCKS5_AUTH'))
      return `${proxy} refuses its user name and password. Check them, and write @ as %40.`;
    if (status === '403')
      return `${proxy} forbids ${this.origin}. Have it allowed, or add the host to NO_PROXY.`;
    // A server that was trusted a while ago is being stood in for, as by the sign-in page of a Wi-Fi network.
    if (!CERTIFICATE_CODE.test(code) || this.hasBeenAnswered) return undefined;
    return `its certificate is not trusted (${message}). If a private authority signs it, name that one's PEM file in NODE_EXTRA_CA_CERTS.`;
  }
}

function proxySettings({ url }: NamedProxy): EnvHttpProxyAgent.Options {
  const { protocol, username, password } = new URL(url);
  // undici leaves the escapes in a SOCKS login, and takes `proxyTls` for the options of any link to an HTTP proxy.
  const ofKind = protocol.startsWith('socks')
    ? { username: decodeURIComponent(username), password: decodeURIComponent(password) }
    : { proxyTls: ADDRESS_ATTEMPTS as EnvHttpProxyAgent.Options['proxyTls'] };
  // Proxies commonly allow tunnels to port 443 alone, so plain HTTP is handed over as it is.
  return { httpProxy: url, httpsProxy: url, proxyTunnel: false, ...ofKind };
}

class Collector implements Dispatcher.DispatchHandler {
  private readonly chunks: Buffer[] = [];
  private readonly deadline: NodeJS.Timeout;
  private controller: Dispatcher.DispatchController | undefined;
  private status = 0;
  private headers: ReplyHeaders = {};
  private bytes = 0;
  private isOver = false;

  constructor(
    private readonly request: HttpRequest,
    private readonly options: TransportOptions,
    private readonly resolve: (exchange: Exchange, error?: Error) => void,
  ) {
    // After a stall of this process timers run before sockets are read, and the reply may be waiting in one.
    this.deadline = setTimeout(() => setImmediate(() => this.timeOut()), options.timeoutMs);
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    if (!this.isOver && this.request.maySend()) this.controller = controller;
    else controller.abort(new Error('the request could not be sent in its turn'));
  }

  onResponseStart(_: Dispatcher.DispatchController, status: number, headers: ReplyHeaders): void {
    this.status = status;
    this.headers = headers;
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    this.bytes += chunk.length;
    if (this.bytes <= this.options.maxReplyBytes) {
      this.chunks.push(chunk);
      return;
    }
    this.finish({ kind: 'replied', status: this.status, headers: this.headers, text: null });
    controller.abort(new Error('the reply is too large'));
  }

  onResponseEnd(): void {
    const body = this.chunks.length === 1 ? this.chunks[0] : Buffer.concat(this.chunks);
    const { status, headers } = this;
    const reply = (text: string | null): void => this.finish({ kind: 'replied', status, headers, text });
    const encoding = headerOf(headers, 'content-encoding');
    if (encoding === undefined || body.length === 0) reply(body.toString());
    else {
      decodeBody(body, encoding, this.options.maxReplyBytes).then(reply, () =>
        this.finish({
          kind: 'lost',
          wasSent: true,
          detail: `HTTP ${status}, but the body cannot be decoded`,
        }),
      );
    }
  }

  onResponseError(_: Dispatcher.DispatchController, error: NodeJS.ErrnoException): void {
    const detail = error.message || (error.code ?? error.name);
    this.finish({ kind: 'lost', wasSent: this.controller !== undefined, detail }, error);
  }

  private timeOut(): void {
    if (this.isOver) return;
    const detail = `no reply within ${this.options.timeoutMs / 1000} s`;
    this.finish({ kind: 'lost', wasSent: this.controller !== undefined, detail });
    this.controller?.abort(new Error(detail));
  }

  private finish(exchange: Exchange, error?: Error): void {
    this.isOver = true;
    clearTimeout(this.deadline);
    this.resolve(exchange, error);
  }
}
