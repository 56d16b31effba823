import { type SourceConfig, SourceConfigError } from '../config.js';
import { fileFrame } from '../frames/frames.js';
import type { SessionStore } from '../source.js';
import { bluesky } from './bluesky/bluesky.js';
import { custom } from './custom.js';
import { github } from './github/github.js';
import { mastodon } from './mastodon/mastodon.js';
import { plain } from './plain.js';
import type { Platform } from './platform.js';

/** Opens nothing, and throws `SourceConfigError` for settings that cannot work, so it also serves as a check. */
export function platformOf(config: SourceConfig, sessions?: SessionStore): Platform {
  if (config.url !== undefined && !URL.canParse(config.url))
    throw new SourceConfigError('url', 'is not a URL');
  const platform = protocolOf(config, sessions);
  const { draws } = config;
  if (typeof draws === 'object' && 'file' in draws)
    return { ...platform, frame: fileFrame(draws.file, draws.fair, platform.members) };
  return platform;
}

function protocolOf(config: SourceConfig, sessions?: SessionStore): Platform {
  switch (config.type) {
    case 'plain':
      return plain(config);
    case 'bluesky':
      if (config.login && config.token) throw new SourceConfigError('token', 'cannot be used with "login"');
      return bluesky(config, sessions);
    case 'mastodon':
      return mastodon(config);
    case 'github':
      return github(config);
    case 'custom':
      return custom(config);
  }
}
