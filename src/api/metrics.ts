import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Jobs } from '../jobs/jobs.js';
import type { JobsObserver } from '../jobs/observer.js';
import type { SourceObserver } from '../sources/source.js';
import { VERSION } from '../version.js';

interface Description {
  name: string;
  help: string;
  labelNames: string[];
  registers: Registry[];
}

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5];

/** The Prometheus metrics of one process. Counters tell of its own work, gauges of all that share its storage. */
export class Metrics implements SourceObserver, JobsObserver {
  private readonly registry = new Registry();
  readonly contentType: string = this.registry.contentType;

  private readonly requests = this.counter(
    'source_requests_total',
    'Requests to a source, by status.',
    'status',
  );
  private readonly throttles = this.counter(
    'throttle_waits_total',
    'Times that a source told the crawler to wait.',
  );
  private readonly throttleSeconds = this.counter(
    'throttle_wait_seconds_total',
    'The length of those waits.',
  );
  private readonly cacheHits = this.counter('cache_hits_total', 'Lookups answered by the cache.');
  private readonly cacheMisses = this.counter('cache_misses_total', 'Lookups that needed the source.');
  private readonly steps = this.counter('steps_total', 'Moves of walkers.');
  private readonly storageUp = this.gauge('storage_up', '1 while storage answers, otherwise 0.');
  private readonly workers = this.gauge('workers', 'Workers that are alive.');
  private readonly queueDepth = this.gauge('queue_depth', 'Jobs that wait for a worker.');
  private readonly running = this.gauge('jobs_running', 'Jobs that are running.');
  private readonly checkpointAge = this.gauge(
    'checkpoint_age_seconds',
    'Age of the oldest last checkpoint among running jobs.',
  );
  private readonly jobCheckpointAge = this.gauge(
    'job_checkpoint_age_seconds',
    "Age of a running job's last checkpoint.",
    'job_id',
  );
  private readonly checkpointSeconds = this.histogram(
    'checkpoint_seconds',
    'Time taken to write a checkpoint.',
  );
  private readonly checkpointBytes = this.histogram(
    'checkpoint_bytes',
    'Size of a checkpoint.',
    [],
    [1e3, 1e4, 1e5, 1e6, 1e7],
  );
  private readonly httpSeconds = this.histogram('http_request_seconds', 'Time taken to answer a client.', [
    'method',
    'route',
    'status',
  ]);

  constructor(sourceNames: readonly string[]) {
    collectDefaultMetrics({ register: this.registry });
    this.gauge('build_info', 'The version of Waddle.', 'version').set({ version: VERSION }, 1);
    // A series that first appears above zero hides its first rise from rate().
    for (const source of sourceNames) {
      this.requests.inc({ source, status: 200 }, 0);
      for (const counter of [
        this.throttles,
        this.throttleSeconds,
        this.cacheHits,
        this.cacheMisses,
        this.steps,
      ]) {
        counter.inc({ source }, 0);
      }
    }
  }

  request(source: string, status: number | 'error'): void {
    this.requests.inc({ source, status });
  }

  throttled(source: string, waitMs: number): void {
    this.throttles.inc({ source });
    this.throttleSeconds.inc({ source }, Math.max(0, waitMs) / 1000);
  }

  stepped(source: string, steps: number): void {
    this.steps.inc({ source }, steps);
  }

  lookedUp(source: string, cache: 'hit' | 'miss'): void {
    (cache === 'hit' ? this.cacheHits : this.cacheMisses).inc({ source });
  }

  checkpointed(durationMs: number, bytes: number): void {
    this.checkpointSeconds.observe(durationMs / 1000);
    this.checkpointBytes.observe(bytes);
  }

  served(method: string, route: string, status: number, durationMs: number): void {
    this.httpSeconds.observe({ method, route, status }, durationMs / 1000);
  }

  /** Answers while storage is away too, which is when it is wanted most. What storage would tell is then left out. */
  async scrape(jobs: Pick<Jobs, 'activity' | 'workers'>): Promise<string> {
    const told = await Promise.all([jobs.activity(), jobs.workers()]).catch(() => undefined);
    this.storageUp.set(told ? 1 : 0);
    this.jobCheckpointAge.reset();
    if (told) {
      const [{ queued, running }, workers] = told;
      this.workers.set(workers);
      this.queueDepth.set(queued);
      this.running.set(running.length);
      this.checkpointAge.set(Math.max(0, ...running.map((job) => job.checkpointAgeSeconds)));
      for (const job of running) this.jobCheckpointAge.set({ job_id: job.id }, job.checkpointAgeSeconds);
    } else {
      for (const gauge of [this.workers, this.queueDepth, this.running, this.checkpointAge]) gauge.remove();
    }
    return this.registry.metrics();
  }

  private counter(name: string, help: string, ...labels: string[]): Counter {
    return new Counter(this.described(name, help, ['source', ...labels]));
  }

  private gauge(name: string, help: string, ...labels: string[]): Gauge {
    return new Gauge(this.described(name, help, labels));
  }

  private histogram(
    name: string,
    help: string,
    labels: string[] = [],
    buckets: number[] = SECONDS,
  ): Histogram {
    return new Histogram({ ...this.described(name, help, labels), buckets });
  }

  private described(name: string, help: string, labelNames: string[]): Description {
    return { name: `waddle_${name}`, help, labelNames, registers: [this.registry] };
  }
}
