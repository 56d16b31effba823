import { randomBytes } from 'node:crypto';

const TIME_DIGITS = 9;

let lastMs = 0;

/** Ids sort by the time of their making, so an id is also a cursor. */
export function newJobId(): string {
  lastMs = Math.max(Date.now(), lastMs + 1);
  return idFloorAt(lastMs) + randomBytes(4).toString('hex');
}

/** Sorts below the ids made at or after a time, and above the rest. */
export function idFloorAt(timeMs: number): string {
  return Math.max(0, Math.floor(timeMs)).toString(36).padStart(TIME_DIGITS, '0');
}

export function isJobId(text: string): boolean {
  return /^[0-9a-z]{17}$/.test(text);
}
