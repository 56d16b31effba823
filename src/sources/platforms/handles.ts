/** The host and the path's segments of a profile URL as people paste it, with or without its scheme. */
export function profileUrl(handle: string): { host: string; segments: string[] } | null {
  const text = /^https?:\/\//i.test(handle) ? handle : `https://${handle}`;
  if (!/^[^./].*\//.test(handle) || !URL.canParse(text)) return null;
  const { host, pathname } = new URL(text);
  try {
    return { host, segments: pathname.split('/').filter(Boolean).map(decodeURIComponent) };
  } catch {
    return null;
  }
}

export function withoutAt(handle: string): string {
  return handle.replace(/^@/, '');
}
