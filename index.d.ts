export * from './types/shared';
export * from './types/build';
export * from './types/minify';
export * from './types/useref';
export * from './types/inline';
export * from './types/inline-source';
export * from './types/collect-css';
