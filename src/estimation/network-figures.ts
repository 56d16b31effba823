import { byId, NETWORK_STATISTICS, networkFigures } from './statistics/declarations.js';

export type { NetworkFigure } from './statistics/declarations.js';

export const NETWORK_FIGURES = byId(networkFigures(true), (id) => NETWORK_STATISTICS[id].name);
