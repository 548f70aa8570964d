export { type ArrayMessage, from_message, to_message } from './message.js';
export { from_scijs, type Strided, to_scijs } from './scijs.js';
