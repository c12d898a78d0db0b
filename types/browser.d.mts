import type commonJs from './browser.cjs';

export * from './browser.cjs';

declare const groundup: typeof commonJs.default;
export default groundup;
