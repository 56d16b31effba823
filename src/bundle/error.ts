/** Why a bundle is refused. */
export class BundleError extends Error {
  override readonly name = 'BundleError';

  constructor(
    readonly code: 'bundle-damaged' | 'bundle-too-large' | 'bundle-newer-format' | 'not-a-bundle',
    message: string,
  ) {
    super(message);
  }
}

export function damaged(cause: string): BundleError {
  return new BundleError('bundle-damaged', `The bundle is damaged: ${cause}. Copy or export it again.`);
}

export function tooLarge(cause: string): BundleError {
  return new BundleError('bundle-too-large', `The bundle is too large: ${cause}.`);
}

export function newerFormat(what: string): BundleError {
  const message = `The bundle was written by a later version of Waddle: ${what}. Upgrade Waddle to read it.`;
  return new BundleError('bundle-newer-format', message);
}

export function notABundle(): BundleError {
  const message =
    'This is not a bundle. A bundle is the .tar.gz file that `waddle export JOB bundle` writes.';
  return new BundleError('not-a-bundle', message);
}
