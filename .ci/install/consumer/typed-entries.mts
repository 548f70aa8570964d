export * as arrow from 'numfuse/arrow';
export * as cluster from 'numfuse/cluster';
