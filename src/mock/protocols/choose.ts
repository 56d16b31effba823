import { Network } from '../network.js';
import { type MockOptions, VARIANTS } from '../options.js';
import { bluesky } from './bluesky.js';
import { github } from './github.js';
import { mastodon } from './mastodon.js';
import { plain } from './plain.js';
import type { Protocol } from './protocol.js';

const PROTOCOLS = { plain, bluesky, mastodon, github };

/** A platform's answers alone, with no socket, limit or fault. Throws `RangeError` for options of another type. */
export function protocolOf(options: MockOptions, network = new Network(options)): Protocol {
  const { type = 'plain', variant, login, blockRate, secondaryLimits, listMs, localShares } = options;
  const needs = [
    [variant, `The variant ${variant}`, variant && VARIANTS[variant]],
    [login, 'A login', 'bluesky'],
    [blockRate, 'A block rate', 'bluesky'],
    [localShares, 'A local share', 'mastodon'],
    [secondaryLimits, 'A secondary limit', 'github'],
    [listMs, 'A time for each list', 'github'],
  ];
  for (const [isSet, what, needed] of needs) {
    if (isSet && needed !== type) throw new RangeError(`${what} needs the type ${needed}, not ${type}.`);
  }
  return PROTOCOLS[type](network, options);
}
