import type { Logger } from 'pino';

/** Less than the ten seconds after which Docker sends SIGKILL. */
const GRACE_MS = 8000;

/** Starts a service, and on SIGTERM or SIGINT closes it and ends the process. A second signal ends it at once. */
export async function runUntilSignalled(
  start: () => Promise<{ close(): Promise<void> }>,
  logger: Logger,
): Promise<never> {
  const abandon = (reason: string): never => {
    logger.warn(`${reason} Jobs will go on from their last checkpoints.`);
    return process.exit(1);
  };
  const signalled = new Promise<void>((resolve) => {
    let firstAtMs: number | undefined;
    const stop = (signal: NodeJS.Signals): void => {
      // npm passes on a Ctrl-C that the terminal has already delivered, so one key press can arrive twice.
      if (firstAtMs !== undefined && Date.now() - firstAtMs > 500) abandon('Stopping at once.');
      if (firstAtMs !== undefined) return;
      firstAtMs = Date.now();
      logger.info({ signal }, 'Saving and stopping');
      setTimeout(abandon, GRACE_MS, 'Stopping took too long.');
      resolve();
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
  });
  const service = await start();
  await signalled;
  await service.close();
  logger.info('Stopped');
  return process.exit(0);
}
