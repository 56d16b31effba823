import { hash } from 'node:crypto';

/** SHA-256 in base64url, for keys made from text of any length and alphabet. */
export function digest(text: string): string {
  return hash('sha256', text, 'base64url');
}
