import type { Graph } from '../../src/graph/graph.js';
import { readLargestComponent } from '../../src/graph/read.js';
import { runTrial, type Trial } from './trial.js';

const graphs = new Map<string, Graph>();

process.on('message', async (trial: Trial) => {
  const graph = graphs.get(trial.file) ?? (await readLargestComponent(trial.file));
  graphs.set(trial.file, graph);
  process.send?.(runTrial(graph, trial));
});
