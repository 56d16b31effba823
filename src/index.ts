export type {
  Estimates,
  Interval,
  MotifEstimate,
  NetworkEstimate,
  WalkProgress,
  Warning,
} from './estimation/estimates.js';
export { estimateMotifs } from './library/estimate-motifs.js';
export type { EstimateOptions, Id, NeighborsOf } from './library/options.js';
