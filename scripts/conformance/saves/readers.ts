// For each format, a reader that makeclass does not use, and an outline of a text that its editors had no part in.
import { CORE_SCHEMA, defineMappingTag, defineScalarTag, defineSequenceTag, loadAll, mergeTag } from 'js-yaml';
import { createScanner, parseTree, type Node } from 'jsonc-parser';
import { getStaticTOMLValue, parseTOML, type AST } from 'toml-eslint-parser';
import { isMap, isSeq, Lexer, parseAllDocuments, type ParsedNode } from 'yaml';

export type Path = (string | number)[];

export interface Span {
  start: number;
  end: number;
}

/** Where an entry is written. A TOML table may have several. */
export interface Written extends Span {
  path: Path;
}

export interface Reader {
  read(text: string): unknown;
  outline(text: string): { entries: Written[]; comments: Span[] };
}

const json: Reader = {
  read(text) {
    const drop = (from: string, pattern: RegExp): string =>
      from.replace(new RegExp(`("(?:[^"\\\\]|\\\\.)*")|${pattern.source}`, 'g'), '$1');
    return JSON.parse(drop(drop(text, /\/\/.*|\/\*[^]*?\*\//), /(?<=[^\s[{,]\s*),(?=\s*[\]}])/));
  },
  outline(text) {
    const inside = (node: Node, path: Path): Written[] =>
      (node.children ?? []).flatMap((child, index) => {
        const [key, value] =
          child.type === 'property' ? [child.children![0].value, child.children![1]] : [index, child];
        return [
          { path: [...path, key], start: child.offset, end: child.offset + child.length },
          ...inside(value, [...path, key]),
        ];
      });
    const comments: Span[] = [];
    for (const scanner = createScanner(text); scanner.getPosition() < text.length;) {
      scanner.scan();
      if (text[scanner.getTokenOffset()] === '/')
        comments.push({ start: scanner.getTokenOffset(), end: scanner.getPosition() });
    }
    return { entries: inside(parseTree(text, [], { allowTrailingComma: true })!, []), comments };
  },
};

/** A program's own tags are dropped. */
const anyTag = { matchByTagPrefix: true, identify: () => false };
const schema = CORE_SCHEMA.withTags(
  mergeTag,
  defineScalarTag('!', { ...anyTag, resolve: (source: string) => source }),
  defineSequenceTag('!', { ...anyTag, create: (): unknown[] => [], addItem: (list, item) => void list.push(item) }),
  defineMappingTag('!', { ...(CORE_SCHEMA.tags.find(({ tagName }) => tagName.endsWith(':map')) as any), ...anyTag }),
);

const yaml: Reader = {
  read: (text) => loadAll(text, { schema })[0],
  outline(text) {
    const endOf = (node: ParsedNode): number => {
      const last: any = (isMap(node) || isSeq(node)) && !node.flow ? node.items.at(-1) : undefined;
      if (last) return endOf(isMap(node) ? (last.value ?? last.key) : last);
      return node.range[0] + text.slice(node.range[0], node.range[1]).trimEnd().length;
    };
    const inside = (node: ParsedNode | null, path: Path): Written[] =>
      (isMap(node) || isSeq(node) ? node.items : []).flatMap((item: any, index) => {
        const [key, first, value] = isMap(node) ? [item.key.source, item.key, item.value] : [index, item, item];
        // An item's node starts after its dash and its comments.
        const start =
          isSeq(node) && !node.flow
            ? (node.srcToken as any).items[index].start.find(({ source }: any) => source === '-').offset
            : first.range[0];
        return [
          { path: [...path, key], start, end: Math.max(endOf(value ?? first), start) },
          ...inside(value, [...path, key]),
        ];
      });
    const comments: Span[] = [];
    let [end, inScalar] = [0, false];
    for (const token of new Lexer().lex(text)) {
      const start = end;
      if (token.charCodeAt(0) > 31 || /^\s/.test(token)) end += token.length;
      if (token[0] === '#' && !inScalar) comments.push({ start, end });
      inScalar = token.charCodeAt(0) === 31;
    }
    return { entries: inside(parseAllDocuments(text, { keepSourceTokens: true })[0].contents, []), comments };
  },
};

const toml: Reader = {
  read(text) {
    const tree = parseTOML(text);
    // Dates are text, as written.
    const visit = (node: any): void => {
      if (node.datetime) node.value = node.datetime;
      for (const child of node.body ?? node.elements ?? (node.key ? [node.value] : [])) visit(child);
    };
    visit(tree);
    return getStaticTOMLValue(tree);
  },
  outline(text) {
    const span = ({ range: [start, end] }: { range: number[] }): Span => ({ start, end });
    const inside = (node: AST.TOMLNode, path: Path): Written[] => {
      const children: AST.TOMLNode[] = 'body' in node ? node.body : 'elements' in node ? node.elements : [];
      return children.flatMap((child, index) => {
        const isPair = child.type === 'TOMLKeyValue';
        const own =
          child.type === 'TOMLTable'
            ? child.resolvedKey
            : [...path, ...(isPair ? getStaticTOMLValue(child.key) : [index])];
        return [{ path: own, ...span(child) }, ...inside(isPair ? child.value : child, own)];
      });
    };
    const tree = parseTOML(text);
    return { entries: inside(tree.body[0], []), comments: tree.comments.map(span) };
  },
};

export function readerFor(file: string): Reader {
  return /\.ya?ml$/.test(file) ? yaml : file.endsWith('.toml') ? toml : json;
}
