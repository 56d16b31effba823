import { pino } from 'pino';
import { afterAll, vi } from 'vitest';
import type { MockOptions } from '../../src/mock/options.js';
import { startMock } from '../../src/mock/server.js';
import { createSource } from '../../src/sources/create.js';
import { memoryLimitStore } from '../../src/sources/limits/memory-store.js';

const closers = [];
afterAll(async () => {
  for (const close of closers.reverse()) await close();
});

export function closeLater(close) {
  closers.push(close);
}

export function until(condition) {
  return vi.waitUntil(condition, { timeout: 30_000, interval: 5 });
}

export function names(prefix, count) {
  return Array.from({ length: count }, (_, i) => `${prefix}${i}`);
}

/** A directed graph from who follows whom. */
export function follows(lists: Record<string, string[]>) {
  const labels = [...new Set([...Object.keys(lists), ...Object.values(lists).flat()])];
  const numbers = new Map(labels.map((label, node) => [label, node]));
  const ends = Object.entries(lists).flatMap(([from, list]) => list.flatMap((to) => [from, to]));
  return {
    nodeCount: labels.length,
    labels,
    ends: Int32Array.from(ends, (it) => numbers.get(it)),
    directed: true,
  };
}

/** The same, with every follow returned. */
export function friends(lists: Record<string, string[]>) {
  return { ...follows(lists), directed: false };
}

/** `me` has this many follows and followers, of whom `mutual` are both. */
export function lopsided(following, followers, mutual) {
  const both = names('m', mutual);
  const fans = [...names('f', followers - mutual), ...both].map((fan) => [fan, ['me']]);
  return follows({ me: [...both, ...names('s', following - mutual)], ...Object.fromEntries(fans) });
}

export function pageLog() {
  const log = {
    entries: [],
    read: async () => [...log.entries],
    append: async (entry) => void log.entries.push(entry),
    clear: async () => void log.entries.splice(0),
  };
  return log;
}

/** A job's side of a fetch, which remembers what it was told. */
export function caller(overrides = {}) {
  const controller = new AbortController();
  const context = {
    signal: controller.signal,
    owner: 'job',
    requests: 0,
    waits: [],
    onRequest: () => void context.requests++,
    onWait: (wait) =>
      void context.waits.push(wait && { ...wait, forMs: wait.untilMs && wait.untilMs - Date.now() }),
    waitFor: (reason) => until(() => context.waits.find((wait) => wait?.reason === reason && wait.untilMs)),
    abort: () => controller.abort(new Error('aborted by the test')),
    ...overrides,
  };
  closeLater(context.abort);
  return context;
}

export function openSource(config, options = {}) {
  const logs = [];
  const logger = pino({ level: 'debug' }, { write: (line) => void logs.push(line) });
  const source = createSource(
    options.name ?? 'lab',
    { rateLimit: [], retryDelayMs: 2, ...config },
    { limitStore: memoryLimitStore(), logger, ...options },
  );
  closeLater(() => source.close());
  const fetchId = async (id, context = caller(), pages = pageLog()) => {
    const {
      directions: _,
      counts: __,
      tallies: ___,
      ...lookup
    } = (await source.fetchList(id, pages, context)).lookup;
    return lookup;
  };
  return { source, logs, fetchId };
}

export async function openMock(options: MockOptions) {
  const seen = [];
  const mock = await startMock({
    quirks: false,
    ...options,
    intercept(request, serve) {
      seen.push({ ...request, at: Date.now() });
      return options.intercept ? options.intercept(request, serve) : serve();
    },
  });
  closeLater(mock.close);
  return { ...mock, seen };
}

/** A mock and a source of the same type that reads it. Accounts go by their labels. */
export async function setUp(options: MockOptions, config = {}, sourceOptions = {}) {
  const mock = await openMock(options);
  const settings = { type: options.type ?? 'plain', url: mock.url, ...config };
  const opened = openSource(settings, sourceOptions);
  const idOf = (label) => mock.account(label).id;
  return {
    ...opened,
    mock,
    settings,
    idOf,
    fetch: (label, context?, pages?) => opened.fetchId(idOf(label), context, pages),
    listOf: (labels) => ({ kind: 'listed', neighbors: labels.map(idOf).sort() }),
  };
}

/** An `intercept` that gives these answers in turn. Null, and whatever follows the last, is the mock's own. */
export function inTurn(...answers) {
  return (request, serve) => {
    const next = answers.shift();
    return (typeof next === 'function' ? next(request, serve) : next) ?? serve();
  };
}

export const unreadable = (reason) => ({ kind: 'unreadable', reason });
export const listed = (...neighbors) => ({ kind: 'listed', neighbors });
export const HTML = { body: '<html>Oops</html>', headers: { 'content-type': 'text/html' } };
