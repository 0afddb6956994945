import { buildMachine as build } from '../../dist/src/core/topology/build-machine.js';
import { nodePlatform } from '../../dist/src/shell/node-platform.js';

export const buildMachine = (system) => build(system, nodePlatform);
