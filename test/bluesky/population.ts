import { Random } from '../../src/graph/random.js';

type Pair = readonly [string, string];

const accounts = Array.from({ length: 130 }, (_, i) => `user${i}`);
export const [HUB, FAN] = accounts;

/** The hub's followers and the fan's follows both run past one page. Everyone else follows a few. */
function follows(): Pair[] {
  const random = new Random(1);
  const pairs: Pair[] = [
    ...accounts.slice(1).map((name): Pair => [name, HUB]),
    ...accounts.slice(1, 26).map((name): Pair => [HUB, name]),
    ...accounts.slice(1).map((name): Pair => [FAN, name]),
  ];
  for (const name of accounts.slice(2)) {
    const [friend, stranger] = [0, 1].map(() => accounts[2 + random.below(accounts.length - 2)]);
    pairs.push([name, friend], [friend, name], [name, stranger]);
    if (random.next() < 0.4) pairs.push([name, FAN]);
  }
  return [...new Map(pairs.map((pair) => [pair.join(), pair])).values()];
}

/** What the server is seeded with. The fan follows itself, and blocks enough in a row to empty a small page. */
export const POPULATION = {
  accounts,
  password: 'a-test-password',
  follows: follows(),
  blocks: [...accounts.slice(40, 56).map((name): Pair => [FAN, name]), ['user5', HUB] as Pair],
  deactivated: ['user7', 'user90'],
  takenDown: ['user8'],
  optedOut: ['user9', 'user100'],
};

/** The neighbours that each visible account should be found to have. */
export function expectedGraph(edges: 'mutual' | 'either', honorOptOut: boolean): Map<string, string[]> {
  const { follows, blocks, deactivated, takenDown, optedOut } = POPULATION;
  const hidden = [...deactivated, ...takenDown, ...(honorOptOut ? optedOut : [])];
  const visible = accounts.filter((name) => !hidden.includes(name));
  const ways = (pairs: readonly Pair[], a: string, b: string): number =>
    pairs.filter(([from, to]) => (from === a && to === b) || (from === b && to === a)).length;
  const isEdge = (a: string, b: string): boolean =>
    a !== b && ways(blocks, a, b) === 0 && ways(follows, a, b) >= (edges === 'mutual' ? 2 : 1);
  return new Map(visible.map((name) => [name, visible.filter((other) => isEdge(name, other))]));
}
