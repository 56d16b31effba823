import type { AddressInfo } from 'node:net';
import type { App } from './server.js';

const LISTEN_CAUSES: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another with --port',
  EACCES: 'permission is denied. Choose a port above 1023 with --port',
  EADDRNOTAVAIL: 'this machine has no such address. Check --host',
  ENOTFOUND: 'this machine has no such address. Check --host',
};

/** Gives the URL at which this machine reaches the server. */
export async function listen(app: App, host: string, port: number): Promise<string> {
  await app.ready();
  // Fastify would log a line for each of the machine's addresses.
  const { level } = app.log;
  app.log.level = 'silent';
  try {
    await app.listen({ host, port });
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot listen on ${host} port ${port}: ${LISTEN_CAUSES[code] ?? message}.`, {
      cause: error,
    });
  } finally {
    app.log.level = level;
  }
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${(app.server.address() as AddressInfo).port}`;
}
