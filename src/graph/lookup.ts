/** An account's stable id on its source. Always a string, however the platform sends it. */
export type AccountId = string;

export type UnreadableReason = 'private' | 'gone' | 'too-large' | 'opted-out' | 'broken';

/** What a source says of one account. A list is whole or absent, and unreadable is not empty. */
export type Lookup =
  | { readonly kind: 'listed'; readonly neighbors: readonly AccountId[] }
  | { readonly kind: 'unreadable'; readonly reason: UnreadableReason };
