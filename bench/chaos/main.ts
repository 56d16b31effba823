import { parseArgs } from 'node:util';
import { atMost, report } from '../service/report.js';
import { runChaos } from './chaos.js';

const DEFAULTS = { seed: 1, workers: 3, jobs: 20, faults: 50, lookups: 300, 'lock-seconds': 6 };

const { values } = parseArgs({
  options: Object.fromEntries(
    Object.entries(DEFAULTS).map(
      ([name, value]) => [name, { type: 'string', default: String(value) }] as const,
    ),
  ),
});
const [seed, workers, jobs, faults, lookups, lockSeconds] = Object.keys(DEFAULTS).map((name) => {
  if (Number(values[name]) > 0) return Number(values[name]);
  console.error(`--${name} must be a number above 0.`);
  return process.exit(2);
});

const { differing, limit, traffic } = await runChaos({
  seed,
  workers,
  jobs,
  faults,
  lookups,
  lockSeconds,
  log: console.log,
});
report(
  'jobs that differ from the undisturbed run',
  `${differing.length} of ${jobs}`,
  atMost(differing.length, 0),
);
report(
  'busiest second at the platform',
  `${traffic.busiestWindow} requests`,
  atMost(traffic.busiestWindow, limit),
);
report('requests throttled', String(traffic.throttled), atMost(traffic.throttled, 0));
report('pages served twice', `${traffic.repeats} of ${traffic.pages}`);
