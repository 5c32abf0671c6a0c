// Finds a class's fields in its source text. They are defined only after the base constructor has returned, and with
// no Proxy nothing sees that happen, so the text is the one place where they show before an instance is in use.

const NOISE =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\[^]|[^\\"\n])*"|'(?:\\[^]|[^\\'\n])*'|(?<=[=(,:;!&|?{[]\s*|\breturn\s*)\/(?:\\.|\[(?:\\.|[^\\\]\n])*\]|[^\\/[\n])+\//g;

/** A name that starts a member and is followed by an initialiser or by nothing. */
const FIELD =
  /(?<=(?:^|[;}]|[\p{L}\d_$)\]"`][ \t\r]*\n)\s*)(?<!\b(?:static|get|set)\s*)"?([\p{L}\d_$]+)"?(?=\s*(?:=(?![=>])|;|$)|[ \t\r]*\n\s*[\p{L}_$#"])/gu;

/** What compilers write for a class field when they target older JavaScript. */
const COMPILED_FIELD = /(?:_publicField|\b_define_?[pP]roperty|Object\.defineProperty)\d*\(this,\s*["']([^"']+)["']/g;

/** The text at the top level of the class's body, with every bracket's inside removed. Empty if it cannot be read. */
function topLevel(source: string): string {
  const text = source.replace(NOISE, (noise) =>
    /^\/[/*]/.test(noise) ? ' ' : /^.[\p{L}\d_$]+.$/u.test(noise) ? `"${noise.slice(1, -1)}"` : '"0"',
  );
  const open: string[] = [];
  let body = '';
  // A computed name that is a plain string is that name.
  for (const [piece] of text.replace(/\[\s*("[^"]*")\s*\]/g, '$1').matchAll(/\\[^]|\$\{|[^]/g)) {
    const inTemplate = open.at(-1) === '`';
    const closes = inTemplate ? piece === '`' : ')]}'.includes(piece);
    const opens = inTemplate ? piece === '${' : '([{`'.includes(piece) || piece === '${';
    if (closes && !open.pop()) return '';
    if (open.length === 1 && open[0] === '{') body += piece;
    // The body is the last braces at the top; any before it belong to the `extends` clause.
    if (opens && open.push(piece) === 1) body = '';
  }
  return open.length === 0 ? body : '';
}

export function classFieldNames(source: string): string[] {
  return [...topLevel(source).matchAll(FIELD), ...source.matchAll(COMPILED_FIELD)].map(([, name]) => name);
}
