// The way from a path in JSON data to its line and column.
import { createScanner } from 'jsonc-parser';
import type { Parsed, Source } from '../source.js';
import { locator, Skips, type Places } from './locator.js';

/** Where each entry of the object or array at `start` is written. */
function placesIn({ text }: Source, start: number, skips: Skips): Places | undefined {
  if (text[start] !== '{' && text[start] !== '[') return undefined;
  const places: Places = text[start] === '[' ? [] : new Map();
  const scanner = createScanner(text, true);
  scanner.setPosition(start + 1);
  let key: [name: string, offset: number] | undefined;
  for (let depth = 1; depth > 0;) {
    scanner.scan();
    const offset = scanner.getTokenOffset();
    const first = text[offset];
    skips.step(places);
    if (first === ']' || first === '}') {
      if (--depth > 0) skips.close(offset);
      continue;
    }
    if (depth === 1 && first !== ',' && first !== ':') {
      if (Array.isArray(places)) places.push(offset);
      else if (key) places.set(key[0], { key: key[1], value: offset });
      key = key ? undefined : [scanner.getTokenValue(), offset];
    }
    if (first === '[' || first === '{') {
      const end = skips.open(offset);
      if (end) scanner.setPosition(end);
      else depth++;
    }
  }
  return places;
}

/** The `locate` of a text that the parser has accepted. */
export function jsonLocator(source: Source): Parsed['locate'] {
  let locate: Parsed['locate'] | undefined;
  function make(): Parsed['locate'] {
    const scanner = createScanner(source.text, true);
    scanner.scan();
    const skips = new Skips(source.file);
    return locator(source, scanner.getTokenOffset(), (offset) => placesIn(source, offset, skips));
  }
  // Most rows of JSON Lines are never asked.
  return (path, part) => (locate ??= make())(path, part);
}
