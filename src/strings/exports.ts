export * as char from './char.js';
export * as strings from './namespace.js';
