import { StorageError } from './error.js';

/** The version of the keys and tables. Records and checkpoints carry versions of their own. */
export const LAYOUT_FORMAT = 1;

export function checkLayout(stored: string, place: string): void {
  if (Number(stored) === LAYOUT_FORMAT) return;
  throw new StorageError(
    'refused',
    `${place} holds data in format ${stored}, and this version of Waddle reads format ${LAYOUT_FORMAT}. Upgrade Waddle.`,
  );
}
