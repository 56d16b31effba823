import type { Quota } from '../http/quota-headers.js';
import { realTimeMs } from './clock.js';

/** A first reply that takes longer no longer holds up the others. */
const LONGEST_SOLO_MS = 2000;
const LARGEST_RESERVE = 10;
/** A reset that is given as a delay is rounded to the second. */
const RESET_WOBBLE_MS = 1000;

interface Window {
  readonly limit: number | null;
  readonly remaining: number;
  readonly resetAtMs: number;
  /** On the clock of `realTimeMs`. */
  readonly endsAt: number;
}

/** Keeps requests within the quotas that replies announce, counting those that are still on their way. */
export class Quotas {
  /** By their limit, since a server may report whichever of several quotas is the tightest. */
  private readonly windows = new Map<string, Window>();
  private inFlight = 0;
  private sentAt = 0;
  private isKnown = false;

  /** With `isShared`, a little is left unspent for the requests that other processes have on their way. */
  constructor(private readonly isShared: boolean) {}

  /** While the state of the quota is unknown, at the start and after a reset, one request goes alone. */
  hasRoom(): boolean {
    let hasRoom = true;
    for (const [name, window] of this.windows) {
      if (realTimeMs() >= window.endsAt) {
        this.windows.delete(name);
        this.isKnown = false;
      } else if (window.remaining - this.inFlight <= this.reserve(window.limit)) hasRoom = false;
    }
    return this.inFlight === 0 || (hasRoom && (this.isKnown || realTimeMs() - this.sentAt > LONGEST_SOLO_MS));
  }

  sent(): void {
    this.inFlight++;
    if (!this.isKnown) this.sentAt = realTimeMs();
  }

  cancelled(): void {
    this.inFlight--;
  }

  /** For a request that counted here, and whose reply tells of another quota. Gives the time to pause for, if any. */
  spent(): number | null {
    this.inFlight--;
    let pauseMs: number | null = null;
    for (const [name, window] of this.windows) {
      this.windows.set(name, { ...window, remaining: window.remaining - 1 });
      if (window.remaining - 1 <= this.reserve(window.limit)) pauseMs = window.endsAt - realTimeMs();
    }
    return pauseMs;
  }

  /** Gives the time to pause for, when the quota is spent. */
  settled(quota: Quota | null): number | null {
    this.inFlight--;
    this.isKnown = true;
    if (quota === null) return null;
    const { limit, resetAtMs, waitMs } = quota;
    // An earlier reset is that of a second quota of the same size, or of a window that is about to end.
    const isSooner = resetAtMs <= (this.windows.get(`${limit}`)?.resetAtMs ?? 0) - RESET_WOBBLE_MS;
    const name = isSooner ? `${limit}, sooner` : `${limit}`;
    const known = this.windows.get(name);
    // Replies overtake one another.
    const isSame = known && resetAtMs <= known.resetAtMs && resetAtMs > known.resetAtMs - RESET_WOBBLE_MS;
    const remaining = isSame ? Math.min(known.remaining, quota.remaining) : quota.remaining;
    this.windows.set(name, { limit, remaining, resetAtMs, endsAt: realTimeMs() + waitMs });
    return quota.remaining <= this.reserve(limit) ? waitMs : null;
  }

  private reserve(limit: number | null): number {
    return this.isShared ? Math.min(Math.ceil((limit ?? 0) / 10), LARGEST_RESERVE, (limit ?? 1) - 1) : 0;
  }
}
