// Type names for the common formats of text.
import * as t from 'io-ts';
import { formatTest } from './format-tests.js';

function formatType(name: string, format: string): t.Type<string> {
  // A refinement is a type that constraints can narrow and that `coerce` leaves alone. The exporters read `jsonSchema`.
  return Object.assign(t.refinement(t.string, formatTest(format)!, name), { jsonSchema: { type: 'string', format } });
}

/**
 * Strings in a format, for a schema's `types`. Each is also an io-ts codec.
 *
 * @example
 * const User = makeClass({ types: formatTypes, rw: { email: 'Email', sites: 'Url[]' } });
 */
export const formatTypes = Object.freeze({
  /** `ada@example.com` */
  Email: formatType('Email', 'email'),
  /** Any URI with a scheme: `http://localhost:8080`, `mailto:ada@example.com`. */
  Url: formatType('Url', 'uri'),
  /** `123e4567-e89b-12d3-a456-426614174000` */
  Uuid: formatType('Uuid', 'uuid'),
  /** `example.com` */
  Hostname: formatType('Hostname', 'hostname'),
  /** `192.0.2.1` */
  Ipv4: formatType('Ipv4', 'ipv4'),
  /** `2001:db8::1` */
  Ipv6: formatType('Ipv6', 'ipv6'),
  /** `2024-02-29` */
  IsoDate: formatType('IsoDate', 'date'),
  /** `2024-02-29T12:00:00Z`, always with a zone. */
  IsoDateTime: formatType('IsoDateTime', 'date-time'),
});
