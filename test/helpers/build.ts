/** Every test imports the build, so vitest makes it first, however it was started, and again when it watches. */
import { execSync } from 'node:child_process';

const build = () => void execSync('npm run --silent build', { stdio: 'inherit' });

export function setup(project) {
  build();
  project.onTestsRerun(build);
}
