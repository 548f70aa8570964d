const np = require('numfuse');
const { checkAreas } = require('./areas.cjs');
const { checkThreads } = require('./threads.cjs');

checkThreads(np).then(() => {
  checkAreas(np);
  console.log('passed');
});
