import { stringify } from 'yaml';
import type { RateLimit } from '../sources/source.js';

export interface TemplateChoices {
  readonly type: keyof typeof SETTINGS;
  readonly name: string;
  readonly url?: string;
  readonly contact?: string;
  readonly rateLimit?: RateLimit;
  /** Turns on draws where they are not on by themselves. */
  readonly draws?: boolean;
}

const EDGES = `# Which follows make an edge, unless a job says otherwise: mutual, or either direction.
# A job with --edges directed also gets triads and reciprocity, at the cost of either.
edges: mutual`;

/** For each type of source: its usual address, what that address is, and its other settings. */
const SETTINGS = {
  bluesky: {
    url: 'https://public.api.bsky.app',
    about: "Without a url, Waddle reads Bluesky's public API, which needs no account.",
    rest: `# Random accounts are drawn from https://plc.directory. With a url of your own, they are drawn only if you set this,
# and then from that url, which suits a mock.
# draws: true
${EDGES}`,
  },
  mastodon: {
    url: undefined,
    about: 'The server whose local accounts are measured.',
    rest: `${EDGES}
# Some servers show follows only to a logged-in reader. It is left out when the variable is not set.
token: \${MASTODON_TOKEN:-}`,
  },
  github: {
    url: 'https://api.github.com',
    about: 'Without a url, Waddle reads github.com.',
    rest: `${EDGES}
# Set this variable to a personal access token. Without one, GitHub allows 60 requests an hour.
token: \${GITHUB_TOKEN:-}`,
  },
  plain: {
    url: 'http://127.0.0.1:4000',
    about: 'A server of the plain protocol, such as waddle mock.',
    rest: `# Set this if the server offers random accounts, as waddle mock does. Jobs then need no start.
# draws: true
# Sent as a bearer token. It is left out when the variable is not set.
token: \${PLAIN_TOKEN:-}`,
  },
  custom: {
    url: undefined,
    about: 'The root of the API. Change the four settings below to describe it.',
    rest: `# The path of a list. For a directed network, give following and followers instead.
neighbors: /users/{id}/friends?limit={limit}
# Where a reply holds the ids, and how it leads to the next page.
ids: data[].id
paging: { by: cursor, param: cursor, next: next_cursor }
pageSize: 100
# It is left out when the variable is not set.
token: \${API_TOKEN:-}`,
  },
};

export function needsUrl(type: TemplateChoices['type']): boolean {
  return SETTINGS[type].url === undefined;
}

/** A commented configuration with one source. */
export function configTemplate({ type, name, url, contact, rateLimit, draws }: TemplateChoices): string {
  const settings = SETTINGS[type];
  const limit = rateLimit ?? (type === 'custom' ? { requests: 1, perSeconds: 1 } : undefined);
  const { requests, perSeconds } = limit ?? { requests: 5, perSeconds: 1 };
  const usualLimit = type === 'plain' ? 'there is none' : "Waddle keeps just under the platform's own";
  const source = `type: ${type}
# ${settings.about}
${url || type === 'plain' ? '' : '# '}url: ${scalar(url ?? settings.url)}
${draws ? settings.rest.replace('# draws: true', 'draws: true') : settings.rest}
# The most requests to make${type === 'custom' ? '' : `. Without this limit, ${usualLimit}`}.
${limit ? '' : '# '}rateLimit: { requests: ${requests}, perSeconds: ${perSeconds} }`;
  return `# Waddle reads waddle.yaml from the folder in which it is run. Every key is in docs/configuration.md.

# Your address, sent in the User-Agent so that a platform's staff can reach you.
${contact ? `contact: ${scalar(contact)}` : '# contact: you@example.org'}

sources:
  # A job names its source, as in: waddle crawl --source ${name}
  ${scalar(name)}:
${source.replace(/^/gm, '    ')}
`;
}

function scalar(text: string | undefined): string {
  return stringify(text, { lineWidth: 0, blockQuote: false }).trim();
}
