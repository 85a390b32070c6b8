/** What may go into a command as one token: nothing that the router's CLI reads as a separator, a quote or a key. */
export const namePattern = "^[A-Za-z0-9_][A-Za-z0-9_.:+/@-]*$";

/** A dot separates the flows of an HQoS path. */
export const flowNamePattern = "^[A-Za-z0-9_][A-Za-z0-9_:+/@-]*$";

/** A host name or an IP address. A URL is refused, since it could carry a password into Pulumi's state. */
export const hostPattern =
  "^(?:[A-Za-z0-9_][A-Za-z0-9_.-]*|[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f.:]*(?:%[A-Za-z0-9_.-]+)?)$";
