import { stringify } from 'yaml';
import { OUTAGES } from './options.js';
import type { MockPlatform } from './platform.js';
import type { MockReply, MockRequest } from './protocols/protocol.js';
import { sourceConfigFor } from './source-config.js';

/** Requests under this path steer the mock. They are not counted, delayed or limited. */
export const CONTROL_PATH = '/_mock/';

export function control(platform: MockPlatform, { method, path, query, headers }: MockRequest): MockReply {
  switch (`${method} ${path.slice(CONTROL_PATH.length)}`) {
    case 'GET config': {
      const sources = { mock: sourceConfigFor(`http://${headers.host}`, platform.options) };
      return { status: 200, body: stringify({ sources }), headers: { 'content-type': 'application/yaml' } };
    }
    case 'GET stats':
      return { status: 200, body: platform.traffic.stats() };
    case 'DELETE stats':
      platform.resetTraffic();
      return { status: 204 };
    case 'POST outage':
      return startOutage(platform, query);
    case 'DELETE outage':
      platform.setOutage(null);
      return { status: 204 };
    default:
      return {
        status: 404,
        body: { error: 'The routes are GET config, GET and DELETE stats, and POST and DELETE outage.' },
      };
  }
}

function startOutage(platform: MockPlatform, query: URLSearchParams): MockReply {
  const kind = OUTAGES.find((outage) => outage === (query.get('kind') ?? 'error'));
  const seconds = Number(query.get('seconds') ?? Number.POSITIVE_INFINITY);
  if (!kind) return { status: 400, body: { error: `"kind" must be one of ${OUTAGES.join(', ')}.` } };
  if (!(seconds > 0)) return { status: 400, body: { error: '"seconds" must be a number above 0.' } };
  platform.setOutage(kind, seconds);
  return { status: 204 };
}
