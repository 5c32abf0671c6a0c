// What `declarations` and `docs` learn of a class that was made from a JSON Schema.
import { keyOf, member, OTHER_KEYS, quote } from '../../export/syntax.js';
import { Root } from '../../root.js';
import type { DataField } from '../../schema/data-spec.js';
import type { ClassText, Describer, Output } from '../../schema/describer.js';
import { binding, cached, type SchemaNode } from '../node.js';
import { Manual } from './manual.js';
import { isClosed, unionText } from './shapes.js';
import { TypeFile } from './type-file.js';

const fileOf = cached((output: Output) => new TypeFile(output));
const manualOf = cached((output: Output) => new Manual(output));

/** An instance's interface takes its fields from the data's type, and restates only those that differ. */
function declare(root: SchemaNode, fields: DataField[], output: Output, text: ClassText): [string, () => string] {
  const { name, initName, members, init } = text;
  const file = fileOf(output);
  const data = file.add(root, name, init ? output.nameFor(`${name}Data`) : initName);
  const always = binding([root], 'object');
  const certain = new Set(always.flatMap(({ properties }) => [...properties.keys()]));
  const restated = fields.flatMap(({ name: key, access, fallback }) => {
    // Any other type for `toJSON` or `constructor` would clash with the member that every instance has.
    const clashes = key in Root.prototype;
    if (!clashes && access !== 'ro' && certain.has(key)) return [];
    const given = clashes ? 'any' : `${file.helper('At')}<${data}, ${quote(key)}>`;
    const type = fallback === undefined || clashes ? given : `Exclude<${given}, undefined>`;
    return member(`${access === 'ro' ? 'readonly ' : ''}${keyOf(key)}: ${type}`);
  });
  const filled = fields.flatMap((field) => (field.fallback === undefined ? [] : quote(field.name)));
  const base = `${file.helper('Fields')}<${data}${filled.length > 0 ? `, ${unionText(filled)}` : ''}>`;
  // A narrower type for the other keys would forbid a subclass its methods.
  const body = restated.join('') + members + (always.some(isClosed) ? '' : member(OTHER_KEYS));
  const alias = data === initName ? '' : `export type ${initName} = ${data}${init && ` & {\n${init}}`};\n`;
  return [`interface ${name} extends ${base} {${body && '\n'}${body}}\n${alias}`, file.ending];
}

/** The describer of the class that has this schema and these fields. */
export function describerOf(root: SchemaNode, fields: DataField[]): Describer {
  return {
    declare: (output, text) => declare(root, fields, output, text),
    outline: (output, name) => manualOf(output).add(root, fields, name),
  };
}
