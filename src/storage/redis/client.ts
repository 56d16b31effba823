import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { type ConnectionOptions, connect as connectTls, createSecureContext } from 'node:tls';
import { Redis, type RedisOptions } from 'ioredis';
import { StorageError } from '../error.js';

export const RECONNECT_MS = 200;
/** Longer than any command blocks. */
const SILENT_COPY_MS = 15_000;
const ALERT_MS = 1000;

/** BullMQ and Bottleneck each work on copies of the connection, and copy those again. */
class Client extends Redis {
  /** Sends the commands of one round of the event loop in one write, since a write for each slows a busy worker. */
  override sendCommand(...args: Parameters<Redis['sendCommand']>): unknown {
    const { stream } = this;
    if (this.status === 'ready' && stream.writableCorked === 0) {
      stream.cork();
      setImmediate(() => stream.uncork());
    }
    return super.sendCommand(...args);
  }

  /** A copy drops its socket when its original does. After a failover it would otherwise stay with the old server. */
  override duplicate(override?: Partial<RedisOptions>): Redis {
    const copy = new Client({
      ...this.options,
      socketTimeout: SILENT_COPY_MS,
      ...override,
      replyMapping: 'legacy',
    });
    const follow = (): void => void copy.stream?.destroy();
    // Not 0, from which BullMQ would subtract.
    this.setMaxListeners(Infinity).on('close', follow);
    copy.once('end', () => this.off('close', follow));
    // With no listener, as once BullMQ has let go of a copy, ioredis prints each error to the console.
    return copy.on('error', () => {});
  }
}

/** A client that reconnects for ever, and meanwhile fails every command at once. */
export function connect(url: string): Redis {
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url)) {
    throw new StorageError(
      'refused',
      'The Redis URL must look like redis://host:6379 or rediss://host:6379.',
    );
  }
  const tls = tlsOf(new URL(url));
  return new Client(url, {
    ...(tls && { tls }),
    // `inspect` covers it, and names a missing right where this would print to the console.
    enableReadyCheck: false,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    retryStrategy: (attempt) => (attempt === 1 ? 0 : RECONNECT_MS),
    disconnectTimeout: RECONNECT_MS,
  });
}

/**
 * Under TLS 1.3 a server refuses a client after the handshake seems done. A client that has begun to write then
 * sees a reset in place of the alert that says why. This connects and writes nothing, and gives that alert.
 */
export async function tlsAlertFor({ options: { host, port, tls } }: Redis): Promise<Error | null> {
  if (!tls) return null;
  const socket = connectTls({ host, port, ...(tls as ConnectionOptions) })
    .on('error', () => {})
    .resume();
  const [alert] = await once(socket, 'error', { signal: AbortSignal.timeout(ALERT_MS) }).catch(() => [null]);
  socket.destroy();
  return alert;
}

/** The URL may name PEM files, by the names of redis-cli's flags: `?cert=FILE&key=FILE&cacert=FILE`. */
function tlsOf({ protocol, hostname, searchParams }: URL): ConnectionOptions | undefined {
  const refusal = (cause: string) => new StorageError('refused', `The Redis URL ${cause}`);
  const [cert, key = cert, ca] = ['cert', 'key', 'cacert'].map((name) => {
    const path = searchParams.get(name);
    if (path === null) return undefined;
    if (protocol !== 'rediss:') throw refusal(`has ${name}, so it must start with rediss://.`);
    try {
      return readFileSync(path);
    } catch (error) {
      throw refusal(`has a ${name} file that cannot be read (${(error as NodeJS.ErrnoException).code}).`);
    }
  });
  if (protocol !== 'rediss:') return undefined;
  if (key && !cert) throw refusal('has a key and no cert. Name both.');
  try {
    createSecureContext({ cert, key, ca });
  } catch (error) {
    const cause = (error as Error).message;
    throw refusal(`must name a PEM certificate and its key, which has no passphrase (${cause}).`);
  }
  // Hosted Redis may route by the server name, and ioredis sends none.
  const isNamed = isIP(hostname.replace(/^\[|\]$/g, '')) === 0;
  return { cert, key, ca, ...(isNamed && { servername: hostname }) };
}
