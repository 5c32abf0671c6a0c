// The drafts and dialects of JSON Schema, and which keywords each ignores.

/** The drafts of JSON Schema that are understood, oldest first. */
export const DRAFTS = ['4', '6', '7', '2019-09', '2020-12'] as const;

/** A draft of JSON Schema. */
export type Draft = (typeof DRAFTS)[number];

/** How one schema resource is read. */
export interface Dialect {
  draft: Draft;
  /** Keywords that mean nothing here. */
  ignored: ReadonlySet<string>;
  /** The version of the OpenAPI document that the schema belongs to. */
  openApi?: '2.0' | '3.0' | '3.1';
  /** A vocabulary that the meta-schema requires, and that is not understood. */
  unknownVocabulary?: string;
}

const SINCE_2020 = ['prefixItems', '$dynamicRef', '$dynamicAnchor'];
const SINCE_2019 = [
  'dependentRequired',
  'dependentSchemas',
  'minContains',
  'maxContains',
  'unevaluatedItems',
  'unevaluatedProperties',
  '$recursiveRef',
  '$recursiveAnchor',
];

const VOCABULARIES = {
  applicator: `allOf anyOf oneOf not if then else dependentSchemas properties patternProperties additionalProperties
    propertyNames prefixItems items additionalItems contains`,
  validation: `type enum const multipleOf minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength pattern
    minItems maxItems uniqueItems minContains maxContains minProperties maxProperties required dependentRequired`,
  unevaluated: 'unevaluatedItems unevaluatedProperties',
};

const KNOWN_VOCABULARY =
  /^https:\/\/(json-schema\.org\/draft\/(2019-09|2020-12)\/vocab\/(core|applicator|unevaluated|validation|meta-data|content|format(-annotation|-assertion)?)|spec\.openapis\.org\/oas\/3\.\d\/vocab\/base)$/;

/** Whether the first draft is the older. */
export function isBefore(draft: Draft, other: Draft): boolean {
  return DRAFTS.indexOf(draft) < DRAFTS.indexOf(other);
}

/** The `$schema` that names a draft. */
export function uriOf(draft: Draft): string {
  return isBefore(draft, '2019-09')
    ? `http://json-schema.org/draft-0${draft}/schema#`
    : `https://json-schema.org/draft/${draft}/schema`;
}

/** The draft that a `$schema` names, however it is spelled: http or https, with or without `#`. */
export function draftNamed(uri: string): Draft | undefined {
  const match = /^https?:\/\/(?:www\.)?json-schema\.org\/draft(?:-0?(\d)|\/([\d-]+))(?:\/schema)?[/#]*$/.exec(uri);
  return DRAFTS.find((draft) => draft === (match?.[1] ?? match?.[2]));
}

/**
 * A draft, narrowed to the vocabularies that a custom meta-schema lists. Drafts 4 and 6 take draft 7's keywords,
 * because published schemas use `const` and `if` under an older `$schema` and are tested with them in force.
 */
export function dialectOf(draft: Draft, vocabularies?: Record<string, unknown>): Dialect {
  const listed = vocabularies && Object.keys(vocabularies);
  const ignored = [
    ...(isBefore(draft, '2020-12') ? SINCE_2020 : []),
    ...(isBefore(draft, '2019-09') ? SINCE_2019 : []),
  ];
  for (const [name, keywords] of Object.entries(VOCABULARIES)) {
    const home = name === 'unevaluated' && draft === '2019-09' ? 'applicator' : name;
    if (listed?.every((uri) => !uri.endsWith(`/vocab/${home}`))) ignored.push(...keywords.split(/\s+/));
  }
  const unknownVocabulary = listed?.find((uri) => vocabularies?.[uri] === true && !KNOWN_VOCABULARY.test(uri));
  return { draft, ignored: new Set(ignored), unknownVocabulary };
}

/** How the schemas of an OpenAPI document are read. */
export function openApiDialect(openApi: Dialect['openApi'], draft?: Draft): Dialect {
  return { ...dialectOf(draft ?? (openApi === '3.1' ? '2020-12' : '7')), openApi };
}
