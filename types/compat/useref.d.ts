import type { UserefOptions, UserefResult } from '../useref';

/** Replaces build blocks by the tags of their bundles. It reads and writes no file. */
declare function useref(html: string, options?: useref.Options | null): useref.Result;

declare namespace useref {
  type Options = UserefOptions;
  type Result = UserefResult;
}

export = useref;
