import type { Quota } from '../http/quota-headers.js';

/** A first reply that takes longer no longer holds up the others. */
const LONGEST_SOLO_MS = 2000;
const LARGEST_RESERVE = 10;

interface Window {
  readonly remaining: number;
  readonly resetAtMs: number;
  /** On the clock of `performance.now`. */
  readonly endsAt: number;
}

/** Keeps requests within the quotas that replies announce, counting those that are still on their way. */
export class Quotas {
  /** By their limit, since a server may report whichever of several quotas is the tightest. */
  private readonly windows = new Map<number | null, Window>();
  private inFlight = 0;
  private sentAt = 0;
  private isKnown = false;

  /** With `isShared`, a little is left unspent for the requests that other processes have on their way. */
  constructor(private readonly isShared: boolean) {}

  /** While the state of the quota is unknown, at the start and after a reset, one request goes alone. */
  hasRoom(): boolean {
    let hasRoom = true;
    for (const [limit, window] of this.windows) {
      if (performance.now() >= window.endsAt) {
        this.windows.delete(limit);
        this.isKnown = false;
      } else if (window.remaining - this.inFlight <= this.reserve(limit)) hasRoom = false;
    }
    return (
      this.inFlight === 0 || (hasRoom && (this.isKnown || performance.now() - this.sentAt > LONGEST_SOLO_MS))
    );
  }

  sent(): void {
    this.inFlight++;
    if (!this.isKnown) this.sentAt = performance.now();
  }

  cancelled(): void {
    this.inFlight--;
  }

  /** Gives the time to pause for, when the quota is spent. */
  settled(quota: Quota | null): number | null {
    this.inFlight--;
    this.isKnown = true;
    if (quota === null) return null;
    const { limit, resetAtMs, waitMs } = quota;
    const known = this.windows.get(limit);
    // Replies overtake one another. A reset that is given as a delay also wobbles by up to a second.
    const newerByMs = known ? resetAtMs - known.resetAtMs : Number.POSITIVE_INFINITY;
    if (newerByMs <= -1000) return null;
    const remaining = known && newerByMs <= 0 ? Math.min(known.remaining, quota.remaining) : quota.remaining;
    this.windows.set(limit, { remaining, resetAtMs, endsAt: performance.now() + waitMs });
    return quota.remaining <= this.reserve(limit) ? waitMs : null;
  }

  private reserve(limit: number | null): number {
    return this.isShared ? Math.min(Math.ceil((limit ?? 0) / 10), LARGEST_RESERVE, (limit ?? 1) - 1) : 0;
  }
}
