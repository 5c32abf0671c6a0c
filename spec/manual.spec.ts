// The manual's links lead somewhere, and its lists are whole.
import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect } from 'chai';
import { manual, withoutBlocks } from './support/examples.js';

const root = new URL('../', import.meta.url);
const pages = manual();

function linksOf(page) {
  const prose = withoutBlocks(pages.get(page)!).replace(/`[^`]*`/g, '');
  return [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
    target: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));
}

/** As GitHub spells them. */
function anchorsOf(page) {
  return [...withoutBlocks(pages.get(page) ?? '').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

describe('the manual', () => {
  it('links only to files and headings that exist', () => {
    const broken = [...pages.keys()].flatMap((page) =>
      linksOf(page)
        .filter(({ target, anchor }) =>
          anchor ? !anchorsOf(target).includes(anchor) : !existsSync(new URL(target, root)),
        )
        .map(({ target, anchor }) => `${page}: ${target}#${anchor}`),
    );
    expect(broken).to.deep.equal([]);
  });

  it('links to every page from the README', () => {
    expect(['README.md', ...linksOf('README.md').map(({ target }) => target)]).to.include.members([...pages.keys()]);
  });

  it('lists every entry point, and all that it exports', async () => {
    const { exports } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));
    for (const path of Object.keys(exports).filter((each) => !each.endsWith('.json'))) {
      const entry = posix.join('makeclass', path);
      for (const name of [entry, ...Object.keys(await import(entry))])
        expect(pages.get('docs/api.md')).to.include(`\`${name}\``);
    }
  });
});
