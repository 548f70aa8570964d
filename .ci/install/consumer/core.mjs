import * as np from 'numfuse';

const x = np.arange(6).reshape(2, 3);
if (String(np.sqrt(x.mul(x)).sum(1)) === '[ 3. 12.]') console.log('passed');
