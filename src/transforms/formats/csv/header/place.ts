/** Where the header is among the first records. */
export interface Place {
  at: number;
  /** What else it could have been, and the setting that says so. */
  doubt?: string;
  /** Whether the header is a title that lacks names for the columns below. */
  isTooNarrow?: boolean;
}
