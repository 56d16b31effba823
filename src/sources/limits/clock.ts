/** The two clocks differ by less than this when neither has jumped. */
const SHORTEST_JUMP_MS = 2000;

let wallOffsetMs = Date.now() - performance.now();
let sleptMs = 0;

/**
 * Milliseconds on a clock that never goes back, and that counts the time for which the machine has slept.
 * `performance.now` and timers stand still in a sleep, while a server's quotas refill. A sleep shows as a jump
 * of the wall clock ahead of them.
 */
export function realTimeMs(): number {
  const awakeMs = performance.now();
  const jumpMs = Date.now() - awakeMs - wallOffsetMs;
  if (Math.abs(jumpMs) >= SHORTEST_JUMP_MS) {
    wallOffsetMs += jumpMs;
    sleptMs += Math.max(jumpMs, 0);
  }
  return awakeMs + sleptMs;
}
