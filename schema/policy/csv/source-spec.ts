/** A CSV file with one service in each row. */
export interface ServiceSourceSpec {
  /**
   * The file. A relative path starts at the policy file.
   * @minLength 1
   * @examples ["billing.csv", "circuits.csv"]
   */
  csv: string;
  /** The file's own headings, by the keys of a service and `id`. Any other key goes by its name. */
  columns?: Record<string, string>;
}
