export * as arrow from 'numfuse/arrow';
export * as cluster from 'numfuse/cluster';
export * as parquet from 'numfuse/parquet';
