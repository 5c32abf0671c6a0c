// Component classes from the user's modules.
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { resolve } from 'import-meta-resolve';
import { BuildError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { toFileName } from './read-data.js';

/** The file that `require` would load or, where it finds none, the one that `import` would. */
function findModule(require: NodeJS.Require, path: string, base: string | URL): string {
  try {
    return require.resolve(path);
  } catch (error) {
    try {
      return fileURLToPath(resolve(path, pathToFileURL(toFileName(base)).href));
    } catch {
      throw error;
    }
  }
}

/**
 * A `componentLoader` that loads ES and CommonJS modules, synchronously, relative to `base`. `'./row.js'` is that
 * module's default export, and `'./row.js#Row'` its export `Row`.
 *
 * @example
 * makeClass({ componentLoader: moduleLoader(import.meta.url), rw: { rowClass: { group: 'component_class' } } });
 */
// `any`, so that the result fits wherever a particular class is expected.
export function moduleLoader(base: string | URL): (specifier: string) => new (...args: any[]) => any {
  const require = createRequire(base);
  return (specifier) => {
    // A leading # belongs to the path: it starts one of package.json's "imports".
    const [, path = specifier, name = 'default'] = /^(.+)#([^#/]+)$/.exec(specifier) ?? [];
    const exports = require(findModule(require, path, base));
    if (name === 'default' && typeof exports === 'function') return exports;
    const names = Object.keys(exports ?? {});
    if (!names.includes(name)) {
      const hint =
        name === 'default' && names.length > 0
          ? `; name one, as in ${show(`${path}#${names[0]}`)}`
          : suggest(name, names);
      throw new BuildError(`${show(path)} has no export ${show(name)}${hint}`);
    }
    if (typeof exports[name] === 'function') return exports[name];
    throw new BuildError(`expected ${show(specifier)} to be a class, got ${show(exports[name])}`);
  };
}
