/**
 * Parses a type name. The result is a union with one member for each branch: `{ name }`, `{ literal }`, `{ array }`,
 * `{ record }` or `{ mistake }`. Every step is a tail call, so a long union does not reach the compiler's depth limit.
 */
export type Parse<Text extends string> = BeforeTerm<Text, never, []>;

type Space = ' ' | '\t' | '\n' | '\r';
type Quote = "'" | '"';
type Punctuation = '|' | '[' | ']' | '(' | ')' | '<' | '>' | ',';
type Trim<Text> = Text extends `${Space}${infer Rest}` ? Trim<Rest> : Text;

/** An open bracket: the word before it, the character that closes it, and the branches that came before it. */
type Frame = [word: string, closer: string, branches: unknown];

type Malformed = { mistake: 'a well-formed type name' };

type BeforeTerm<Text, Branches, Open extends Frame[]> =
  Trim<Text> extends `${infer First}${infer Rest}`
    ? First extends '('
      ? BeforeTerm<Rest, never, [['', ')', Branches], ...Open]>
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
    : BeforeTerm<Rest, never, [[Word, ']', Branches], ...Open]>
  : [Word, Text] extends ['Record', `<${infer Key},${infer Rest}`]
    ? Parse<Key> extends { name: 'string' | 'Str' }
      ? BeforeTerm<Rest, never, [[Word, '>', Branches], ...Open]>
      : Malformed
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
        : Open extends [[infer Word, First, infer Outer], ...infer StillOpen extends Frame[]]
          ? AfterTerm<Rest, Close<Word, Branches | Term>, Outer, StillOpen>
          : Malformed
    : Open extends []
      ? Branches | Term
      : Malformed;

type Close<Word, Inner> = Word extends 'ArrayRef'
  ? { array: Inner }
  : Word extends 'HashRef' | 'Record'
    ? { record: Inner }
    : Word extends 'Maybe'
      ? Inner | { literal: null }
      : Inner;
