/** Changes values in a scenario's text, and keeps its comments and its other keys. */

import { type Document, isAlias, isMap, isNode, isScalar, parseDocument, type YAMLMap } from 'yaml';
import { LAYOUT_KEYS } from '../../core/scenario/document.js';
import { plainYaml } from '../../core/scenario/read.js';
import { messageOf } from '../../core/support/errors.js';
import type { Settings } from './input.js';

/** Text that is not valid YAML is left as it is. */
export function withSettings(text: string, settings: Settings): string {
  try {
    return Object.entries(settings).reduce(
      (edited, [key, value]) => withSetting(edited, key, value),
      plainYaml(text),
    );
  } catch (error) {
    // An alias that has no anchor, or that expands too far, is found only now.
    if (/alias/i.test(messageOf(error))) return text;
    throw error;
  }
}

function withSetting(text: string, key: string, value: unknown): string {
  const document: Document = parseDocument(text, { merge: true });
  if (document.errors.length > 0 || !isMap(document.contents)) return text;
  const path = key.split('.');
  const old = document.getIn(path, true);
  // Replacing the value's own characters leaves every other byte as the user wrote it.
  const isInline = isScalar(old) && old.value !== null && !old.type?.startsWith('BLOCK');
  if (isInline && old.range && typeof value !== 'object') {
    const isPlain = typeof value !== 'string' || /^[a-z-]+$/.test(value);
    return text.slice(0, old.range[0]) + (isPlain ? value : JSON.stringify(value)) + text.slice(old.range[1]);
  }

  const name = path.pop() as string;
  const section = path.reduce(
    (parent, part) => sectionOf(document, parent, part),
    document.contents as YAMLMap,
  );
  if (LAYOUT_KEYS.includes(key)) renameLayoutKey(section, name);
  const replaced = section.get(name, true);
  const node = document.createNode(value, { flow: Array.isArray(value) });
  if (isNode(replaced)) Object.assign(node, { comment: replaced.comment, anchor: replaced.anchor });
  section.set(name, node);
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** The mapping under a key, which is made if it is missing or empty, and copied if it is an alias. */
function sectionOf(document: Document, parent: YAMLMap, name: string): YAMLMap {
  const found: unknown = parent.get(name, true);
  if (isMap(found)) return found;
  const section = document.createNode(isAlias(found) ? found.toJS(document) : {}) as YAMLMap;
  if (isScalar(found)) section.commentBefore = found.comment ?? found.commentBefore;
  parent.set(name, section);
  return section;
}

function renameLayoutKey(system: YAMLMap, name: string): void {
  for (const { key } of system.items) {
    if (isScalar(key) && LAYOUT_KEYS.includes(`system.${key.value}`) && !system.has(name)) key.value = name;
  }
}
