import { type Counts, IN, MUTUAL, OUT } from '../../src/graph/lookup.js';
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
  // The subscriber of each blocks its members, unless the list is in one of the states in which it is not heeded.
  blockLists: [
    { owner: 'user60', subscriber: HUB, members: ['user10'], state: 'standing' },
    { owner: 'user60', subscriber: HUB, members: ['user11', 'user12'], state: 'deleted' },
    { owner: 'user60', subscriber: 'user13', members: [HUB], state: 'deleted' },
    { owner: 'user60', subscriber: HUB, members: ['user14'], state: 'taken down' },
    { owner: 'user60', subscriber: HUB, members: ['user15'], state: 'for curation' },
    { owner: 'user8', subscriber: HUB, members: ['user16'], state: 'owner taken down' },
    { owner: 'user7', subscriber: HUB, members: ['user17'], state: 'owner deactivated' },
  ],
  described: accounts.slice(20, 60),
  deactivated: ['user7', 'user90'],
  takenDown: ['user8'],
  optedOut: ['user9', 'user100'],
};

const FOLLOWS = new Set(POPULATION.follows.map(String));
const BY_LIST = POPULATION.blockLists
  .filter(({ state }) => state === 'standing')
  .flatMap(({ subscriber, members }) => members.map((name): Pair => [subscriber, name]));
const BLOCKS = new Set([...POPULATION.blocks, ...BY_LIST].flatMap(([a, b]) => [`${a},${b}`, `${b},${a}`]));

/** As the lists show it. */
export function directionOf(from: string, to: string): number {
  if (from === to || BLOCKS.has(`${from},${to}`)) return 0;
  return (FOLLOWS.has(`${from},${to}`) ? OUT : 0) | (FOLLOWS.has(`${to},${from}`) ? IN : 0);
}

/** A profile counts every follow, also those that its lists hide. */
export function seededCounts(name: string): Counts {
  const countAt = (end: number): number => POPULATION.follows.filter((pair) => pair[end] === name).length;
  return { following: countAt(0), followers: countAt(1) };
}

/** The neighbours that each visible account should be found to have. */
export function expectedGraph(edges: 'mutual' | 'either', honorOptOut: boolean): Map<string, string[]> {
  const { deactivated, takenDown, optedOut } = POPULATION;
  const hidden = [...deactivated, ...takenDown, ...(honorOptOut ? optedOut : [])];
  const visible = accounts.filter((name) => !hidden.includes(name));
  const isEdge = (a: string, b: string): boolean =>
    edges === 'mutual' ? directionOf(a, b) === MUTUAL : directionOf(a, b) !== 0;
  return new Map(visible.map((name) => [name, visible.filter((other) => isEdge(name, other))]));
}
