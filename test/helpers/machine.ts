import { nodePlatform } from '../../dist/src/shell/node-platform.js';
import { buildMachine as build } from '../../dist/src/topology/build-machine.js';

export const buildMachine = (system) => build(system, nodePlatform);
