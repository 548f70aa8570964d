import * as np from 'numfuse';
import { checkAreas } from './areas.cjs';
import { checkThreads } from './threads.cjs';

await checkThreads(np);
checkAreas(np);
console.log('passed');
