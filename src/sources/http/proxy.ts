type Environment = Readonly<Record<string, string | undefined>>;

const LOCAL_HTTP = /^http:\/\/(localhost|127(\.\d+){3}|\[::1\])(:|$)/;

/** The proxies that the environment names, or null when this origin is reached directly. */
export function proxiesFor(
  origin: string,
  environment: Environment,
): { httpProxy: string; httpsProxy: string } | null {
  if (LOCAL_HTTP.test(origin)) return null;
  const httpProxy = proxyIn('HTTP_PROXY', environment);
  const httpsProxy = proxyIn('HTTPS_PROXY', environment);
  return httpProxy || httpsProxy ? { httpProxy, httpsProxy } : null;
}

/** As curl reads it: under either case of the name, and with or without its scheme. */
function proxyIn(name: string, environment: Environment): string {
  const value = (environment[name.toLowerCase()] || environment[name] || '').trim();
  if (value === '') return '';
  const url = value.includes('://') ? value : `http://${value}`;
  // The value is not shown, since it may hold a password.
  if (!URL.canParse(url)) throw new Error(`${name} is not a URL. Write it as http://HOST:PORT.`);
  return url;
}
