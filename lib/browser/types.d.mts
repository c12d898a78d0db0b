import type commonJs from './types.cjs';

export * from './types.cjs';

declare const groundup: typeof commonJs.default;
export default groundup;
