import type { InlineSourceOptions } from '../inline-source';

export type { Context, Handler, Source } from '../inline-source';

/** Any further option is copied onto the context, for hooks to read. */
export interface Options extends Omit<InlineSourceOptions, 'timeout' | 'maxBytes'> {
  [name: string]: any;
}

/** Replaces each tag that has the `inline` attribute with its file. `htmlpath` is a path, or the HTML itself. */
export function inlineSource(htmlpath: string, options?: Options): Promise<string>;
