import type { Network } from '../network.js';
import type { MockOptions } from '../options.js';
import {
  BROKEN,
  cursorAt,
  type MockReply,
  offsetOf,
  type Protocol,
  secondsUntil,
  sizeOf,
} from './protocol.js';

const LARGEST_SAMPLE = 1_000_000;

export function plain(
  network: Network,
  { pageSize = Number.POSITIVE_INFINITY, totals = true, directed }: MockOptions,
): Protocol {
  const labelOf = (node: number): string => network.labelOf(node);
  const route = new RegExp(`^/nodes/([^/]+)(?:/(${directed ? 'following|followers' : 'neighbors'}))?$`);
  const profileOf = (node: number): object => ({ ...network.labelsOf(node), id: labelOf(node) });
  const entriesOf = (nodes: ArrayLike<number>, query: URLSearchParams): unknown[] =>
    Array.from<number, unknown>(nodes, query.get('profiles') === 'true' ? profileOf : labelOf);

  function sample(query: URLSearchParams): MockReply {
    const seed = query.get('seed') ?? '';
    if (!/^\d{1,15}$/.test(seed)) return { status: 400, body: { error: 'The seed must be a whole number.' } };
    const size = sizeOf(query.get('sample'), 100, Math.min(pageSize, LARGEST_SAMPLE));
    const nodes = entriesOf(network.sample(size, Number(seed)), query);
    return { status: 200, body: { nodes, total: network.nodeCount } };
  }

  return {
    idOf: labelOf,
    handleOf: labelOf,
    unauthorized: { status: 401, body: { error: 'A valid token is needed.' } },
    throttle: ({ resetAtMs }) => ({
      status: 429,
      body: { error: 'Too many requests.' },
      headers: { 'retry-after': secondsUntil(resetAtMs) },
    }),
    serve({ path, query }) {
      if (path === '/nodes') return sample(query);
      const [, id, side] = route.exec(path) ?? [];
      const node = id === undefined ? undefined : network.find(decodeURIComponent(id));
      const standing = node === undefined ? 'gone' : network.standing(node);
      if (node === undefined || standing === 'gone' || standing === 'suspended')
        return { status: 404, body: { error: 'No such account.' } };
      if (side === undefined) return { status: 200, body: profileOf(node) };
      if (standing === 'private') return { status: 403, body: { error: 'This list is private.' } };
      if (standing === 'broken') return BROKEN;
      const start = offsetOf(query.get('cursor'));
      if (start === undefined) return { status: 400, body: { error: 'The cursor is not valid.' } };
      const list = network.list(node, side === 'followers' ? side : 'following');
      const end = start + sizeOf(query.get('limit'), 100, pageSize);
      const neighbors = entriesOf(list.subarray(start, end), query);
      const next = end < list.length ? cursorAt(end) : null;
      return { status: 200, body: { neighbors, next, total: totals ? list.length : undefined } };
    },
  };
}
