export const JOB_STATES = ['queued', 'running', 'paused', 'completed', 'failed', 'cancelled'] as const;

/** What a source, and so a job on it, can be waiting for. */
export const SOURCE_WAITS = ['rate-limit', 'throttled', 'source-down', 'storage'] as const;
export const JOB_WAITS = ['worker', ...SOURCE_WAITS, 'estimating'] as const;
