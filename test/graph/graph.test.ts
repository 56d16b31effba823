import { describe, expect, it } from 'vitest';
import { graphFromEdges } from '../../src/graph/build.js';
import { largestComponent } from '../../src/graph/components.js';
import { heavyTailedGraph, socialGraph } from '../../src/graph/generate.js';
import { neighborsOf } from '../../src/graph/graph.js';
import { measureNetwork } from '../../src/motifs/exact/network.js';

const listsOf = (graph) =>
  Array.from({ length: graph.nodeCount }, (_, node) => [...neighborsOf(graph, node)]);
const graphOf = (nodes, pairs) =>
  graphFromEdges(
    nodes,
    pairs.split(' ').map((pair) => [...pair].map(Number)),
  );

it('builds sorted lists without self-loops or repeats', () => {
  const graph = graphOf(4, '20 02 11 01 02');
  expect(listsOf(graph)).toEqual([[1, 2], [0], [0], []]);
  expect(graph.edgeCount).toBe(2);
  expect(() => graphOf(2, '02')).toThrow('has no node 2');
});

it('keeps the largest component, and of two equals the denser', () => {
  const { graph, nodes, componentCount } = largestComponent(graphOf(7, '02 24 13 36 61'));
  expect([...nodes]).toEqual([1, 3, 6]);
  expect(listsOf(graph).map(String)).toEqual(['1,2', '0,2', '0,1']);
  expect(componentCount).toBe(3);
});

describe.each([socialGraph, heavyTailedGraph])('%o', (generate) => {
  it('is connected and clustered, with hubs and the mean degree asked for', () => {
    const graph = generate({ nodes: 5000, meanDegree: 8 });
    const { meanDegree, averageClustering } = measureNetwork(graph);
    expect(largestComponent(graph).componentCount).toBe(1);
    expect(meanDegree).toBeCloseTo(8, 0);
    expect(averageClustering).toBeGreaterThan(0.1);
    expect(Math.max(...listsOf(graph).map((list) => list.length))).toBeGreaterThan(15 * meanDegree);
  });

  it('depends on its seed alone', () => {
    expect(generate({ nodes: 300, seed: 2 })).toEqual(generate({ nodes: 300, seed: 2 }));
    expect(generate({ nodes: 300, seed: 2 })).not.toEqual(generate({ nodes: 300, seed: 3 }));
  });
});
