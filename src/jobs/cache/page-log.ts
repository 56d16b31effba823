import type { PageLog } from '../../sources/source.js';
import type { CacheStore, Claim } from '../../storage/cache-store.js';
import { patiently } from '../waiting.js';

/** Another fetch has taken over this list, or its pages were purged. */
export class ClaimLostError extends Error {
  override readonly name = 'ClaimLostError';
}

/** A page has been paid for, so its write waits for storage until the whole worker closes. */
export function pageLogOf(cache: CacheStore, claim: Claim, closing: AbortSignal): PageLog {
  let length = 0;
  async function setPage(position: number, page: string | null): Promise<void> {
    if (!(await patiently(() => cache.setPage(claim, position, page), closing))) throw new ClaimLostError();
    length = page === null ? position : position + 1;
  }
  return {
    async read() {
      const pages = await cache.pages(claim.key);
      length = pages.length;
      return pages;
    },
    append: (page) => setPage(length, page),
    clear: () => setPage(0, null),
  };
}
