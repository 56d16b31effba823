import { answer, describe, usualVerdict, type Verdict } from '../../http/call.js';
import type { Client, Session } from '../../http/client.js';
import { MalformedReply, member } from '../../http/json.js';
import { encode } from '../../http/links.js';
import { OneAtATime } from '../../http/one-at-a-time.js';
import type { Reply } from '../../http/reply.js';
import type { Headers } from '../../http/sender.js';
import { type FetchContext, SourceRefusedError } from '../../source.js';
import { withoutAt } from '../handles.js';
import { bearer } from '../platform.js';
import type { Login, SavedTokens, Tokens } from './saved-tokens.js';

/** Logins are rationed by the day, so a refused one is not tried again by every request that waited for it. */
const REFUSAL_LASTS_MS = 30_000;

export interface SessionOptions {
  readonly saved: SavedTokens | undefined;
  /** Whether the server is only the usual one, and not one that the configuration names. */
  readonly isHostAssumed: boolean;
}

/** One session for all processes and their successors, refreshed when it runs out. Logging in is the last resort. */
export class BlueskySession implements Session {
  private readonly line = new OneAtATime();
  private current: { readonly tokens: Tokens; readonly headers: Headers } | undefined;
  /** The access token that last stopped working. */
  private spent: string | undefined;
  private readonly restored = new WeakSet<Headers>();
  private refusal: { error: SourceRefusedError; untilMs: number } | undefined;

  constructor(
    private readonly xrpc: string,
    private readonly login: Login,
    private readonly options: SessionOptions,
  ) {}

  headers(client: Client, caller: FetchContext): Promise<Headers> {
    return this.line.run(caller, async (context) => {
      if (this.current) return this.current.headers;
      return (await this.restore()) ?? this.adopt(await this.logIn(client, context));
    });
  }

  isRestored(headers: Headers): boolean {
    return this.restored.has(headers);
  }

  renew(expired: Headers, client: Client, caller: FetchContext): Promise<void> {
    return this.line.run(caller, async (context) => {
      if (this.current?.headers !== expired) return;
      const { accessJwt, refreshJwt } = this.current.tokens;
      this.spent = accessJwt;
      // Another process may have refreshed the session, which retires this refresh token.
      if (await this.restore()) return;
      const path = `${this.xrpc}/com.atproto.server.refreshSession`;
      const read = (reply: Reply): Verdict<Tokens | undefined> =>
        isRejection(reply) ? answer(undefined) : readTokens(reply);
      const post = { headers: bearer(refreshJwt) };
      const tokens = await client.ask({ route: 'session', path, post, read }, context);
      if (tokens) await this.adopt(tokens);
      else this.current = undefined;
    });
  }

  private async restore(): Promise<Headers | undefined> {
    const tokens = await this.options.saved?.read();
    if (!tokens || tokens.accessJwt === this.spent) return undefined;
    this.current = { tokens, headers: bearer(tokens.accessJwt) };
    this.restored.add(this.current.headers);
    return this.current.headers;
  }

  private async adopt(tokens: Tokens): Promise<Headers> {
    const headers = bearer(tokens.accessJwt);
    this.current = { tokens, headers };
    await this.options.saved?.write(tokens);
    return headers;
  }

  private async logIn(client: Client, context: FetchContext): Promise<Tokens> {
    if (this.refusal && Date.now() < this.refusal.untilMs) throw this.refusal.error;
    const path = `${this.xrpc}/com.atproto.server.createSession`;
    const post = { headers: { 'content-type': 'application/json' }, body: () => JSON.stringify(this.login) };
    try {
      if (this.options.isHostAssumed) await this.checkHost(client, context);
      return await client.ask({ route: 'session', quota: 'logins', path, post, read: readTokens }, context);
    } catch (error) {
      if (error instanceof SourceRefusedError)
        this.refusal = { error, untilMs: Date.now() + REFUSAL_LASTS_MS };
      throw error;
    }
  }

  /** Keeps the password of an account on another PDS from this one. Nobody can tell where an email address belongs. */
  private async checkHost(client: Client, context: FetchContext): Promise<void> {
    const account = withoutAt(this.login.identifier).toLowerCase();
    if (account.includes('@') || account.endsWith('.bsky.social')) return;
    const path = `${this.xrpc}/com.atproto.repo.describeRepo?repo=${encode(account)}`;
    const read = (reply: Reply): Verdict<null> => {
      if (reply.status === 200 && member(reply.json, 'did')) return answer(null);
      if (reply.status !== 400) return usualVerdict(reply);
      const detail = `Bluesky does not host ${account}, so its password was not sent: set "url" to its own PDS`;
      return { kind: 'refused', detail };
    };
    await client.ask({ route: 'session', path, isAnonymous: true, read }, context);
  }
}

function isRejection(reply: Reply): boolean {
  return reply.status === 400 || reply.status === 401;
}

function readTokens(reply: Reply): Verdict<Tokens> {
  if (member(reply.json, 'error') === 'AuthFactorTokenRequired') {
    const cure = "use an app password, made in the account's privacy and security settings";
    return { kind: 'refused', detail: `the login wants a second factor, so ${cure}` };
  }
  if (isRejection(reply)) return { kind: 'refused', detail: `login failed, ${describe(reply)}` };
  if (reply.status !== 200) return usualVerdict(reply);
  const [accessJwt, refreshJwt] = ['accessJwt', 'refreshJwt'].map((name) => {
    const token = member(reply.json, name);
    if (typeof token !== 'string' || !/^[!-~]+$/.test(token)) throw new MalformedReply('there is no session');
    return token;
  });
  return answer({ accessJwt, refreshJwt });
}
