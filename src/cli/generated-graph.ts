import { Option } from 'commander';
import type { Graph } from '../graph/graph.js';
import { count } from './usage.js';

const SHAPES = ['friends', 'platform'] as const;

export interface GeneratedFlags {
  readonly nodes: number;
  readonly shape: (typeof SHAPES)[number];
  readonly seed?: number;
}

export function nodesOption(): Option {
  return new Option('--nodes <n>', 'the accounts in the generated graph')
    .argParser(count(10, 10_000_000))
    .default(10_000);
}

export function shapeOption(): Option {
  const description = 'what is generated: friendships, or follows with celebrities as on a platform';
  return new Option('--shape <shape>', description).choices(SHAPES).default('friends');
}

export async function generatedGraph({ shape, nodes, seed }: GeneratedFlags): Promise<Graph> {
  if (shape === 'friends') return (await import('../graph/generate.js')).socialGraph({ nodes, seed });
  return (await import('../graph/platform/follows.js')).platformGraph({ accounts: nodes, seed });
}
