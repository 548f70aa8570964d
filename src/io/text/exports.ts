export { type FromstringOptions, fromstring } from './fromstring.js';
export { type GenfromtxtOptions, genfromtxt } from './genfromtxt.js';
export { type LoadtxtOptions, loadtxt } from './loadtxt.js';
export { type SavetxtOptions, savetxt } from './savetxt.js';
