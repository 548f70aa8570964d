export * as ma from './namespace.js';
