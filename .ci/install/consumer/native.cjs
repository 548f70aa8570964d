// Runs on the native back end, which must give the right values whether or not there is native code.
//   node native.cjs with|without
const np = require('numfuse');
const { checkThreads } = require('./threads.cjs');

process.on('warning', (warning) => {
  if (warning.name !== 'ExperimentalWarning') throw warning;
});
console.warn = (message) => {
  throw new Error(message);
};

np.configure({ backend: 'native' });
checkThreads(np).then(() => {
  const { nativeRuns } = np.stats();
  if (nativeRuns > 0 !== (process.argv[2] === 'with')) throw new Error(`${nativeRuns} runs were native`);
  console.log('passed');
});
