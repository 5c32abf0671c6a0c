// Drives the `yaml` library from a text to each document's nodes, within the limits on depth, time and memory.
import { Composer, Lexer, Parser, type CST, type Document } from 'yaml';
import { MAX_DEPTH } from '../../limits.js';
import { heapWatch, needRoom } from '../heap.js';
import { occurrences, TOO_DEEP, type Source } from '../source.js';

const OPTIONS = { schema: 'core', resolveKnownTags: false, uniqueKeys: false, intAsBigInt: true };
const NO_LOGS = { LOG_TOKENS: { value: '' }, LOG_STREAM: { value: '' } };
const SIMPLY_QUOTED = /^"[^"'\\\n]*"$/;
const LONGEST_BLANK_RUN = 64;

/** What the library takes, in bytes: for a node, a block scalar's line, and each piece that it joins a text from. */
const COST = { node: 200, line: 200, piece: 32 };
const LARGE = 2 ** 18;

/** Runs work that parses YAML. The library prints every token, secrets too, if the environment has one of two common names. */
export function quietly<T>(work: () => T): T {
  const { env } = process;
  process.env = Object.create(env, NO_LOGS);
  try {
    return work();
  } finally {
    process.env = env;
  }
}

/** The parser's tokens, up to its first error. It is fed by hand, so that it can be stopped within a document. */
function* tokens(source: Source): Generator<CST.Token> {
  const parser = new Parser();
  const watch = heapWatch(source.file);
  let blanks = 0;
  for (const lexeme of new Lexer().lex(source.text)) {
    watch();
    blanks = lexeme === '\n' ? blanks + 1 : lexeme[0] === ' ' || lexeme[0] === '\t' ? blanks : 0;
    // At each indented comment the parser goes through the blank lines before the first comment, so it is given an early one.
    if (blanks === LONGEST_BLANK_RUN && lexeme === '\n') {
      yield* parser.next('#');
      parser.offset--;
    }
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === 'error') return;
    }
    // Besides the open collections, the stack holds the document and a scalar.
    if (parser.stack.length > MAX_DEPTH + 2) throw source.error(parser.stack[MAX_DEPTH + 1].offset, TOO_DEEP);
  }
  yield* parser.end();
}

/** The steps of a generator that parses YAML, each taken quietly. */
function* eachQuietly<T>(steps: Generator<T>): Generator<T> {
  for (let next; !(next = quietly(() => steps.next())).done;) yield next.value;
}

/** The parser's tokens. After 63 blank lines in a row they have a comment, `#`, that the text has not. */
export function yamlTokens(source: Source): Iterable<CST.Token> {
  return eachQuietly(tokens(source));
}

function scalarCost(token: CST.Token | null | undefined): number {
  if (!token || !('source' in token)) return 0;
  const { type, source } = token;
  const lines = occurrences(source, '\n');
  if (type === 'double-quoted-scalar') return source.length * COST.piece;
  if (type === 'block-scalar') return lines * COST.line;
  // A line is three pieces, or fewer if it is short.
  return (Math.min(3 * lines, source.length / 3) + occurrences(source, "''")) * COST.piece;
}

/**
 * Readies a token for the composer, and gives about the bytes that its nodes will take. Tokens take more than nodes,
 * so a large collection lets go of each item once it is composed, and asks for the room for the next.
 */
function prepare(token: CST.Token | null | undefined, ask: (bytes: number) => void): number {
  if (token?.type === 'double-quoted-scalar' && SIMPLY_QUOTED.test(token.source)) {
    // It reads the same so, and in one piece.
    Object.assign(token, { type: 'single-quoted-scalar', source: `'${token.source.slice(1, -1)}'` });
  }
  if (!token || !('items' in token)) return scalarCost(token);
  let cost = 0;
  for (const { key, value } of token.items) cost += COST.node + prepare(key, ask) + prepare(value, ask);
  if (cost < LARGE) return cost;
  token.items = new Proxy<CST.CollectionItem[]>(token.items, {
    get(items, property) {
      const index = typeof property === 'string' ? Number(property) : NaN;
      if (index > 0) items[index - 1] = { start: [] };
      if (index >= 0) ask(scalarCost(items[index].key) + scalarCost(items[index].value));
      return Reflect.get(items, property);
    },
  }) as typeof token.items; // Items are taken out, and none of another kind is put in.
  return cost;
}

function* compose(source: Source): Generator<Document.Parsed> {
  const composer = new Composer(OPTIONS);
  // The composer reports whatever is thrown inside it as a further error, at each level.
  let first: unknown;
  // Its own handler makes an Error, stack and all, of every later error and of every unknown tag.
  const onError = (at: number | number[] | CST.Token, _: string, message: string, warning?: boolean): void => {
    if (warning) return;
    const offset = typeof at === 'number' ? at : Array.isArray(at) ? at[0] : at.offset;
    throw (first ??= source.syntaxError(source.position(offset), message));
  };
  Object.assign(composer, { onError });
  const ask = (bytes: number): void => {
    try {
      needRoom(source.file, bytes);
    } catch (error) {
      throw (first = error);
    }
  };
  try {
    for (const token of tokens(source)) {
      if (token.type === 'document' && prepare(token.value, ask) >= LARGE) ask(scalarCost(token.value));
      if (token.type !== 'comment' && token.type !== 'newline') yield* composer.next(token);
    }
  } catch (error) {
    // The composer holds each document back until the next is whole.
    yield* composer.end();
    throw error;
  }
  yield* composer.end(true, source.text.length);
}

/** Each document's nodes, up to the first syntax error. */
export function* yamlNodes(source: Source): Generator<Document.Parsed> {
  for (const document of eachQuietly(compose(source))) {
    const [error] = document.errors;
    if (error) throw source.syntaxError(source.position(error.pos[0]), error.message);
    yield document;
  }
}
