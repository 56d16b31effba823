type Environment = Readonly<Record<string, string | undefined>>;

/** A proxy, and the environment variable that names it. Messages show the variable, as the URL may hold a password. */
export interface NamedProxy {
  readonly variable: string;
  readonly url: string;
}

const LOCAL_HTTP = /^http:\/\/(localhost|127(\.\d+){3}|\[::1\])(:|$)/;
const SCHEMES = ['http:', 'https:', 'socks:', 'socks5:'];

/** The proxy that the environment names for an origin, or null. `NO_PROXY` is left to the HTTP client. */
export function proxiesFor(origin: string, environment: Environment): NamedProxy | null {
  if (LOCAL_HTTP.test(origin)) return null;
  const secure = origin.startsWith('https:') ? proxyIn('HTTPS_PROXY', environment) : null;
  return secure ?? proxyIn('HTTP_PROXY', environment);
}

/** As curl reads it: under either case of the name, and with or without its scheme. */
function proxyIn(name: string, environment: Environment): NamedProxy | null {
  const variable = environment[name.toLowerCase()] ? name.toLowerCase() : name;
  const value = environment[variable]?.trim();
  if (!value) return null;
  // The `h` asks that the proxy resolve host names, which the client always has it do.
  const url = value.includes('://') ? value.replace(/^socks5h:/i, 'socks5:') : `http://${value}`;
  if (!URL.canParse(url)) throw new Error(`${variable} is not a URL. Write it as http://HOST:PORT.`);
  const { protocol, username, password } = new URL(url);
  if (!SCHEMES.includes(protocol))
    throw new Error(`${variable} must begin with http://, https://, socks5:// or socks5h://.`);
  try {
    decodeURIComponent(`${username}:${password}`);
  } catch {
    throw new Error(`${variable} has a bare % in its user name or password. Write it as %25.`);
  }
  return { variable, url };
}
