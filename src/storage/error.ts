/**
 * `unavailable` passes by itself, and a write that met it may or may not have been made. `full` lasts until
 * someone makes room. `refused` means that this storage cannot be opened at all.
 */
export type StorageFault = 'unavailable' | 'full' | 'refused';

export class StorageError extends Error {
  override readonly name = 'StorageError';

  constructor(
    readonly fault: StorageFault,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function isFault(error: unknown, fault: StorageFault): error is StorageError {
  return error instanceof StorageError && error.fault === fault;
}
