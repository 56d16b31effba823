import { createHash } from 'node:crypto';
import { once } from 'node:events';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { RecentFault, StorageError } from '../error.js';
import { connect, tlsAlertFor } from './client.js';
import { type Defect, inspect, REPLICA } from './inspect.js';

const PULSE_MS = 250;
const SILENT_PULSES = 6;
/** Redis says nothing while a large write is on its way, so that is given the time it needs at 100 kB a second. */
const BYTES_A_PULSE = 25_000;
const FIRST_CONTACT_MS = 3000;
/** A server can be demoted, or a right withdrawn, with no connection closed. */
const INSPECT_MS = 5000;
/** How long to stay with a replica, which can be read meanwhile, before asking its address for the primary again. */
const REPLICA_MS = 1000;
const RESET = /^(ECONNRESET|EPIPE)$/;
const UNTRUSTED = /CERT|^UNABLE_TO_/;

export interface Script {
  readonly source: string;
  readonly sha: string;
}

/** A Lua script. A Redis at `maxmemory` refuses it unless it is marked to run even then. */
export function script(body: string, { evenWhenFull = false } = {}): Script {
  const source = `#!lua${evenWhenFull ? ' flags=allow-oom' : ''}\n${body}`;
  return { source, sha: createHash('sha1').update(source).digest('hex') };
}

/** The connection to Redis. It keeps watch on the server, and turns every failure into a `StorageError`. */
export class Connection {
  readonly client: Redis;
  readonly recentFault = new RecentFault();
  /** Host and port, without credentials. */
  private readonly place: string;
  private readonly timers: NodeJS.Timeout[];
  private readonly warned = new Set<string>();
  /** Undefined until the server at the other end of the present socket has been inspected. */
  private defect: Defect | null | undefined;
  private inspection: Promise<Defect | null> | undefined;
  private lostBecause = '';
  private loggedTrouble: string | null = null;
  private isOpen = false;
  private connectedMs = 0;
  private unansweredBytes = 0;

  constructor(
    url: string,
    private readonly logger: Logger,
  ) {
    this.client = connect(url);
    this.place = `Redis at ${new URL(url).host}`;
    const look = (): void => void this.inspect().catch(() => {});
    this.client.on('error', (error: NodeJS.ErrnoException) => {
      this.lostBecause = error.message || (error.code ?? '');
    });
    this.client.on('reconnecting', (delayMs: number) => {
      if (delayMs > 0) this.logTrouble('cannot be reached. Waiting for it', this.lostBecause);
    });
    this.client.on('ready', () => {
      this.defect = undefined;
      this.lostBecause = '';
      this.connectedMs = performance.now();
      look();
    });
    this.timers = [this.watchForSilence(), setInterval(look, INSPECT_MS).unref()];
  }

  /** Refuses a Redis that answers and cannot serve. One that is away is inspected when it comes. */
  async open(): Promise<void> {
    const failure = await once(this.client, 'ready', { signal: AbortSignal.timeout(FIRST_CONTACT_MS) }).then(
      () => null,
      async (error: NodeJS.ErrnoException) =>
        (RESET.test(error.code ?? '') && (await tlsAlertFor(this.client))) || error,
    );
    const defect = failure ? refusalOf(failure) : (await this.inspect().catch(() => null))?.text;
    if (defect) throw new StorageError('refused', `${this.place} ${defect}`);
    this.isOpen = true;
  }

  /** Rejects with the reason unless the server is fit to serve now. */
  async check(): Promise<void> {
    const defect = await this.call(() => this.inspect());
    if (defect) throw this.errorFor(defect);
  }

  async call<T>(command: (client: Redis) => Promise<T>): Promise<T> {
    try {
      if (this.client.status !== 'ready') throw new Error('no connection');
      const defect = this.defect === undefined ? await this.inspect() : this.defect;
      if (defect?.kind === 'unfit') throw this.errorFor(defect);
      return await command(this.client);
    } catch (cause) {
      throw this.recentFault.note(cause instanceof StorageError ? cause : this.explain(cause as Error));
    }
  }

  /** Strings in the reply come as buffers. */
  run<T>({ source, sha }: Script, args: readonly (string | number | Buffer)[]): Promise<T> {
    const bytes = args.reduce<number>((sum, arg) => sum + (typeof arg === 'number' ? 0 : arg.length), 0);
    return this.call(async (client) => {
      // A replica may be set to take writes, which its primary never learns of.
      if (this.defect === REPLICA) throw this.errorFor(REPLICA);
      this.unansweredBytes += bytes;
      try {
        return (await client.callBuffer('evalsha', [sha, 0, ...args])) as T;
      } catch (error) {
        if (!(error as Error).message.startsWith('NOSCRIPT')) throw error;
        return (await client.callBuffer('eval', [source, 0, ...args])) as T;
      } finally {
        this.unansweredBytes -= bytes;
      }
    });
  }

  close(): void {
    for (const timer of this.timers) clearInterval(timer);
    this.client.disconnect();
  }

  /** Callers share the inspection that is under way. */
  private inspect(): Promise<Defect | null> {
    this.inspection ??= inspect(this.client)
      .then(({ defect, warnings }) => {
        this.defect = defect;
        this.logTrouble(defect?.text ?? null);
        for (const warning of defect ? [] : warnings) {
          if (!this.warned.has(warning)) this.logger.warn(`${this.place} ${warning}`);
          this.warned.add(warning);
        }
        return defect;
      })
      .finally(() => (this.inspection = undefined));
    return this.inspection;
  }

  private errorFor({ kind, text }: Defect, cause?: Error): StorageError {
    return new StorageError(kind === 'unfit' ? 'refused' : 'unavailable', `${this.place} ${text}`, { cause });
  }

  private explain(cause: Error): StorageError {
    const { message } = cause;
    if (/\b(OOM|MISCONF)\b/.test(message)) {
      const room = message.includes('OOM') ? 'has reached its maxmemory' : 'cannot write to its disk';
      return new StorageError('full', `${this.place} ${room}.`, { cause });
    }
    if (/\bREADONLY\b|readonly replica/.test(message)) {
      this.defect = REPLICA;
      this.logTrouble(REPLICA.text);
      return this.errorFor(REPLICA, cause);
    }
    if (this.defect && /NOPERM|can't (access|run)/.test(message)) return this.errorFor(this.defect, cause);
    const lost = `cannot be reached${this.lostBecause && ` (${this.lostBecause})`}.`;
    const why = this.client.status === 'ready' ? `failed: ${message}` : lost;
    return new StorageError('unavailable', `${this.place} ${why}`, { cause });
  }

  /**
   * A frozen server or a cut cable closes no socket, and nor does a failover. Silence is counted in pulses rather
   * than timed, so that a stall of this process is not taken for one of Redis.
   */
  private watchForSilence(): NodeJS.Timeout {
    let silentPulses = 0;
    let bytesRead = 0;
    return setInterval(() => {
      const { stream, status } = this.client;
      if (status !== 'ready' && status !== 'connect') return;
      if (this.defect === REPLICA && performance.now() - this.connectedMs > REPLICA_MS) {
        this.defect = undefined;
        stream.destroy();
      }
      silentPulses = stream.bytesRead === bytesRead ? silentPulses + 1 : 0;
      bytesRead = stream.bytesRead;
      if (silentPulses === 1) this.client.ping().catch(() => {});
      if (silentPulses < SILENT_PULSES + Math.floor(this.unansweredBytes / BYTES_A_PULSE)) return;
      silentPulses = 0;
      stream.destroy(new Error('no reply'));
    }, PULSE_MS).unref();
  }

  /** Logs each trouble once, and its end. What stops the start is thrown instead. */
  private logTrouble(trouble: string | null, cause?: string): void {
    if (!this.isOpen || trouble === this.loggedTrouble) return;
    if (trouble === null) this.logger.info(`${this.place} is back`);
    else this.logger.warn({ cause }, `${this.place} ${trouble}`);
    this.loggedTrouble = trouble;
  }
}

/** What to say of a first contact that failed in a way that waiting would not mend. */
function refusalOf({ message, code = '' }: NodeJS.ErrnoException): string | null {
  if (/^(NOAUTH|WRONGPASS|NOPERM|DENIED|ERR)/.test(message)) return `refused the connection: ${message}`;
  if (/ALERT_(CERTIFICATE_REQUIRED|HANDSHAKE_FAILURE)/.test(code))
    return `asks for a client certificate (${code}). Add ?cert=FILE&key=FILE to its URL.`;
  if (/ALERT_.*(CERTIFICATE|UNKNOWN_CA|DECRYPT_ERROR)/.test(code))
    return `does not accept the client certificate (${code}). It must be valid, and signed by an authority that Redis trusts.`;
  if (code.startsWith('ERR_SSL_'))
    return `did not complete a TLS handshake (${code}). Without TLS, use redis://.`;
  if (!UNTRUSTED.test(code)) return null;
  return `has a certificate that is not trusted: ${message}. For a private authority, add ?cacert=FILE to its URL, or set NODE_EXTRA_CA_CERTS.`;
}
