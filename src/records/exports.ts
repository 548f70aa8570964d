export * as rec from './namespace.js';
export { type RecArray, recarray } from './recarray.js';
export * as recfunctions from './recfunctions.js';
