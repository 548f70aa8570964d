export { argpartition, argsort, lexsort, partition, sort } from '../../operations/sorting/sort.js';
export { digitize, searchsorted } from './search.js';
export { in1d, intersect1d, isin, setdiff1d, setxor1d, union1d } from './sets.js';
export { unique, unique_all, unique_counts, unique_inverse, unique_values } from './unique.js';
