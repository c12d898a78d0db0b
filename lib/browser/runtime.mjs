// The entry of browser/runtime.mjs: all that a precompiled template needs.
import runtime from './template/runtime.js';

export const { link } = runtime;
