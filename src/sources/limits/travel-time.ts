/** One stall holds up many replies alike, so they are judged in rounds that are apart in time. */
const REPLIES_IN_A_ROUND = 5;
const SHORTEST_ROUND_MS = 150;
const ROUNDS_TO_TRUST = 5;
const ROUNDS_REMEMBERED = 100;

/**
 * A cautious lower bound on the round trip to a source. A true floor shows itself in every round. Where the
 * fastest replies of the rounds differ, they were held up by something that may pass, and less is trusted.
 */
export class TravelTime {
  private readonly fastestByRound: number[] = [];
  private round = { startedAt: 0, replies: 0, fastestMs: Number.POSITIVE_INFINITY };
  private floorMs = 0;

  get ms(): number {
    return Math.max(0, Math.floor(0.9 * Math.min(this.floorMs, this.round.fastestMs) - 3));
  }

  add(roundTripMs: number, now: number): void {
    const { round, fastestByRound } = this;
    if (round.replies++ === 0) round.startedAt = now;
    round.fastestMs = Math.min(round.fastestMs, roundTripMs);
    if (round.replies < REPLIES_IN_A_ROUND || now - round.startedAt < SHORTEST_ROUND_MS) return;
    this.round = { startedAt: 0, replies: 0, fastestMs: Number.POSITIVE_INFINITY };
    if (fastestByRound.push(round.fastestMs) > ROUNDS_REMEMBERED) fastestByRound.shift();
    if (fastestByRound.length < ROUNDS_TO_TRUST) return;
    const sorted = fastestByRound.toSorted((a, b) => a - b);
    const spreadMs = sorted[sorted.length >> 1] - sorted[0];
    this.floorMs = sorted[0] - spreadMs;
  }
}
