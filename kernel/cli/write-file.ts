export * from '../workspace/write-file.ts';
