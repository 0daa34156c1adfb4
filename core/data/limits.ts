// Stated limits, well above real use. Each is checked before the memory that it guards is taken.
export const MOST = {
  /** Non-empty ones, with all totals. */
  cells: 20_000_000,
  /** Of one table. A single record is in 2 to this power of cells. */
  dimensions: 16,
  /** Linked tables, times their variables' groupings. */
  plainTables: 200,
  levels: 50,
  lineCharacters: 16_000_000,
  jobCharacters: 100_000_000,
  /** A workbook or a Parquet file, which is held in memory. */
  packedBytes: 1_000_000_000,
  workbookBytes: 500_000_000,
  /** Rows times columns, blanks included. */
  workbookValues: 50_000_000,
  parquetValues: 200_000_000,
} as const;
