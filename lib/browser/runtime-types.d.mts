export * from './runtime-types.cjs';
