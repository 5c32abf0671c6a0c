// Reads the members of a class from its source text. It is no parser: it only tells the top level of the class's body
// from what is inside brackets, strings, comments and regular expressions.

const CODE =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\[^]|[^\\"\n])*"|'(?:\\[^]|[^\\'\n])*'|(?=\/)(?<=(?:[=(,:;!&|?{}[>]|\breturn)\s*)\/(?:\\.|\[(?:\\.|[^\\\]\n])*\]|[^\\/[\n])+\/|[\w$]+|\s+|[^]/y;
const TEMPLATE = /(?:\\[^]|\$(?!\{)|[^\\`$])+|\$\{|`/y;

/** A name that starts a member and is followed by an initialiser or by nothing. */
const FIELD =
  /(?=[\p{L}\d_$"'[])(?<=(?:^|[;}]|[\p{L}\d_$)\]"'`][ \t\r]*\n)\s*)(?<!\b(?:static|get|set)\s*)(?:\[?["']([^"']+)["']\]?|([\p{L}\d_$]+))(?=\s*(?:=(?![=>])|;|$)|[ \t\r]*\n\s*[\p{L}_$#"'*[])/gu;

/** What compilers write for a class field when they target older JavaScript. */
const COMPILED_FIELD =
  /^[ \t]*(?:_*publicField|_define_?[pP]roperty|Object\.defineProperty)\d*\(this,\s*["']([^"']+)["']/gm;

/** People pass `...args` on too, so that counts only with a compiler's own name, or before a call of its helper. */
const COMPILED_CONSTRUCTOR =
  /^constructor\((\.\.\.[\w$]+)?\)\s*\{\s*super\(\.\.\.(arguments|_args|[\w$]+\)[;,]\s*([\w$]+|Object\.defineProperty|\(0, ?[\w$.]+\))\(\s*this,)/;

/** The source with all but the top level of the class's body turned to spaces, or `undefined` if it cannot be read. */
function topLevel(source: string): string | undefined {
  const open: string[] = [];
  let body = '';
  for (let index = 0; index < source.length;) {
    const inTemplate = open.at(-1) === '`';
    const reader = inTemplate ? TEMPLATE : CODE;
    reader.lastIndex = index;
    const [token] = reader.exec(source) ?? [];
    if (token === undefined) return undefined;
    index += token.length;
    const closes = inTemplate ? token === '`' : token.length === 1 && ')]}'.includes(token);
    if (closes && !open.pop()) return undefined;
    // A computed name that is a plain string is that name.
    const atTop =
      open[0] === '{' && (open.length === 1 || (open.length === 2 && open[1] === '[' && /^["']/.test(token)));
    const hidden = !atTop || /^\/[/*]/.test(token) ? /[^\r\n]/g : /^["'/]./.test(token) && /[;}=]/g;
    body += hidden ? token.replace(hidden, ' ') : token;
    const opens = inTemplate ? token === '${' : token.length === 1 && '([{`'.includes(token);
    // The body is the last braces at the top; any before it belong to the `extends` clause.
    if (opens && open.push(token) === 1) body = ' '.repeat(index);
  }
  return open.length === 0 ? body : undefined;
}

/** The names of the class's fields, as far as its text shows them. */
export function classFieldNames(source: string): string[] {
  const found = [...(topLevel(source) ?? '').matchAll(FIELD), ...source.matchAll(COMPILED_FIELD)];
  return found.map(([, quoted, bare]) => quoted ?? bare);
}

/** The text of each member, without the `extends` clause. If the text cannot be read, all of it. */
export function membersOf(source: string): string[] {
  const found = topLevel(source)?.matchAll(/\S[^;}]*/g);
  return found ? Array.from(found, ({ index, 0: { length } }) => source.slice(index, index + length)) : [source];
}

/** Where the class's own constructor starts and ends. If the text cannot be read, every place where it might start. */
export function constructorRanges(source: string): [start: number, end: number][] {
  const found = (topLevel(source) ?? source).matchAll(/(?<![.\w$])['"]?constructor\b['"]?\s*[(/](\s*\)\s*\{\s*\})?/g);
  return Array.from(found, ({ index, 0: text, 1: rest }) => [index, rest ? index + text.length : source.length]);
}

/** Whether the user wrote the class a constructor, as opposed to a compiler that needed a place for its fields. */
export function hasWrittenConstructor(source: string): boolean {
  return constructorRanges(source).some(([start]) => !COMPILED_CONSTRUCTOR.test(source.slice(start)));
}

/** Whether the class may have a field that `classFieldNames` misses: a minified one, or one with a computed name. */
export function mayHaveOtherFields(source: string): boolean {
  return /\(\s*this,\s*([/"'`]|[\w$]+,)|\]\s*=(?!=)/.test(source);
}

export function sourceOf(type: object): string {
  return Function.prototype.toString.call(type);
}
