import { remembered } from '../remembered.js';

const apiKey = remembered('sessionStorage', 'waddle-api-key');

/** The service's refusal, or its silence, which has the status 0. */
export class ServiceError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly field?: string,
  ) {
    super(message);
  }
}

export interface Call {
  readonly method?: string;
  readonly headers?: Record<string, string>;
  readonly body?: string | Blob;
  readonly signal?: AbortSignal;
}

let askForKey: (wasWrong: boolean) => Promise<string>;
let asking: Promise<void> | undefined;
let clockOffsetMs = 0;

export function askForKeyWith(ask: typeof askForKey): void {
  askForKey = ask;
}

/** The time on the service's clock, which countdowns refer to. */
export function serviceNowMs(): number {
  return Date.now() + clockOffsetMs;
}

/** Sends a request with the API key. When the key is missing or wrong, asks for it and tries again. */
export async function send(path: string, call: Call = {}): Promise<Response> {
  for (;;) {
    const key = apiKey.get();
    const headers = {
      ...(call.body && { 'content-type': 'application/json' }),
      ...call.headers,
      ...(key && { 'x-api-key': key }),
    };
    const response = await fetch(path, { ...call, headers }).catch(() => {
      throw new ServiceError('The service cannot be reached.', 0);
    });
    // The Date header counts whole seconds, so a small offset is only its rounding.
    const offsetMs = Date.parse(response.headers.get('date') ?? '') - Date.now();
    clockOffsetMs = Math.abs(offsetMs) > 3000 ? offsetMs : 0;
    if (response.status !== 401) return response;
    if (key !== apiKey.get()) continue;
    asking ??= askForKey(key !== null).then((given) => {
      apiKey.set(given);
      asking = undefined;
    });
    await asking;
  }
}

/** Like `send`, but a refusal is thrown. */
export async function request(path: string, call?: Call): Promise<Response> {
  const response = await send(path, call);
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new ServiceError(
    problem.detail ?? `The service answered ${response.status}.`,
    response.status,
    problem.field,
  );
}

export async function getJson<Body>(path: string, signal?: AbortSignal): Promise<Body> {
  return (await request(path, { signal })).json();
}

export async function postJson<Body>(path: string, body: object = {}): Promise<Body> {
  return (await request(path, { method: 'POST', body: JSON.stringify(body) })).json();
}

export function jobPath(id: string, rest = ''): string {
  return `v1/jobs/${encodeURIComponent(id)}${rest}`;
}
