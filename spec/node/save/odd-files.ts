// Texts as oddly laid out as their formats allow. Every comment and key is different from every other.
import type { Dice } from '../../properties/dice.js';

class Maker {
  #count = 0;

  constructor(
    readonly dice: Dice,
    readonly hash = '#',
  ) {}

  name = (stem = 'k') => `${stem}${this.#count++}`;
  comment = () => `${this.hash} ${this.name('note')}${this.dice.pick(['', ', [a]: "b"'])}`;
  maybe = (share: number, make: () => string) => (this.dice.chance(share) ? make() : '');
  several = (most: number, make) => [make(0), ...this.dice.some(most - 1, make)];
  beside = () => this.maybe(0.25, () => this.dice.pick([' ', '   ']) + this.comment());

  /** What may stand above an entry: a blank line, a comment that one sets off, and its own comments. */
  above = (indent: string) =>
    this.maybe(0.15, () => '\n') +
    this.maybe(0.08, () => `${indent}${this.comment()}\n\n`) +
    this.maybe(0.25, () => `${indent}${this.comment()}\n`);

  /** Entries on one line, on a line each, in rows, or with their commas in front. */
  brackets([open, close], make: (indent: string) => string, indent: string, oneLine = false) {
    const inner = indent + this.dice.pick(['  ', '    ']);
    const items = this.dice.some(4, () => make(inner));
    const layout = oneLine ? 'line' : this.dice.pick(['line', 'line', 'lines', 'lines', 'rows', 'front']);
    const pad = this.dice.pick(['', ' ']);
    if (layout === 'line') return open + pad + items.join(this.dice.pick([', ', ' , '])) + pad + close;
    if (layout === 'front')
      return `${open} ${items.map((item) => `${item}${this.beside()}\n${inner}`).join(', ')}${close}`;
    const last = this.dice.pick(['', ',']);
    const lines = items.map((item, index) => {
      const comma = index < items.length - 1 ? ',' : last;
      const shares = layout === 'rows' && index % 2 === 0 && index < items.length - 1;
      const start = layout === 'rows' && index % 2 === 1 ? ' ' : this.above(inner) + inner;
      return start + item + comma + (shares ? '' : `${this.beside()}\n`);
    });
    return `${open}${this.beside()}\n${lines.join('')}${this.maybe(0.1, () => `${inner}${this.comment()}\n`)}${indent}${close}`;
  }
}

function json(dice: Dice) {
  const maker = new Maker(dice, '//');
  const scalar = () => dice.pick(['1.0', '2e3', 'true', 'null', '"caf\\u00e9"', '"// no"', `"${maker.name('v')}"`]);
  const note = () => maker.maybe(0.08, () => `/* ${maker.name('note')} */ `);
  const object = (indent, depth) =>
    maker.brackets(
      '{}',
      (inner) => `${note()}"${maker.name()}"${dice.pick([': ', ' : '])}${value(inner, depth + 1)}`,
      indent,
    );
  const list = (indent, depth) => maker.brackets('[]', (inner) => note() + value(inner, depth + 1), indent);
  const value = (indent, depth) => (depth > 2 ? scalar() : dice.pick([scalar, object, list])(indent, depth));
  return `${maker.above('')}${object('', 0)}${maker.beside()}\n`;
}

function yaml(dice: Dice) {
  const maker = new Maker(dice);
  const linked = dice.chance(0.4);
  const anchors: { name: string; isMap: boolean }[] = [];
  const plain = () =>
    dice.pick(['0x1F', '1.50', 'true', '~', "'it''s'", '"a\\tb"', '2001-02-03', maker.name('v'), maker.name('v')]);
  const key = () => dice.pick([maker.name(), maker.name(), maker.name(), `"${maker.name()}"`]);
  const flow = (indent, depth) => {
    if (depth > 3 || dice.chance(0.5))
      return linked && anchors.length > 0 && dice.chance(0.2) ? `*${dice.pick(anchors).name} ` : plain();
    return dice.chance(0.5)
      ? maker.brackets('[]', (inner) => flow(inner, depth + 1), indent)
      : maker.brackets('{}', (inner) => `${key()}: ${flow(inner, depth + 1)}`, indent);
  };
  const block = (indent: string, depth: number, isMap: boolean) => {
    const maps = anchors.filter((each) => each.isMap);
    const alias = () => `*${dice.pick(maps).name}`;
    const merge =
      isMap && maps.length > 0 && dice.chance(0.4)
        ? `${indent}<<: ${dice.pick([alias(), alias(), `[${alias()}, ${alias()}]`, `{ ${key()}: ${alias()} }`])}\n`
        : '';
    const entry = () => {
      const label = !isMap ? '-' : dice.chance(0.04) ? `? ${key()}\n${indent}:` : `${key()}:`;
      return `${maker.above(indent)}${indent}${label}${value(indent, depth + 1, !isMap)}`;
    };
    return merge + maker.several(4, entry).join('');
  };
  /** All that follows a key or a dash. */
  const value = (indent: string, depth: number, dash: boolean) => {
    const inner = indent + dice.pick(['  ', '  ', '    ']);
    const kind = dice.pick([
      'flow',
      'flow',
      'plain',
      'plain',
      'text',
      'odd',
      ...(depth < 3 ? ['map', 'map', 'map', 'seq', 'seq'] : []),
    ]);
    if (kind === 'flow') return ` ${flow(inner, depth).trimEnd()}${maker.beside()}\n`;
    const name = linked && dice.chance(0.4) ? maker.name('a') : '';
    const props = name && ` &${name}`;
    let text;
    if (kind === 'plain')
      text = `${props} ${plain()}${maker.beside()}\n${maker.maybe(0.1, () => `${inner}${maker.comment()}\n`)}`;
    else if (kind === 'text')
      text = `${props} ${dice.pick(['|', '>', '|-', '>-', '|+'])}${maker.beside()}\n${inner}one\n${inner}# two\n`;
    else if (kind === 'odd') {
      text =
        props +
        dice.pick([
          `${maker.beside()}\n`,
          ` long\n${inner}text\n`,
          `${maker.beside()}\n${inner}below\n`,
          ' !!str 12\n',
          ' !Ref name\n',
        ]);
    } else {
      const lines = block(kind === 'seq' && !dash && dice.chance(0.4) ? indent : inner, depth, kind === 'map');
      const compact = dash && !props && !/^\s*(?:#|$)/.test(lines.split('\n')[0]) && dice.chance(0.8);
      text = compact ? lines.slice(indent.length + 1) : `${props}${maker.beside()}\n${lines}`;
    }
    if (name) anchors.push({ name, isMap: kind === 'map' });
    return text;
  };
  return (
    maker.maybe(0.2, () => `${maker.comment()}\n---\n`) +
    block('', 0, true) +
    maker.maybe(0.2, () => `${maker.comment()}\n`)
  );
}

function toml(dice: Dice) {
  const maker = new Maker(dice);
  const key = () => dice.pick([maker.name(), maker.name(), `"${maker.name('a.')}"`, `'${maker.name()}'`]);
  const scalar = () =>
    dice.pick([
      '1_000',
      '0xff',
      '1.0',
      'true',
      '2001-02-03',
      "'C:\\x'",
      '"# no"',
      '"""\n[one]\n# two"""',
      "'''\nraw\n'''",
      `"${maker.name('v')}"`,
    ]);
  const keys = () =>
    dice.either(
      () => [key()],
      () => [key()],
      () => [key()],
      (stem = key()) => maker.several(3, () => `${stem}.${key()}`),
    );
  const value = (indent, depth) => {
    if (depth > 2 || dice.chance(0.6)) return scalar();
    const pair = () =>
      keys()
        .map((each) => `${each} = ${value(indent, depth + 1)}`)
        .join(', ');
    return dice.chance(0.6)
      ? maker.brackets('[]', (inner) => value(inner, depth + 1), indent)
      : maker.brackets('{}', pair, indent, true);
  };
  const pairs = (indent) =>
    dice
      .some(3, keys)
      .flat()
      .map(
        (each) =>
          `${maker.above(indent)}${indent}${each}${dice.pick([' = ', '='])}${value(indent, 0)}${maker.beside()}\n`,
      )
      .join('');
  const section = (header, indent = dice.pick(['', '', '  '])) =>
    `${maker.above(indent)}${indent}${header}${maker.beside()}\n${pairs(indent)}`;
  const tables = (parent: string[]): string[] =>
    dice
      .some(parent.length < 3 ? 3 - parent.length : 0, () => {
        const path = [...parent, key()];
        const name = path.join('.');
        return dice.either(
          () => [section(`[${name}]`), ...tables(path)],
          () => [...tables(path), section(`[ ${name} ]`)],
          () => tables(path),
          () => maker.several(3, () => [section(`[[${name}]]`), ...tables(path)]).flat(),
        );
      })
      .flat();
  // An unrelated table may come between any two.
  const sections = tables([]).map((each) => each + maker.maybe(0.15, () => section(`[${key()}]`)));
  return pairs('') + sections.join('') + maker.maybe(0.2, () => `${maker.comment()}\n`);
}

export function oddFile(format: string, dice: Dice): string {
  const text = { json, yaml, toml }[format](dice);
  const ended = dice.chance(0.15) && !/# two\n+$/.test(text) ? text.trimEnd() : text;
  return dice.chance(0.15) ? ended.replaceAll('\n', '\r\n') : ended;
}
