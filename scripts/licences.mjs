import { readdirSync, readFileSync } from 'node:fs';

/** Its licence stands for all of stdlib's bundled packages, since it holds every notice that the others do. */
export const STDLIB = '@stdlib/math-base-special-exp';

/** A bundled package's licence, under its name. A few have it only in their README, or only name it. */
export function licenceOf(name) {
  const folder = `node_modules/${name}`;
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (file) return `${name}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
  const readme = readFileSync(`${folder}/README.md`, 'utf8');
  const { license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  return `${name}\n\n${readme.includes('LICENSE') ? readme.slice(readme.lastIndexOf('LICENSE')) : license}`;
}
