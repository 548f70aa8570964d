export * as random from './namespace.js';
