// Compiles and runs the patterns that schemas give as text.

/** An escape, a POSIX class, a counted repeat, or one character. */
const TOKENS = /\\[pPu]\{[^}]*\}|\\[pP][A-Z]|\\k<[^>]*>|\\c[A-Za-z]|\\[^]|\[:[a-z]+:\]|\{\d+(?:,\d*)?\}|[^]/gu;
/** As in `^(?i)yes$`, which Kubernetes definitions are full of. */
const INLINE_FLAGS = /^(\^?)\(\?([ims]+)\)/;
const SET_ESCAPE = /^\\[dwsp]/i;

/** What would mean something else without the `u` flag, or means something only in another language's patterns. */
const NEEDS_UNICODE = /^\\[pPu]\{|^\\[pP][A-Z]|^\\[hGHKQRX]|^\[:/;

/** Anchors as Perl, Python, Ruby and Go spell them. JavaScript would take them for letters. */
const ANCHORS: Record<string, string | undefined> = { '\\A': '^', '\\Z': '$', '\\z': '$' };
const POSIX_CLASSES: Record<string, string | undefined> = {
  '[:alnum:]': 'A-Za-z\\d',
  '[:alpha:]': 'A-Za-z',
  '[:ascii:]': '\\x00-\\x7f',
  '[:blank:]': ' \\t',
  '[:cntrl:]': '\\x00-\\x1f\\x7f',
  '[:digit:]': '\\d',
  '[:graph:]': '!-~',
  '[:lower:]': 'a-z',
  '[:print:]': ' -~',
  '[:punct:]': '!-/:-@[-`{-~',
  '[:space:]': ' \\t-\\r',
  '[:upper:]': 'A-Z',
  '[:word:]': '\\w',
  '[:xdigit:]': 'A-Fa-f\\d',
};

const literal = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`;

/** The same pattern in the strict spelling that the `u` flag wants. */
function respell(tokens: string[]): string {
  let inClass = false;
  const spelt = tokens.map((token, index) => {
    if (/^\\[pP][A-Z]$/.test(token)) return `${token.slice(0, 2)}{${token[2]}}`;
    if (/^\\[^A-Za-z\d]/.test(token)) return literal(token.slice(1));
    if (!inClass) {
      inClass = token === '[';
      return ANCHORS[token] ?? (/^[\]{}]$/.test(token) ? literal(token) : token);
    }
    inClass = token !== ']';
    const besideSet = [tokens[index - 1], tokens[index + 1] ?? ''].some((each) => SET_ESCAPE.test(each));
    return POSIX_CLASSES[token] ?? (token === '-' && besideSet ? '\\-' : token);
  });
  return spelt.join('');
}

/** Compiles a pattern in Unicode mode, as JSON Schema asks, though it has loose spellings such as `\_` or `[\w-.]`. */
export function toRegExp(source: string): RegExp {
  try {
    return new RegExp(source, 'u');
  } catch {
    const [start = '', anchor = '', flags = ''] = INLINE_FLAGS.exec(source) ?? [];
    const tokens = (anchor + source.slice(start.length)).match(TOKENS) ?? [];
    try {
      return new RegExp(respell(tokens), `u${flags}`);
    } catch (error) {
      if (tokens.some((token) => NEEDS_UNICODE.test(token))) throw error;
      return new RegExp(source);
    }
  }
}

/** Thrown for a text on which a pattern runs out of stack. */
export class TextTooLong extends RangeError {
  constructor(readonly text: string) {
    super('is too long to be matched against its pattern');
  }
}

/** Below this length, it is the caller that has used up the stack. */
const LONG_TEXT = 100_000;

/** `pattern.test(text)`, which says so if the text is too long for it. */
export function matches(pattern: RegExp, text: string): boolean {
  try {
    return pattern.test(text);
  } catch (error) {
    throw text.length > LONG_TEXT ? new TextTooLong(text) : error;
  }
}
