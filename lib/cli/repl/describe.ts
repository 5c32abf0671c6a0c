// What the REPL says about classes, and the places inside them.
import { inspect } from 'node:util';
import { printable, showPath } from '../../errors/show.js';
import { meta } from '../../meta/meta.js';
import type { Model } from '../../model/model.js';
import { isFunction, isPlainObject } from '../../values/kinds.js';
import { printableLines } from '../terminal.js';
import { isName, modelFor, type Found } from './look-up.js';
import { table } from './print.js';
import { ANY_KEY, namedIn, type Shape } from './shape.js';
import type { Loaded } from './workspace.js';

const MOST_NAMES_SHOWN = 6;
const MOST_KEYS_SHOWN = 50;
const WIDEST_CELL = 40;

function some(names: string[]): string {
  return [...names.slice(0, MOST_NAMES_SHOWN), ...(names.length > MOST_NAMES_SHOWN ? ['…'] : [])].join(', ');
}

/** One long cell would push every row's later columns off the screen. */
function shorten(text: string, width = WIDEST_CELL): string {
  return text.length > width ? `${text.slice(0, width - 1)}…` : text;
}

function valueText(value: unknown): string {
  return isFunction(value) ? '(computed)' : inspect(value, { breakLength: Infinity });
}

function defaultText({ fallback, required, traits }: Shape): string {
  if (fallback === undefined) return required ? '(required)' : '';
  return traits[0] === 'wo' ? '(hidden)' : valueText(fallback);
}

function checksText({ checks }: Shape): string {
  return checks.map(([name, setting]) => (isFunction(setting) ? name : `${name} ${valueText(setting)}`)).join(', ');
}

function oneLine(text = ''): string {
  return text.trim().replace(/\s+/g, ' ');
}

/** A description gets the rest of its row's line or, where that is little, a line of its own. */
function keyTable(heading: string, keys: [string, Shape][], width: number): string {
  const rows = keys.map(([name, shape]) => [
    name === ANY_KEY ? name : showPath([name]),
    shorten(shape.type),
    shape.traits.join(', '),
    shorten(defaultText(shape)),
    shorten(checksText(shape), 2 * WIDEST_CELL),
    oneLine(shape.purpose),
  ]);
  const lines = table([[heading, 'Type', 'Access', 'Default', 'Checks', 'Description'], ...rows]).split('\n');
  const start = lines[0].indexOf('Description');
  if (start < 0 || lines.every((line) => line.length <= width)) return lines.join('\n');
  if (width - start >= WIDEST_CELL) return lines.map((line) => shorten(line, width)).join('\n');
  const split = (line: string, index: number): string[] => [
    line.slice(0, start).trimEnd(),
    ...(index > 0 && line.length > start ? [shorten(`    ${line.slice(start)}`, width)] : []),
  ];
  return lines.flatMap(split).join('\n');
}

/** A class's purpose, a table of its fields, its invariants and its generated methods. */
function describeClass(model: Model, shape: Shape, width: number): string[] {
  const fields = namedIn(shape);
  const methods = model.allMethods().map(({ name }) => name);
  return [
    printable([model.name, oneLine(model.purpose)].filter(Boolean).join(': ')),
    fields.length > 0 ? keyTable('Field', fields, width) : 'It has no fields.',
    ...model.invariants.map(([, message]) => printable(`Invariant: ${message}`)),
    ...(methods.length > 0 ? [printable(`Methods: ${methods.join(', ')}`)] : []),
  ];
}

/** The keys that the schema names, then the others that the value has, then any other. */
function keysIn({ value, shape }: Found): [string, Shape][] {
  const present = isPlainObject(value) ? Object.keys(value).slice(0, MOST_KEYS_SHOWN) : [];
  return namedIn(shape && { ...shape, names: () => [...new Set([...shape.names(), ...present, ANY_KEY])] });
}

/** All that is known of one place, and a table of its keys or, for a list, of its items' keys. */
function describePlace(path: string, value: unknown, shape: Shape, width: number): string[] {
  const keys = keysIn({ value, shape });
  const item = isPlainObject(value) ? undefined : shape.at(0);
  const itemKeys = keysIn({ value: undefined, shape: item });
  const required = shape.required && shape.fallback === undefined;
  const facts = {
    Access: shape.traits.join(', '),
    Default: required ? '' : defaultText(shape),
    Checks: checksText(shape),
  };
  return [
    printable(`${path}: ${shape.type}${required ? ' (required)' : ''}`),
    ...(shape.purpose ? [printableLines(shape.purpose.trim())] : []),
    ...Object.entries(facts).flatMap(([label, text]) => (text && text !== 'rw' ? printable(`${label}: ${text}`) : [])),
    ...(keys.length > 0 ? [keyTable('Key', keys, width)] : []),
    ...(item ? [printable(`Each item: ${item.type}`)] : []),
    ...(itemKeys.length > 0 ? [keyTable('Key', itemKeys, width)] : []),
  ];
}

/** What `.describe` says of a class, an instance or a place inside one, in lines of about this width. */
export function describe(path: string, value: unknown, shape: Shape, width: number): string {
  const model = modelFor(value);
  return (model ? describeClass(model, shape, width) : describePlace(path, value, shape, width)).join('\n');
}

/** A table of the loaded classes. */
export function listClasses(loaded: Loaded[]): string {
  const rows = loaded.map(({ expression, Class, file }) => [
    expression,
    file,
    some(meta(Class).fields.map(({ name }) => name)),
  ]);
  return table([['Class', 'File', 'Fields'], ...rows]);
}

/** One line for each file, with the classes that came from it. */
export function summarise(loaded: Loaded[]): string {
  const namesIn = (file: string): string[] => loaded.flatMap((each) => (each.file === file ? each.expression : []));
  const files = new Set(loaded.map(({ file }) => file));
  return [...files].map((file) => printable(`Loaded ${some(namesIn(file))} from ${file}.`)).join('\n');
}

function firstStep({ expression, Class }: Loaded): string {
  const required = meta(Class).fields.filter((field) => field.required);
  const keys = required.map(({ name }) => `${isName(name) ? name : JSON.stringify(name)}: …`);
  return printable(`Try: new ${expression}(${keys.length > 0 ? `{ ${some(keys)} }` : ''})`);
}

/** What was loaded, and what to type. */
export function banner(loaded: Loaded[]): string {
  const opening =
    loaded.length > 0
      ? [summarise(loaded), firstStep(loaded[0])]
      : ['No schema is loaded.', "Try: Point = makeClass({ name: 'Point', rw: { x: 'Int', y: 'Int' } })"];
  return [
    ...opening,
    'The makeclass API and io-ts (as t) are at hand. Tab completes.',
    'Commands: .classes, .describe PATH, .reload, .help, .exit',
  ].join('\n');
}
