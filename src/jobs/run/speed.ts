import { STOP_RULES, type Standing, type StopRule, type StopRuleName, shares } from '../stop-rule.js';

const RATE_WINDOW_SECONDS = 10;
const ETA_WINDOW_SECONDS = 300;
const SHORTEST_WINDOW_SECONDS = 0.2;

/** A running job's recent speed, from where it stood at each checkpoint. */
export class Speed {
  private samples: Standing[];

  constructor(start: Standing) {
    this.samples = [start];
  }

  measure(now: Standing, stop: StopRule): { etaSeconds: number | null; requestsPerSecond: number | null } {
    this.samples = [...this.since(now, ETA_WINDOW_SECONDS), now];
    const rate = rateOf('requests', this.since(now, RATE_WINDOW_SECONDS)[0], now);
    const etas = shares(stop, now).flatMap(([rule, share]) => this.secondsLeft(rule, share, now) ?? []);
    return {
      etaSeconds: etas.length === 0 ? null : Math.ceil(Math.max(0, Math.min(...etas))),
      requestsPerSecond: rate === null ? null : Math.round(rate * 100) / 100,
    };
  }

  private secondsLeft(rule: StopRuleName, share: number, now: Standing): number | null {
    const { counter } = STOP_RULES[rule];
    if (counter === null) return share > 0 ? now.runningSeconds / share - now.runningSeconds : null;
    const done = now.progress[counter];
    // A throttle can outlast the window. The average over the job's life then includes such waits.
    const rate = rateOf(counter, this.samples[0], now) || done / now.runningSeconds;
    return share > 0 && Number.isFinite(rate) ? (done / share - done) / rate : null;
  }

  private since(now: Standing, seconds: number): Standing[] {
    const recent = this.samples.filter((sample) => now.runningSeconds - sample.runningSeconds <= seconds);
    return recent.length > 0 ? recent : this.samples.slice(-1);
  }
}

function rateOf(counter: keyof Standing['progress'], then: Standing, now: Standing): number | null {
  const seconds = now.runningSeconds - then.runningSeconds;
  return seconds < SHORTEST_WINDOW_SECONDS
    ? null
    : (now.progress[counter] - then.progress[counter]) / seconds;
}
