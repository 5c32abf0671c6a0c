/**
 * Parses a type name. The result is a union with one member for each branch: `{ name }`, `{ literal }`, `{ array }`,
 * `{ record }`, `{ set }`, `{ map }`, `{ tuple }` or `{ mistake }`. Every step is a tail call, so a long union does not
 * reach the compiler's depth limit.
 */
export type Parse<Text extends string> = BeforeTerm<Text, never, []>;

/** The plain names that a type name mentions. */
export type NamesIn<Text extends string> = string extends Text ? never : NamesAmong<Parse<Text>>;

type NamesAmong<Branch> = Branch extends { name: infer Name }
  ? Name
  : Branch extends unknown[]
    ? NamesAmong<Branch[number]>
    : Branch extends object
      ? NamesAmong<Branch[keyof Branch]>
      : never;

type Space = ' ' | '\t' | '\n' | '\r';
type Quote = "'" | '"';
type Punctuation = '|' | '[' | ']' | '(' | ')' | '<' | '>' | ',';
type Trim<Text> = Text extends `${Space}${infer Rest}` ? Trim<Rest> : Text;

/** An open bracket: the word before it, its closer, the branches before it, and the parameters that it has so far. */
type Frame = [word: string, closer: string, branches: unknown, parameters: unknown[]];

type Malformed = { mistake: 'a well-formed type name' };

type BeforeTerm<Text, Branches, Open extends Frame[]> =
  Trim<Text> extends `${infer First}${infer Rest}`
    ? First extends '(' | '['
      ? BeforeTerm<Rest, never, [[First, First extends '(' ? ')' : ']', Branches, []], ...Open]>
      : First extends Quote
        ? Rest extends `${infer Literal}${First}${infer After}`
          ? AfterTerm<After, { literal: Literal }, Branches, Open>
          : Malformed
        : First extends Punctuation
          ? Malformed
          : ReadWord<Rest, First> extends [infer Word extends string, infer After]
            ? AfterWord<Trim<After>, Word, Branches, Open>
            : never
    : Malformed;

type ReadWord<Text, Word extends string> = Text extends `${infer First}${infer Rest}`
  ? First extends Space | Punctuation
    ? [Word, Text]
    : ReadWord<Rest, `${Word}${First}`>
  : [Word, Text];

type AfterWord<Text, Word extends string, Branches, Open extends Frame[]> = [Word, Text] extends [
  'ArrayRef' | 'HashRef' | 'Maybe',
  `[${infer Rest}`,
]
  ? Trim<Rest> extends `]${string}`
    ? AfterTerm<Text, Atom<Word>, Branches, Open>
    : BeforeTerm<Rest, never, [[Word, ']', Branches, []], ...Open]>
  : [Word, Text] extends ['Record' | 'Array' | 'Set' | 'Map', `<${infer Rest}`]
    ? BeforeTerm<Rest, never, [[Word, '>', Branches, []], ...Open]>
    : AfterTerm<Text, Atom<Word>, Branches, Open>;

type Atom<Word> = Word extends `${infer Literal extends number}`
  ? { literal: Literal }
  : Word extends `${infer Literal extends boolean}`
    ? { literal: Literal }
    : { name: Word };

type AfterTerm<Text, Term, Branches, Open extends Frame[]> =
  Trim<Text> extends `${infer First}${infer Rest}`
    ? First extends '|'
      ? BeforeTerm<Rest, Branches | Term, Open>
      : [First, Trim<Rest>] extends ['[', `]${infer After}`]
        ? AfterTerm<After, { array: Term }, Branches, Open>
        : Open extends [
              [infer Word extends string, infer Closer extends string, infer Outer, infer Before extends unknown[]],
              ...infer StillOpen extends Frame[],
            ]
          ? First extends Closer
            ? AfterTerm<Rest, Close<Word, [...Before, Branches | Term]>, Outer, StillOpen>
            : First extends ','
              ? BeforeTerm<Rest, never, [[Word, Closer, Outer, [...Before, Branches | Term]], ...StillOpen]>
              : Malformed
          : Malformed
    : Open extends []
      ? Branches | Term
      : Malformed;

type Close<Word, Parameters> = Word extends '['
  ? { tuple: Parameters }
  : Word extends 'Map' | 'Record'
    ? Parameters extends [infer Key, infer Item]
      ? Word extends 'Map'
        ? { map: Parameters }
        : [Key] extends [{ name: 'string' | 'Str' }]
          ? { record: Item }
          : Malformed
      : Malformed
    : Parameters extends [infer Inner]
      ? Word extends 'ArrayRef' | 'Array'
        ? { array: Inner }
        : Word extends 'HashRef'
          ? { record: Inner }
          : Word extends 'Set'
            ? { set: Inner }
            : Word extends 'Maybe'
              ? Inner | { literal: null }
              : Inner
      : Malformed;
