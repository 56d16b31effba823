export const TABLE_NAMES = [
  'motifs',
  'triads',
  'degrees',
  'network',
  'groups',
  'mixing',
  'warnings',
] as const;
export type TableName = (typeof TABLE_NAMES)[number];
