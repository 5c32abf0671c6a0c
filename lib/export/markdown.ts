// Writes Markdown pages for classes.
import { enter } from '../errors/entry.js';
import { printable, show } from '../errors/show.js';
import { methodsOf, type MethodInfo } from '../model/methods.js';
import { modelOf, type Field, type Model } from '../model/model.js';
import type { Entry, Outline, Section, Traits } from '../schema/describer.js';
import { factsOf } from '../schema/registry.js';
import type { Type } from '../schema/type.js';
import { isClass, isFunction, isString, type Class } from '../values/kinds.js';
import { jsonText, namedFields, namer } from './outline.js';
import { jsonSchemaOf, staticTypeOf } from './standard.js';

const ACCESS = { rw: 'read-write', ro: 'read-only', wo: 'write-only' };

/** Each kind's parameters, and what it does to its target. */
const METHODS: Record<MethodInfo['kind'], [parameters: string, action?: string]> = {
  method: ['(…)'],
  getter: ['()', 'Reads'],
  setter: ['(value)', 'Writes'],
  accessor: ['(value?)', 'Reads or writes'],
  predicate: ['()', 'Tells whether there is a value in'],
  clearer: ['()', 'Resets'],
  lvalue: ['', 'Another name for'],
  true: ['()', 'Returns true'],
  false: ['()', 'Returns false'],
  constructor: ['(init)', 'Makes a new instance'],
  delegate: ['(…)', 'Calls a method of'],
};

/** A user's words on one line, with nothing that Markdown would take for markup. */
function plain(text: string): string {
  return printable(text.trim().replace(/\s+/g, ' ')).replace(/[\\`*_[\]<>&|~#$]|^[-+=]|(?<=^\d+)[.)]/g, '\\$&');
}

function paragraphs(text = ''): string[] {
  return text.split(/\n\s*\n/).map(plain);
}

/** More backticks than the text has in a row. */
function fenceFor(text: string, least: string): string {
  return (text.match(/`+/g) ?? []).reduce((fence, run) => (run.length < fence.length ? fence : `${run}\``), least);
}

function code(text: string): string {
  const fence = fenceFor(text, '`');
  const padding = /^[` ]|[` ]$|^$/.test(text) ? ' ' : '';
  return fence + padding + printable(text) + padding + fence;
}

function codeBlock(text: string): string {
  const fence = fenceFor(text, '```');
  return [`${fence}js`, ...text.split(/\r?\n/).map((line) => line.split('\t').map(printable).join('\t')), fence].join(
    '\n',
  );
}

function valueOf(value: unknown): string {
  return isFunction(value) ? 'computed' : code(jsonText(value) ?? show(value));
}

type Fact = [label: string, text: string | false | undefined];

/** A field, or a place inside one. `traits` follow its type, and `facts` stand between its default and its example. */
function describePlace(
  heading: string,
  { typeName, access, fallback, purpose, example }: Traits,
  traits: unknown[],
  facts: Fact[],
): string[] {
  const all: Fact[] = [
    ['Default', fallback !== undefined && (access === 'wo' ? 'hidden' : valueOf(fallback))],
    ...facts,
    ['Example', example !== undefined && valueOf(example)],
  ];
  return [
    heading,
    [code(typeName), ...traits].filter(Boolean).join(', '),
    ...paragraphs(purpose),
    all.flatMap(([label, fact]) => (fact ? `- ${label}: ${fact}` : [])).join('\n'),
  ];
}

/** The classes of the inline schemas in a type, each with its path. They have no page of their own. */
function inlineClasses(type: Type | undefined, path: string, seen: Set<object>): [Model, string][] {
  if (!type || (type.kind === 'alias' && seen.has(type))) return [];
  if (type.kind === 'made') {
    const model = modelOf(type.target());
    // A schema of its own stands at the root, with its `types` one step down.
    if (model.scope.place.path.length < 2 || seen.has(model)) return [];
    seen.add(model);
    return [[model, path]];
  }
  if (type.kind === 'alias') return inlineClasses(type.target(), path, seen.add(type));
  if (type.kind === 'checked') return inlineClasses(type.base, path, seen);
  if ('item' in type)
    return inlineClasses(type.item, path + (['array', 'set'].includes(type.kind) ? '[]' : '.*'), seen);
  const members = 'members' in type ? type.members : [];
  return members.flatMap((each, index) =>
    inlineClasses(each, type.kind === 'tuple' ? `${path}[${index}]` : path, seen),
  );
}

function invariantsOf(model: Model): string[] {
  return model.invariants.map(([, message]) => plain(message));
}

/** A field, and those of the inline schemas in it that are not `seen` yet. `holder` is the path of its own. */
function describeField(field: Field, seen: Set<object>, holder?: string): string[] {
  const { name, type, access, lazy, missing, checks, dependsOn, rule } = field;
  const path = holder === undefined ? name : `${holder}.${name}`;
  const inline = inlineClasses(type, path, seen);
  const { description, default: _, ...stated } = (type?.kind === 'standard' && jsonSchemaOf(type.schema)) || {};
  const known = type?.kind === 'standard' && Object.keys(stated).length > 0 && staticTypeOf(type.schema, 'input');
  const traits = [
    ACCESS[access],
    missing === 'required' && 'required',
    rule.optional && 'optional',
    rule.protected && 'protected',
    lazy && 'lazy',
    rule.async && 'async',
  ];
  const limits = checks.map(({ source, setting }): Fact => [
    source[0].toUpperCase() + source.slice(1),
    Array.isArray(setting)
      ? setting.map(valueOf).join(', ')
      : isFunction(setting)
        ? 'a function'
        : code(String(setting)),
  ]);
  const purpose = rule.purpose ?? (isString(description) ? description : inline.at(0)?.[0].purpose);
  const place = { ...rule, typeName: known || (type?.name ?? 'Any'), access, purpose, fallback: rule.default };
  const own = describePlace(`${holder === undefined ? '###' : '####'} ${code(path)}`, place, traits, [
    ...limits,
    ['JSON Schema', known && access !== 'wo' && valueOf(stated)],
    ['Message', rule.message && plain(rule.message)],
    ...inline.flatMap(([model]) => invariantsOf(model).map((text): Fact => ['Invariant', text])),
    ['Depends on', dependsOn.map(code).join(', ')],
    ['Group', rule.group && code(rule.group)],
  ]);
  return [
    ...own,
    ...inline.flatMap(([model, at]) => namedFields(model).flatMap((each) => describeField(each, seen, at))),
  ];
}

/** A link to a heading, whose anchor is made as GitHub makes it. */
function link({ name, isClass: isPage }: Entry['links'][number]): string {
  const anchor = `${isPage ? '' : 'type '}${name}`.toLowerCase().replace(/[^\p{L}\d_ -]/gu, '');
  return `[${code(name)}](#${anchor.replaceAll(' ', '-')})`;
}

/** A data class's field or definition, and the places under it. */
function describeSection(entries: Section, prefix = ''): string[] {
  return entries.flatMap((entry, index) => {
    const { path, access, required, deprecated, limits, forms, links } = entry;
    const isField = index === 0 && !prefix;
    const traits = [(isField || access !== 'rw') && ACCESS[access], required && 'required', deprecated && 'deprecated'];
    return describePlace(`${index > 0 ? '#### ' : `### ${prefix}`}${code(path)}`, entry, traits, [
      ...limits.map(([label, texts]): Fact => [label, texts.map(code).join(', ')]),
      ...forms.map((keys, at): Fact => [at > 0 ? 'Or with' : 'Either with', keys.map(code).join(', ')]),
      ['See', links.map(link).join(', ')],
    ]);
  });
}

function describeMethod(method: MethodInfo, model?: Model): string[] {
  const { name, kind, target, chained, purpose, example = [] } = method;
  const [parameters, action] = METHODS[kind];
  const field = target === undefined ? undefined : model?.find(target);
  const object =
    field?.origin === 'schema'
      ? ` ${code(field.name)}`
      : isString(target)
        ? ` ${code(target)}`
        : field
          ? ` slot ${target}`
          : '';
  const chains = chained && parameters.startsWith('(value') ? ' A write returns the instance.' : '';
  return [
    `### ${code((method.static ? 'static ' : '') + name + parameters)}`,
    action ? `${action}${object}.${chains}` : '',
    ...paragraphs(purpose),
    ...[example].flat().map(codeBlock),
  ];
}

/** The methods that were installed on a plain class, a parent's first. */
function installedOn(type: unknown): Map<string, MethodInfo> {
  return new Map(isClass(type) ? [...installedOn(Object.getPrototypeOf(type)), ...methodsOf(type)] : []);
}

function section(title: string, blocks: string[]): string[] {
  return blocks.length > 0 ? [`## ${title}`, ...blocks] : [];
}

function page(Class: object, model: Model | undefined, data: Outline | undefined): string {
  const invariants =
    model &&
    invariantsOf(model)
      .map((text) => `- ${text}`)
      .join('\n');
  const seen = new Set<object>();
  const methods = model?.allMethods() ?? [...installedOn(Class).values()];
  const fields = (model ? namedFields(model) : []).flatMap((field) => {
    const entries = data?.fields.get(field.name);
    return entries ? describeSection(entries) : describeField(field, seen);
  });
  const blocks = [
    `# ${plain((model ?? (Class as Class)).name)}`,
    ...paragraphs(model?.purpose),
    ...section('Fields', [...fields, ...(data?.others.flatMap((each) => describeSection(each)) ?? [])]),
    ...section('Invariants', invariants ? [invariants] : []),
    ...section(
      'Methods',
      methods.flatMap((method) => describeMethod(method, model)),
    ),
    ...section('Definitions', data?.definitions.flatMap((each) => describeSection(each, 'Type ')) ?? []),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

/** A page for each class. A definition that several share is on the first page that needs it. */
export function pages(classes: object[]): string[] {
  const output = { nameFor: namer() };
  return classes
    .map((Class) => {
      const model = isClass(Class) && !factsOf(Class) ? undefined : modelOf(Class);
      return { Class, model, outline: model?.data?.describer.outline(output, model.name) };
    })
    .map(({ Class, model, outline }) => page(Class, model, outline?.()));
}

/**
 * A Markdown page about a class: its fields, its invariants, and its generated and installed methods. A plain
 * class has only the last.
 *
 * @example
 * writeFileSync('account.md', docs(Account));
 */
export function docs(Class: { readonly prototype: object }): string {
  return enter(docs, () => pages([Class])[0]);
}
