import { useEffect, useState } from 'preact/hooks';

export interface Loop {
  /** Why the last round failed, until one succeeds. */
  readonly error?: Error;
  /** Starts a round now. */
  restart(): void;
}

/** Takes one round. It calls `recovered` if it goes on for long, and gives the pause before the next. */
type Round = (signal: AbortSignal, recovered: () => void) => Promise<number>;

const RETRY_MS = 2000;

/**
 * Repeats a round while the tab is visible, and starts afresh when `subject` changes. A browser allows a site
 * six connections, so hidden tabs must not hold any.
 */
export function useLoop(round: Round, subject: string): Loop {
  const [error, setError] = useState<Error>();
  const [restarts, setRestarts] = useState(0);
  const restart = (): void => setRestarts((count) => count + 1);

  useEffect(() => {
    const stop = new AbortController();
    const { signal } = stop;
    const recovered = (): void => setError(undefined);
    document.addEventListener('visibilitychange', restart, { signal });
    void (async () => {
      while (!signal.aborted && !document.hidden) {
        let pauseMs = RETRY_MS;
        try {
          pauseMs = await round(signal, recovered);
          recovered();
        } catch (failure) {
          if (!signal.aborted) setError(failure as Error);
        }
        await new Promise((resolve) => setTimeout(resolve, pauseMs));
      }
    })();
    return () => stop.abort();
  }, [subject, restarts]);

  return { error, restart };
}
