import { enter } from '../errors/entry.js';
import { printable, show } from '../errors/show.js';
import { methodsOf, type MethodInfo } from '../model/methods.js';
import { modelOf, type Field, type Model } from '../model/model.js';
import { factsOf } from '../schema/registry.js';
import { isClass, isFunction, isString, type Class } from '../values/kinds.js';
import { jsonText, namedFields } from './outline.js';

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

function describeField(
  { name, type, access, lazy, missing, checks, dependsOn, rule }: Field,
  { data }: Model,
): string[] {
  const given = data?.fields.find((field) => field.name === name);
  const { purpose, example } = given ?? rule;
  const fallback = given ? given.fallback : rule.default;
  const traits = [
    code(given?.typeName ?? type?.name ?? 'Any'),
    ACCESS[access],
    (given?.required ?? missing === 'required') && 'required',
    rule.optional && 'optional',
    rule.protected && 'protected',
    lazy && 'lazy',
    rule.async && 'async',
  ];
  const facts = [
    ['Default', fallback !== undefined && (access === 'wo' ? 'hidden' : valueOf(fallback))],
    ...checks.map(({ source, setting }) => [
      source[0].toUpperCase() + source.slice(1),
      Array.isArray(setting)
        ? setting.map(valueOf).join(', ')
        : isFunction(setting)
          ? 'a function'
          : code(String(setting)),
    ]),
    ['Depends on', dependsOn.map(code).join(', ')],
    ['Group', rule.group && code(rule.group)],
    ['Example', example !== undefined && valueOf(example)],
  ];
  return [
    `### ${code(name)}`,
    traits.filter(Boolean).join(', '),
    ...paragraphs(purpose),
    facts.flatMap(([label, fact]) => (fact ? `- ${label}: ${fact}` : [])).join('\n'),
  ];
}

function describeMethod({ name, kind, target, chained, purpose, example = [] }: MethodInfo, model?: Model): string[] {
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
    `### ${code(name + parameters)}`,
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

/**
 * A Markdown page about a class: its fields, its invariants, and its generated and installed methods. A plain
 * class has only the last.
 *
 * @example
 * writeFileSync('account.md', docs(Account));
 */
export function docs(Class: { readonly prototype: object }): string {
  const model = isClass(Class) && !factsOf(Class) ? undefined : enter(docs, () => modelOf(Class));
  const invariants = model?.invariants.map(([, message]) => `- ${plain(message)}`).join('\n');
  const methods = model?.allMethods() ?? [...installedOn(Class).values()];
  const blocks = [
    `# ${plain((model ?? (Class as Class)).name)}`,
    ...paragraphs(model?.purpose),
    ...section('Fields', model ? namedFields(model).flatMap((field) => describeField(field, model)) : []),
    ...section('Invariants', invariants ? [invariants] : []),
    ...section(
      'Methods',
      methods.flatMap((method) => describeMethod(method, model)),
    ),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
