import { writeFileSync } from 'node:fs';
import { generatedFiles } from './generated.mjs';

for (const [path, text] of Object.entries(await generatedFiles())) {
  writeFileSync(new URL(`../${path}`, import.meta.url), text);
}
