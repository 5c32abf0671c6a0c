// What the REPL says about classes.
import { inspect } from 'node:util';
import { printable, showPath } from '../../errors/show.js';
import { namedFields } from '../../export/outline.js';
import { meta, type FieldInfo } from '../../meta/meta.js';
import { modelOf, type Field, type Model } from '../../model/model.js';
import { isFunction } from '../../values/kinds.js';
import type { AnyMadeClass } from '../../typing/index.js';
import { isName } from './look-up.js';
import { table } from './print.js';
import type { Loaded } from './workspace.js';

const MOST_NAMES_SHOWN = 6;
const WIDEST_CELL = 40;

function some(names: string[]): string {
  return [...names.slice(0, MOST_NAMES_SHOWN), ...(names.length > MOST_NAMES_SHOWN ? ['…'] : [])].join(', ');
}

/** One long cell would push every row's later columns off the screen. */
function shorten(text: string): string {
  return text.length > WIDEST_CELL ? `${text.slice(0, WIDEST_CELL - 1)}…` : text;
}

function valueText(value: unknown): string {
  return isFunction(value) ? '(computed)' : inspect(value, { breakLength: Infinity });
}

function rowOf({ name, checks, rule }: Field, info: FieldInfo, { data }: Model): string[] {
  const given = data?.fields.find((field) => field.name === name);
  const fallback = given ? given.fallback : rule.default;
  const limits = checks.map(({ source, setting }) =>
    isFunction(setting) ? source : `${source} ${valueText(setting)}`,
  );
  const traits = [info.access, info.protected && 'protected', info.async && 'async', info.lazy && 'lazy', info.group];
  const absent = info.required ? '(required)' : '';
  return [
    showPath([name]),
    shorten(info.type),
    traits.filter(Boolean).join(', '),
    fallback === undefined ? absent : info.access === 'wo' ? '(hidden)' : shorten(valueText(fallback)),
    shorten(limits.join(', ')),
  ];
}

/** A class's purpose, a table of its fields, its invariants and its generated methods. */
export function describeClass(Class: AnyMadeClass): string {
  const model = modelOf(Class);
  const infos = new Map(meta(Class).fields.map((info) => [info.name, info]));
  const rows = namedFields(model).map((field) => rowOf(field, infos.get(field.name)!, model));
  const methods = model.allMethods().map(({ name }) => name);
  return [
    printable([model.name, model.purpose?.trim().replace(/\s+/g, ' ')].filter(Boolean).join(': ')),
    rows.length > 0 ? table([['Field', 'Type', 'Access', 'Default', 'Checks'], ...rows]) : 'It has no fields.',
    ...model.invariants.map(([, message]) => printable(`Invariant: ${message}`)),
    ...(methods.length > 0 ? [printable(`Methods: ${methods.join(', ')}`)] : []),
  ].join('\n');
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
    'Commands: .classes, .describe NAME, .reload, .help, .exit',
  ].join('\n');
}
