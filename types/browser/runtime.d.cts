import type { Render, RenderOptions } from '../template.js';

/** What a module from `precompileTemplate` calls. It refuses a tree of another format version. */
export function link(tree: Render['tree'], defaults?: RenderOptions): Render;
