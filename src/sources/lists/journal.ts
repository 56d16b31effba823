import { parseJson } from '../http/json.js';
import type { PageLog } from '../source.js';

const FORMAT = 1;

/**
 * The answers that one list is made from, by name. A fetch that starts again takes the same steps, and those
 * that were saved cost no request. An answer is saved only when another request is to follow it.
 */
export class Journal {
  private unsaved: [format: number, name: string, answer: unknown] | undefined;

  private constructor(
    private readonly log: PageLog,
    private readonly saved: ReadonlyMap<string, unknown>,
  ) {}

  /** Entries of another format are passed over, which costs only their requests. */
  static async open(log: PageLog): Promise<Journal> {
    const saved = new Map<string, unknown>();
    for (const text of await log.read()) {
      const entry = parseJson(text);
      if (Array.isArray(entry) && entry[0] === FORMAT) saved.set(entry[1], entry[2]);
    }
    return new Journal(log, saved);
  }

  get isResumed(): boolean {
    return this.saved.size > 0;
  }

  async step<T>(name: string, ask: () => Promise<T>): Promise<T> {
    if (this.saved.has(name)) return this.saved.get(name) as T;
    if (this.unsaved !== undefined) await this.log.append(JSON.stringify(this.unsaved));
    this.unsaved = undefined;
    const answer = await ask();
    this.unsaved = [FORMAT, name, answer];
    return answer;
  }
}
