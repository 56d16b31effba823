import { randomInt } from 'node:crypto';
import type { AccountId, EdgeRule, Frame, Paging } from '../graph/lookup.js';
import { catalogue, MAX_SIZE, MIN_SIZE } from '../motifs/catalogue.js';
import { FIRST_CONNECTED_TRIAD, TRIADS } from '../motifs/triads.js';
import { MAX_CELEBRITY_SIZE } from './evidence/celebrities.js';
import { METHODS } from './methods.js';
import { type CrawlPlan, jumpsIn, type Method } from './plan.js';

export interface PlanRequest<Id = AccountId> {
  /** May be left out where random accounts can be drawn. */
  readonly start?: Id | readonly Id[];
  readonly k: number | readonly number[];
  readonly method?: Method;
  readonly seed?: number;
  readonly motifs?: readonly string[];
  readonly known?: CrawlPlan['known'];
  readonly edges?: EdgeRule;
  readonly paging?: Paging;
  /** What random accounts can be drawn from. That of `paging` when absent. */
  readonly frame?: Frame;
  /** False to draw no random accounts. When absent they are drawn if they can be, and when true they must be. */
  readonly draws?: boolean;
  /** The budget of requests, if there is one. It decides which lists are worth their pages. */
  readonly requests?: number;
}

export class PlanError extends Error {
  override readonly name = 'PlanError';

  constructor(
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}

const DRAWN_SEED_LIMIT = 2 ** 31;
const MAX_LIST_SHARE = 0.1;
const MIN_LIST_PAGES = 50;
/** The pilot and the walkers take about a dozen batches of draws, so a budget must pay for many more than that. */
const MIN_BATCHES = 40;

/** Checks a request and fills in its defaults. Throws a `PlanError` that names the field at fault. */
export function makePlan<Id extends AccountId | number = AccountId>(request: PlanRequest<Id>): CrawlPlan<Id> {
  const start = distinct(request.start ?? []);
  const frame = checkFrame(request);
  if ((start.length === 0 && !frame) || start.some((id) => id === '')) {
    const why =
      start.length > 0
        ? ''
        : request.draws === false
          ? ' Random accounts are turned off, so none can be drawn.'
          : ' The source cannot draw a random one.';
    throw new PlanError('start', `Name at least one account to start from, and no empty one.${why}`);
  }
  const sizes = checkSizes(distinct(request.k));
  const seed = request.seed ?? randomInt(DRAWN_SEED_LIMIT);
  if (!Number.isSafeInteger(seed) || seed < 0) {
    throw new PlanError('seed', `The seed must be a whole number from 0 to 2^53 - 1, not ${seed}.`);
  }
  const method = chooseMethod(request.method, Math.max(...sizes));
  const isUsed = frame && (start.length === 0 || jumpsIn({ method, frame }));
  if (request.draws && !isUsed) {
    throw new PlanError(
      'draws',
      'Beside a start, only wrw-plus uses random accounts, and only from a fair frame. Leave draws out.',
    );
  }
  const isAffordable = (request.requests ?? Infinity) >= MIN_BATCHES * (frame?.requests ?? 1);
  const listPages = method === 'wrw-plus' ? pagesWorthListing(request, sizes) : undefined;
  return {
    start,
    sizes,
    method,
    ...(listPages && { listPages }),
    seed,
    walkFormat: 2,
    ...(request.motifs && { motifs: checkMotifs(distinct(request.motifs), sizes, request.edges) }),
    ...(request.known && { known: checkKnown(request.known) }),
    ...(request.edges && { edges: request.edges }),
    ...(request.paging && { paging: request.paging }),
    ...(isUsed && (isAffordable || request.draws || start.length === 0) && { frame }),
  };
}

function checkFrame({ draws, paging, frame = paging?.frame }: PlanRequest<unknown>): Frame | undefined {
  if (draws && !frame)
    throw new PlanError(
      'draws',
      'The source cannot draw random accounts. Give it a frame, or leave draws out.',
    );
  return draws === false ? undefined : frame;
}

/**
 * An account is left as a celebrity only where it can be counted around, which takes counts and a list of follows,
 * and only when its pages would take much of the budget. The largest accounts are otherwise the best to list.
 */
function pagesWorthListing(
  { paging, edges, requests = Infinity }: PlanRequest<unknown>,
  sizes: readonly number[],
): number | undefined {
  // No platform counts mutual follows.
  if (!paging?.isDirected || edges === 'mutual' || Math.max(...sizes) > MAX_CELEBRITY_SIZE) return undefined;
  const pages = Math.max(MIN_LIST_PAGES, Math.ceil(MAX_LIST_SHARE * requests));
  return pages < paging.maxPages ? pages : undefined;
}

function distinct<Item>(items: Item | readonly Item[]): Item[] {
  return [...new Set([items].flat() as Item[])];
}

function checkSizes(sizes: number[]): number[] {
  if (sizes.length === 0) throw new PlanError('k', 'Name at least one motif size.');
  for (const k of sizes) {
    if (!Number.isInteger(k) || k < MIN_SIZE || k > MAX_SIZE) {
      const why = k > MAX_SIZE ? ' Larger motifs are too many for a crawl to tell apart.' : '';
      throw new PlanError('k', `k must be a whole number from ${MIN_SIZE} to ${MAX_SIZE}, not ${k}.${why}`);
    }
  }
  return sizes.sort((a, b) => a - b);
}

function chooseMethod(name: Method | undefined, largestSize: number): Method {
  const able = METHODS.filter((method) => method.maxSize >= largestSize).map((method) => method.name);
  if (name === undefined) return able[0];
  if (able.includes(name)) return name;
  const named = METHODS.find((method) => method.name === name);
  const fault = named
    ? `The method ${name} counts motifs of up to ${named.maxSize} nodes, not ${largestSize}.`
    : `There is no method ${JSON.stringify(name)}.`;
  throw new PlanError('method', `${fault} Use ${able.join(' or ')}.`);
}

function checkMotifs(motifs: string[], sizes: readonly number[], edges?: EdgeRule): string[] {
  if (motifs.length === 0) throw new PlanError('motifs', 'Name at least one motif, or leave the list out.');
  const ids = new Set(sizes.flatMap((k) => catalogue(k).map((motif) => motif.id)));
  const isTriad = (id: string): boolean =>
    TRIADS.slice(FIRST_CONNECTED_TRIAD).some((triad) => triad.id === id);
  const triad = motifs.find(isTriad);
  if (triad && edges !== 'directed')
    throw new PlanError('motifs', `${JSON.stringify(triad)} is a triad, which needs the edge rule directed.`);
  const stranger = motifs.findIndex((id) => !ids.has(id) && !isTriad(id));
  if (stranger >= 0) {
    const examples = sizes.map((k) => `${catalogue(k)[0].id} to ${catalogue(k).at(-1)?.id} for k ${k}`);
    throw new PlanError(
      'motifs',
      `${JSON.stringify(motifs[stranger])} is not the id of a motif of the sizes asked for. The ids run from ${examples.join(', and ')}.`,
    );
  }
  return motifs;
}

function checkKnown(known: NonNullable<CrawlPlan['known']>): CrawlPlan['known'] {
  for (const field of ['nodes', 'edges'] as const) {
    const count = known[field];
    if (count !== undefined && !(Number.isSafeInteger(count) && count > 0)) {
      throw new PlanError(
        `known.${field}`,
        `The number of ${field} must be a whole number above 0, not ${count}.`,
      );
    }
  }
  return known;
}
