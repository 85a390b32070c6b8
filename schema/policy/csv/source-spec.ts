/** A heading in the file, or `false` if no column is to be read for that key. */
export type OptionalHeading = string | false;

/** The file's own headings. A key that is left out goes by its name. */
export interface ServiceColumnsSpec {
  /** The heading of the service's id. */
  id?: string;
  /** The heading of the device's name. */
  device?: string;
  /** The heading of the port or LAG. */
  port?: string;
  /** The heading of the tariff's name. */
  tariff?: string;
  /** The heading of the VLAN. With `false`, every service has its whole port. */
  vlan?: OptionalHeading;
  /** The heading of the inner tag. */
  innerVlan?: OptionalHeading;
  /** The heading of the I-SID. */
  isid?: OptionalHeading;
  /** The heading of the customer's name. */
  customer?: OptionalHeading;
  /** The heading of the HQoS group. */
  group?: OptionalHeading;
  /** The heading of the description. */
  description?: OptionalHeading;
  /** The heading of the temporary tariff. */
  temporaryTariff?: OptionalHeading;
  /** The heading of the temporary tariff's end. */
  temporaryUntil?: OptionalHeading;
}

/** A CSV file with one service in each row. */
export interface ServiceSourceSpec {
  /**
   * The file. A relative path starts at the policy file.
   * @minLength 1
   * @examples ["billing.csv", "circuits.csv"]
   */
  csv: string;
  /** The file's own headings, by the keys of a service and `id`. Any other key goes by its name. */
  columns?: ServiceColumnsSpec;
  /** Reads only the rows that have this value, or one of these, under each heading. Case and spaces do not matter. */
  where?: Record<string, string | string[]>;
  /** What stands between the cells. By default, the header shows it. */
  separator?: "," | ";" | "|" | "tab";
  /**
   * The encoding of a file that is not in UTF-8, UTF-16 or Windows-1252.
   * @examples ["windows-1251", "shift_jis"]
   */
  encoding?: string;
  /** How to read a date such as `04/03/2027`. */
  dateOrder?: "day-first" | "month-first";
  /** Whether the file may have no service. Otherwise that is an error, since a failed export looks the same. */
  allowEmpty?: boolean;
}
