import type { Jobs } from '../jobs/jobs.js';
import { addOpenApi } from './openapi.js';
import { addComparisonRoute } from './routes/comparison.js';
import { addEventRoute } from './routes/events.js';
import { addExportRoutes } from './routes/exports.js';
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
  readonly sources: ReadonlyMap<string, OfferedSource>;
  readonly limits: { readonly eventStreams: number; readonly exports: number };
}

/** Adds every route under /v1, and their description. */
export async function addApi(app: App, { jobs, sources, limits }: ApiOptions): Promise<void> {
  await addOpenApi(app);
  acceptJobNames(app, jobs);
  takeTurns(app);
  addJobRoutes(app, jobs);
  addEventRoute(app, jobs, limits.eventStreams);
  addResultRoutes(app, jobs);
  addExportRoutes(app, jobs, limits.exports);
  addComparisonRoute(app, jobs);
  addReportRoute(app, jobs);
  addSourceRoutes(app, jobs, sources);
  addForecastRoute(app, jobs);
  addMotifRoute(app);
}
