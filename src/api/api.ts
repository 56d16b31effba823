import type { Bundles } from '../bundle/service.js';
import type { Jobs } from '../jobs/jobs.js';
import { addOpenApi } from './openapi.js';
import { addBundleRoutes } from './routes/bundles.js';
import { addComparisonRoute } from './routes/comparison.js';
import { addEventRoute } from './routes/events.js';
import { addCrawledRoutes } from './routes/exports.js';
import { addForecastRoute } from './routes/forecast.js';
import { acceptJobNames, addJobRoutes } from './routes/jobs.js';
import { addMotifRoute } from './routes/motifs.js';
import { addReportRoute } from './routes/report.js';
import { addResultRoutes } from './routes/results.js';
import { addSourceRoutes, type OfferedSource } from './routes/sources.js';
import type { App } from './server.js';
import { takeTurns } from './turns.js';

export interface ApiOptions {
  readonly jobs: Jobs;
  readonly bundles: Bundles;
  readonly sources: ReadonlyMap<string, OfferedSource>;
  readonly limits: { readonly eventStreams: number; readonly exports: number };
}

/** Adds every route under /v1, and their description. */
export async function addApi(app: App, { jobs, bundles, sources, limits }: ApiOptions): Promise<void> {
  await addOpenApi(app);
  acceptJobNames(app, jobs);
  takeTurns(app, limits.exports);
  addJobRoutes(app, jobs);
  addEventRoute(app, jobs, limits.eventStreams);
  addResultRoutes(app, jobs, bundles);
  addCrawledRoutes(app, bundles);
  await addBundleRoutes(app, bundles);
  addComparisonRoute(app, jobs);
  addReportRoute(app, jobs);
  addSourceRoutes(app, jobs, sources);
  addForecastRoute(app, jobs);
  addMotifRoute(app);
}
